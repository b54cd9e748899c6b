// Who read what, for the auditor.
import { call } from "./api.js";
import { fill, h, joined } from "./dom.js";
import { input } from "./forms.js";
import { pane } from "./pane.js";
import * as parts from "./parts.js";
import { day, hour, midnight } from "./time.js";
import { t, word } from "./words.js";

const COLUMNS = {
  time: (record) => `${day(record.time)} ${hour(record.time)}`,
  who: (record) => [h("b", record.name), h("div.quiet", joined(word("role", record.role), record.partner, record.token))],
  case: (record) => [record.case_id && parts.number(record.case_id), h("div.quiet", record.event_id)],
  read: (record) => [word("content", record.content), h("div.quiet", word("route", record.route))],
};

export function auditPage() {
  const [rows, count, problem] = [h("tbody"), h("span.count"), h("p.failure", { role: "alert" })];
  const table = h("table.audit", h("thead", h("tr", Object.keys(COLUMNS).map((name) => h("th", { scope: "col" }, t(name))))), rows);
  const records = pane({ title: t("audit"), list: rows, content: table, reload: read });
  const filters = h("form.filters", { onsubmit: (event) => (event.preventDefault(), records.rewind(), read()) },
    input("case_id", t("case")),
    input("name", t("who")),
    input("since", t("from_day"), { type: "date", max: "2999-12-31" }),
    input("until", t("to_day"), { type: "date", max: "2999-12-31" }),
    h("button.primary", t("find_records")),
  );

  // Only when asked: reading the trail is itself audited.
  async function read() {
    const { case_id, name, since, until } = Object.fromEntries(new FormData(filters));
    try {
      const found = await call("audit", {
        case_id: case_id.trim(), name: name.trim(),
        since: since && midnight(since), until: until && midnight(until, 1), ...records.query(),
      });
      fill(problem);
      fill(count, found.total);
      records.show(found.records.map((record, index) => ({ index, ...record })), found.total,
        (record) => h("tr", Object.values(COLUMNS).map((cell) => h("td", cell(record)))), t("no_record"));
    } catch (error) {
      fill(problem, error.status ? error.message : t("trouble.link_down"));
    }
  }

  read();
  return {
    name: "audit",
    node: h("div.board.single", h("section", h("header", h("h1", t("audit"), count), filters, problem), records.nodes)),
  };
}
