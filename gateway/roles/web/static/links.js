// One emergency, two numbers: suggestions side by side, and the undoing of a link.
import { act, maySend, watch } from "./api.js";
import { callDetails } from "./calls.js";
import { fill, h, joined } from "./dom.js";
import { closeDialog, openDialog, sendButton } from "./forms.js";
import * as parts from "./parts.js";
import { moment } from "./time.js";
import { t, word } from "./words.js";

// By title: the reason that it bears out, and its value.
const COMPARED = {
  time: [null, ({ case: one }) => joined(moment(one.opened), one.taken_by && t(`side.${one.taken_by}`))],
  address: ["address", (_, { location }) => joined(parts.place(location), location.access)],
  caller: ["phone", (_, { caller }) => joined(caller.name, caller.phone)],
  coordinates: ["position", (_, { location }) => location.latitude != null && `${location.latitude}, ${location.longitude}`],
  motive: [null, ({ case: one }) => [parts.verdictBadge(one), parts.motive(one)]],
  age: [null, (_, call) => call.age],
  units: [null, ({ case: one }) => one.units.map((unit) => h("div", parts.unitLine(unit)))],
  note: [null, (_, call) => call.note],
};

function linkButton(selector, verb, type, which, { other_case_id, other_partner }, done) {
  const focus = joined(verb, parts.caseKey(which), other_case_id, other_partner);
  return maySend(type) && sendButton(selector, t(verb), { "data-focus": focus },
    () => act(which, { type, other_case_id, other_partner }).then(done));
}

// Gives {node, update}.
export function comparison(which, suggestion, done) {
  const other = { territory: which.territory, case_id: suggestion.other_case_id, partner: suggestion.other_partner };
  const [reads, table] = [[watch(which), watch(other)], h("table.compared")];
  let shown = [];
  async function update() {
    const both = await Promise.all(reads.map((read) => read()));
    if (both.includes(null) || both.every((one, index) => one === shown[index])) return;
    shown = both;
    fill(table,
      h("tr", h("td"), both.map(({ case: one }) => h("th", { scope: "col" }, parts.caseLink(one, "compared")))),
      Object.entries(COMPARED).map(([title, [reason, value]]) => {
        const cells = both.map((one) => h("td", null, value(one, callDetails(one))));
        const same = suggestion.reasons.includes(reason);
        return cells.some((cell) => cell.hasChildNodes()) &&
          h("tr", { "data-same": same }, h("th", { scope: "row" }, same && "=\u00a0", t(title)), cells);
      }),
    );
  }
  const node = h("div.suggestion",
    h("p", h("b", t("same_emergency")), " ", joined(suggestion.reasons.map((name) => word("same", name)))),
    table,
    h("div.buttons",
      linkButton("button.primary", "link", "case.linked", which, suggestion, done),
      linkButton("button", "dismiss", "case.unlinked", which, suggestion, done)),
  );
  return { node, update };
}

export const compare = (which, suggestion) =>
  openDialog(t("event.link.suggested"), comparison(which, suggestion, closeDialog));

// A case's other numbers, each of which can be taken out again.
export function otherNumbers(one) {
  const others = (one.numbers ?? []).filter(({ case_id, partner }) => case_id !== one.case_id || partner !== one.partner);
  return others.map(({ case_id, partner }) => h("span.alias",
    t("also"), parts.number(case_id), partner && h("span.quiet", partner),
    linkButton("button", "unlink", "case.unlinked", one, { other_case_id: case_id, other_partner: partner })));
}
