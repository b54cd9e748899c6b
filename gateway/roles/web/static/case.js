// One case: where it stands, its open alerts, and its timeline in three lanes.
import { call, learn } from "./api.js";
import { describe, describeDeadline } from "./describe.js";
import { fill, h, joined, sync } from "./dom.js";
import * as parts from "./parts.js";
import { day, hour, moment } from "./time.js";
import { t, word } from "./words.js";

const LANES = ["cta", "gateway", "crra"];

// By event time. A deadline stands once, where its clock started, in its latest state.
function steps(entries) {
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
    else rows.push({ at: step.at, steps: [step], day: day(step.at) });
  }
  return rows.map((row, index) => ({ ...row, newDay: index > 0 && row.day !== rows[index - 1].day }));
}

function timelineRow(row, territory) {
  const draw = (step) => (step.isDeadline ? describeDeadline : describe)(step, territory);
  return h("tr",
    h("th", { scope: "row" }, row.newDay && h("div.quiet", row.day), hour(row.at)),
    LANES.map((lane) =>
      h("td", { "data-lane": lane }, row.steps.filter((step) => step.lane === lane).map(draw))),
  );
}

function heading(one) {
  return [
    h("div.line",
      h("h1", one.case_id),
      one.exercise ? parts.exerciseBadge() : parts.verdictBadge(one),
      h("span.tag", t(`state.${one.state}`)),
      h("b", parts.motive(one)),
      h("span.quiet", joined(one.city, moment(one.opened))),
    ),
    h("div.line",
      one.units.map(parts.unitLine),
      one.victims.map(({ name, colour, triage, decision, outcome }) => h("span",
        colour && parts.colourBadge(colour),
        joined(t("victim", name), triage, word("outcome", outcome) ?? word("decision", decision)))),
    ),
  ];
}

function openAlerts({ case: one, entries }) {
  const alerts = new Map();
  for (const { event, lane } of entries) {
    if (!Object.hasOwn(one.alerts, event.alert_id)) continue;
    const seen = alerts.get(event.alert_id)?.acknowledgements;
    if (event.type === "alert.raised") {
      alerts.set(event.alert_id, { territory: one.territory, raised: event, acknowledgements: [] });
    } else if (event.type === "alert.acknowledged" && !event.exercise) {
      seen?.push({ partner: event.source, side: lane, operator: event.operator, time: event.time });
    }
  }
  return [...alerts.values()];
}

export function casePage(viewer, id, territory) {
  const [head, alerts, rows] = [h("header"), h("ul.alerts"), h("tbody")];
  let revision;

  async function read() {
    const path = `cases/${encodeURIComponent(id)}`;
    const whole = await call(path, { territory });
    while (whole.next) {
      const more = await call(path, { territory, offset: whole.next });
      Object.assign(whole, { ...more, next: more.next, entries: whole.entries.concat(more.entries) });
    }
    await learn([whole.case.territory]);
    return whole;
  }

  return {
    name: "case",
    node: h("div.case", head, alerts, h("table.timeline",
      h("thead", h("tr", h("th", { scope: "col" }, t("time")),
        LANES.map((lane) => h("th", { scope: "col", "data-lane": lane }, t(`lane.${lane}`))))),
      rows)),
    async update() {
      // The timeline is read, and audited, only when the summary shows that it has changed.
      const { cases } = await call("cases", { case_id: id.slice(0, 200), state: "all" });
      const summary = cases.find((one) => one.territory === (territory ?? one.territory));
      if (!summary) {
        for (const list of [alerts, rows]) sync(list, []);
        return fill(head, h("h1", t("no_such_case")));
      }
      if (summary.revision === revision) return;
      const timeline = await read();
      revision = timeline.case.revision;
      fill(head, heading(timeline.case));
      sync(alerts, openAlerts(timeline), (one) => parts.alertCard(one, viewer));
      sync(rows, steps(timeline.entries), (row) => timelineRow(row, timeline.case.territory));
    },
  };
}
