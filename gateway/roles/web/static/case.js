// One case: where it stands, what can be done about it, and its timeline in three lanes.
import { ACTS, actButton, ownUnits } from "./acts.js";
import { alertGroup } from "./alerts.js";
import { call, caseOf, maySend, me, watch } from "./api.js";
import { callDetails } from "./calls.js";
import { describe, describeDeadline } from "./describe.js";
import { fill, h, joined, steadily, sync } from "./dom.js";
import { comparison, otherNumbers } from "./links.js";
import * as parts from "./parts.js";
import { inContext, waitingRow } from "./queue.js";
import { day, hour, moment } from "./time.js";
import { t, word } from "./words.js";

const LANES = ["cta", "gateway", "crra"];
const SUGGESTIONS_SHOWN = 3;

// By event time. A deadline stands once, where its clock started, in its latest state.
function steps(entries, linked) {
  const found = new Map();
  for (const [index, entry] of entries.entries()) {
    const { type, deadline_id, since, time } = entry.event;
    const isDeadline = type === "deadline.updated";
    const at = Date.parse(isDeadline ? since : time);
    found.set(isDeadline ? deadline_id : index, { ...entry, at, isDeadline });
  }
  const sorted = [...found.values()].sort((a, b) => a.at - b.at);
  const rows = [];
  for (const step of sorted) {
    // What the gateway said of an event stands beside it.
    const row = rows.at(-1);
    if (row && step.lane === "gateway" && step.at === row.at) row.steps.push(step);
    else rows.push({ at: step.at, steps: [step], day: day(step.at), linked });
  }
  return rows.map((row, index) => ({ ...row, newDay: index > 0 && row.day !== rows[index - 1].day }));
}

function timelineRow(row, territory) {
  const draw = (step) => (step.isDeadline ? describeDeadline : describe)(step, territory, row.linked);
  return h("tr",
    h("th", { scope: "row" }, row.newDay && h("div.quiet", row.day), hour(row.at)),
    LANES.map((lane) => h("td", { "data-lane": lane, "data-title": t(`lane.${lane}`) },
      row.steps.filter((step) => step.lane === lane).map(draw))),
  );
}

function heading(timeline) {
  const { case: one } = timeline;
  const [{ location, caller }, ours] = [callDetails(timeline), ownUnits(timeline)];
  const unit = (unit) => h("span.alias", parts.unitLine(unit), ours.includes(unit) &&
    actButton("unit.status", one, { unit: unit.name, status: unit.status }, "button.small", t("status")));
  const offered = (type) => type !== "request.answered" || one.request;
  return [
    h("div.line",
      h("h1", one.case_id),
      parts.verdictBadge(one),
      h("span.tag", t(`state.${one.state}`)),
      h("b", parts.motive(one)),
      h("span.quiet", moment(one.opened)),
      otherNumbers(one),
    ),
    h("div.line.address", joined(parts.place(location), location.access, caller.name, caller.phone)),
    h("div.line",
      one.units.map(unit),
      one.victims.map(({ name, colour, triage, decision, destination, outcome }) => h("span",
        colour && parts.colourBadge(colour),
        joined(t("victim", name), triage, word("outcome", outcome) ?? word("decision", decision), destination))),
    ),
    h("div.buttons",
      ACTS.filter(offered).map((type) => actButton(type, one)),
      maySend("call.updated") && h("a.button", { href: `${parts.caseUrl(one)}&triage`, "data-focus": "complete" },
        t("complete_call")),
    ),
  ];
}

export function casePage(which) {
  const [head, waiting, alerts, suggested, rows] =
    [h("header", h("h1", t("loading"))), h("ul.queue"), h("ul.alerts"), h("div.suggestions"), h("tbody")];
  const read = watch(which);
  const table = h("table.timeline", { hidden: "" },
    h("thead", h("tr", h("th", { scope: "col" }, t("time")),
      LANES.map((lane) => h("th", { scope: "col", "data-lane": lane }, t(`lane.${lane}`))))),
    rows);
  const node = h("div.case", head, waiting, alerts, suggested, h("h2.unseen", t("timeline")), table);
  let shown;

  function draw(timeline, open) {
    const { case: one, entries } = timeline;
    const ours = one.waiting.filter(({ side, kind }) => side === me.side && kind !== "link");
    if (timeline !== shown) fill(head, heading(timeline));
    sync(waiting, inContext(ours.map((item) => ({ ...item, ...caseOf(one), complaints: [] }))), waitingRow);
    sync(alerts, open, (alert) => alertGroup([alert]));
    sync(suggested, one.suggestions.slice(0, SUGGESTIONS_SHOWN), (suggestion) => {
      const { node: panel, update } = comparison(one, suggestion);
      return Object.assign(panel, { update });
    });
    sync(rows, steps(entries, one.aliases.length > 0), (row) => timelineRow(row, one.territory));
    shown = timeline;
  }

  return {
    name: "case",
    node,
    shows: (item) => shown && parts.caseKey(item) === parts.caseKey(shown.case),
    async update() {
      const timeline = await read();
      table.hidden = !timeline;
      if (!timeline) {
        for (const list of [waiting, alerts, suggested, rows]) sync(list, []);
        return fill(head, h("h1", which.case_id), h("p", t("no_such_case")));
      }
      const open = await call("alerts", { order: "room", ...caseOf(timeline.case) });
      steadily(node, () => draw(timeline, open.alerts));
      await Promise.all([...suggested.children].map((panel) => panel.update()));
    },
  };
}
