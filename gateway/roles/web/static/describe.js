// Each event of a timeline, in words.
import { h, joined, own } from "./dom.js";
import * as parts from "./parts.js";
import { countdown, hour, span } from "./time.js";
import { t, word } from "./words.js";

const VICTIM_RULES = /^(regulation_late|left_on|refusal|simplified|bilan_wrong|reinforcement)/;

const line = (...facts) => joined(...facts) && h("p", joined(...facts));
const note = (text) => text && h("blockquote", text);
const reference = (...texts) => texts.flat().map((text) => h("p.reference", text));
const age = (years) => years != null && t("years", years);
const victim = (event) => t("victim", event.victim);
const service = (name) => name && word("service", parts.unitName(name));
const subject = ({ rule, subject: name }) => (VICTIM_RULES.test(rule) ? t("victim", name) : service(name));

function answers(territory, given) {
  const shown = (value) => own({ true: t("yes"), false: t("no"), null: t("taken_back") }, value);
  const question = (name) =>
    parts.label(territory, "findings", parts.label(territory, "measures", name));
  const items = given.map(([name, value]) =>
    h("li", question(name), " ", h("b", shown(value) ?? value)));
  return items.length > 0 && h("ul.answers", items);
}

// The answers that decided a verdict come as name=value.
export function facts(territory, list) {
  const kinds = { place: "places", grounds: "grounds", complaint: "complaints", code: "codes" };
  return answers(territory, list.map((fact) => {
    const [name, value] = fact.split(/=(.*)/);
    const labels = (kind) => value.split(",").map((one) => parts.label(territory, kind, one));
    return [word("fact", name), own(kinds, name) ? joined(labels(kinds[name])) : value];
  }));
}

export const resources = (territory, names) =>
  joined(names.map((name) => parts.label(territory, "resources", name)));

const call = (e, territory) => [
  line(
    e.dialled && t("dialled", e.dialled),
    parts.label(territory, "places", e.place),
    (e.complaints ?? []).map((name) => parts.label(territory, "complaints", name)),
    parts.groundsOf(territory, [...(e.grounds ?? []), e.code].filter(Boolean)),
    age(e.age),
    e.victims > 1 && t("victims", e.victims),
  ),
  line(e.location?.address, e.location?.city, e.location?.access),
  line(e.caller?.name, e.caller?.phone),
  answers(territory, Object.entries({ ...e.findings, ...e.measures })),
  note(e.note),
];

const DETAILS = {
  "call.received": call,
  "call.updated": call,
  "departure.triggered": (e) => line(e.units.map(parts.unitName), e.code),
  "transfer.started": (e) => line(word("mode", e.mode), word("service", e.to), e.partner),
  "regulation.decided": (e) => [
    h("p", h("b", word("decision", e.decision))),
    line(!e.decision.endsWith("_sis") && victim(e), word("nature", e.nature), e.destination,
      word("by", e.by)),
  ],
  "bilan.sent": (e, territory) => [
    h("p", e.colour && parts.colourBadge(e.colour), joined(parts.unitName(e.unit), victim(e), e.sex,
      age(e.age), e.triage, word("channel", e.channel), e.reinforcement_requested && t("reinforcement"))),
    answers(territory, Object.entries({ ...e.findings, ...e.vitals })),
    note(e.note),
  ],
  "bilan.acknowledged": (e) => line(victim(e), word("by", e.by)),
  "victim.outcome": (e) =>
    line(parts.unitName(e.unit), victim(e), word("outcome", e.outcome), e.destination),
  "alert.acknowledged": (e) => line(e.operator !== e.source && e.operator),
  "case.closed": (e) => line(word("closure", e.reason)),
  "message.relayed": (e) => line(e.kind),
  "triage.assessed": (e, territory) => [
    h("p", parts.verdictBadge(e), joined(parts.groundsOf(territory, e.grounds))),
    facts(territory, e.facts),
    e.ask.length > 0 && line(t("open_questions", e.ask.length)),
    e.notify.length > 0 && line(t("notify", joined(e.notify.map(service)))),
    e.ignored.length > 0 && line(t("ignored", joined(e.ignored))),
    reference(e.references, `${e.protocol} ${e.protocol_version}`),
  ],
  "departure.requested": (e, territory) =>
    [line(resources(territory, e.units), word("nature", e.nature)), reference(e.references)],
  "alert.raised": (e, territory) => [
    h("p", parts.severityBadge(e.severity), " ", parts.alertText(e)),
    h("p", parts.escalation(territory, e.escalate_to)),
    reference(e.reference),
  ],
  "alert.cleared": (e) => line(word("owed", e.rule), subject(e), word("cleared", e.reason)),
};

export function describe({ event, withheld }, territory) {
  const title = event.type === "unit.status"
    ? h("span", parts.unitLine({ name: event.unit, status: event.status }), ` (${event.status})`)
    : word("event", event.type);
  return h("article.event", { "data-type": event.type, "data-severity": event.severity },
    h("h2", title, event.exercise && parts.exerciseBadge()),
    own(DETAILS, event.type)?.(event, territory),
    withheld && h("p.reference", t("withheld")),
  );
}

export function describeDeadline({ event }) {
  const between = (from) => span(Date.parse(event.met_at) - Date.parse(from));
  const outcome = {
    pending: () => countdown(event.due),
    met: () => t("met", between(event.since)),
    met_late: () => t("met_late", between(event.due)),
    lifted: () => t("lifted"),
  };
  return h("article.deadline", { "data-state": event.state },
    h("p",
      h("span", joined(word("owed", event.rule), subject(event)), ", ", t("by_time", hour(event.due))),
      h("b", outcome[event.state]()),
    ),
    reference(event.reference),
  );
}
