// Each event in words. A field that has no wording here is shown as it came, so none is dropped.
import { alertText } from "./alerts.js";
import { h, joined, own, present } from "./dom.js";
import * as parts from "./parts.js";
import { countdown, delay, hour, span } from "./time.js";
import { language, t, word } from "./words.js";

const VICTIM_RULES = /^(regulation_late|left_on|refusal|simplified|bilan_wrong|reinforcement|urgent_bilan|outcome_against)/;
// In an event's title and signature, said by another field, or only of use to a program.
const SAID_ELSEWHERE = new Set([
  "id", "type", "case_id", "original_case_id", "aliases", "source", "time", "operator", "exercise", "alert_id",
  "cause", "events", "translations", "for_cta", "for_crra", "severity", "level", "assumed", "protocol_version",
]);

const raw = (value) => (typeof value === "object" ? JSON.stringify(value) : String(value));
const yesNo = (value) => own({ true: t("yes"), false: t("no"), null: t("taken_back") }, value) ?? raw(value);
const decimal = (value) => (typeof value === "number" ? value.toLocaleString(language) : value);
const line = (...facts) => joined(...facts) && h("p", joined(...facts));
const pairs = (rows, selector = "ul.answers") =>
  rows.length > 0 && h(selector, rows.map(([name, value, more]) => h("li", name, " ", h("b", value), more)));
const asTheyCame = (fields) => pairs(Object.entries(fields).map(([name, value]) => [t("named", name), raw(value)]));
const references = (texts) => [texts].flat().map((text) => h("p.reference", text));
const service = (name) => word("service", parts.unitName(name));
const subject = (name, { rule }) => name && (VICTIM_RULES.test(rule) ? t("victim", name) : service(name));
const question = (territory, name) => parts.label(territory, "findings", parts.label(territory, "measures", name));
const answers = (given, _, territory) =>
  pairs(Object.entries(given).map(([name, value]) => [question(territory, name), yesNo(value)]));

// The answers that decided a verdict come as name=value. Nobody gave those that were assumed.
export function facts(list, { assumed = [] }, territory) {
  const tag = (text) => [" ", h("span.tag.assumed", t(text))];
  const kinds = { place: "places", grounds: "grounds", complaint: "complaints", code: "codes" };
  const others = assumed.filter((name) => !list.some((fact) => fact.startsWith(`${name}=`)));
  const deciding = list.map((fact) => {
    const [name, value] = fact.split(/=(.*)/);
    const labels = (kind) => value.split(",").map((one) => parts.label(territory, kind, one));
    return [
      question(territory, word("fact", name)),
      own(kinds, name) ? joined(labels(kinds[name])) : yesNo(value),
      assumed.includes(name) && tag("assumed"),
    ];
  });
  return pairs([...deciding, ...others.map((name) => [question(territory, name), null, tag("not_answered")])]);
}

export const resources = (names, _, territory) =>
  joined(names.map((name) => parts.label(territory, "resources", name)));

// The gateway names the vitals that it knows, and gives the unit that suits each value.
const vitals = (given, _, __, { vitals: known }) => pairs(Object.entries(given).map(([name, value]) => {
  const vital = own(known, name);
  return [vital?.[language] ?? name, [decimal(value), vital?.unit && `\u00a0${vital.unit}`]];
}), "ul.vitals");

function location({ address, postcode, city, access, insee_code, latitude, longitude, ...more }) {
  const position = [latitude, longitude].filter(present).join(", ");
  return [
    line(parts.place({ address, postcode, city }), access),
    (position || insee_code) && h("p.quiet", joined(position && t("position", position), insee_code && `INSEE ${insee_code}`)),
    asTheyCame(more),
  ];
}

const worded = (kind) => (value) => word(kind, value);
const phrase = (key) => (value) => t(key, decimal(value));
const flag = (key) => (value) => (value ? t(key) : t("named_no", t(key)));
const listed = (key, name) => (names, _, territory) =>
  names.length > 0 && line(t(key, joined(names.map((one) => name(one, territory)))));
const quoted = (title) => (text) => h("blockquote", title && h("b", t(title), " "), text);

// Each takes the value, the event, the territory and the whole entry. These make the first line, in this order.
const BRIEF = {
  decision: (value) => h("b", word("decision", value)),
  answer: (value) => h("b", word("answer", value)),
  urgent: (value) => value && h("b.urgent", t("marked_urgent")),
  verdict: (_, event) => parts.verdictBadge(event),
  colour: parts.colourBadge,
  rule: (rule, event, territory) => !event.message && parts.breach(territory, rule),
  subject: (name, event) => !event.message && subject(name, event),
  unit: (name, event) => !event.status && parts.unitName(name),
  units: (names, event, territory) => resources(names.map(parts.unitName), event, territory),
  replaces: (names) => t("replaces", joined(names.map(parts.unitName))),
  victim: (name, event) => !event.decision?.endsWith("_sis") && t("victim", name),
  dialled: phrase("dialled"),
  place: (name, _, territory) => parts.label(territory, "places", name),
  complaints: (names, _, territory) => joined(names.map((name) => parts.label(territory, "complaints", name))),
  grounds: (names, _, territory) => joined(parts.groundsOf(territory, names)),
  code: (code, _, territory) => joined(parts.groundsOf(territory, [code])),
  rescue: (value) => t(value ? "rescue" : "no_rescue"),
  sex: String,
  age: (years) => (years < 2 ? t("months", Math.round(12 * years)) : t("years", decimal(years))),
  victims: (count) => t(count > 1 ? "victims" : "one_victim", count),
  triage: (value) => h("b", value),
  outcome: worded("outcome"),
  nature: worded("nature"),
  destination: phrase("towards"),
  arrive_within: (seconds) => t("within", delay(seconds)),
  mode: worded("mode"),
  step: phrase("step"),
  to: (name, event, territory) => (event.step ? parts.roleName(territory, name) : service(name)),
  partner: String,
  by: worded("by"),
  channel: worded("channel"),
  remote: flag("remote"),
  reinforcement_requested: flag("reinforcement"),
  legally_protected: flag("legally_protected"),
  medicalised: flag("medicalised"),
  paramedicalised: flag("paramedicalised"),
  seconds: (seconds) => (seconds ? t("for_delay", delay(seconds)) : t("unshelved")),
  other_case_id: (id, { case_id, original_case_id: sent = case_id }) => t("pair", sent === id ? case_id : sent, id),
  other_partner: String,
  reasons: (names) => joined(names.map(worded("same"))),
  reason: (text, { type }) =>
    word(own({ "case.closed": "closure", "alert.cleared": "cleared", "event.rejected": "refusal" }, type), text),
  hub_code: phrase("hub_code"),
  kind: String,
  clinical: (value) => value && t("clinical"),
};

// And these a block each.
const BLOCKS = {
  status: (status, event) => event.type !== "unit.status" && asTheyCame({ status }), // Else, the title.
  message: (_, event) => h("p", parts.severityBadge(event.severity), " ", alertText(event)),
  owner: (owner) => h("p.quiet", t(`up_to.${owner}`)),
  escalate_to: (role, _, territory) => h("p.quiet", t("escalate_to", parts.roleName(territory, role))),
  location,
  caller: ({ name, phone, ...more }) => [line(name, phone), asTheyCame(more)],
  vitals,
  findings: answers,
  measures: answers,
  facts,
  note: quoted(),
  medical_note: quoted("medical_note"),
  detail: quoted(),
  unread: (texts) => h("div.unread", h("b", t("unread")), asTheyCame(texts)),
  content: (text) => h("details", h("summary", t("content")), h("pre", text)),
  resources: listed("proposed", (name, territory) => parts.label(territory, "resources", name)),
  notify: listed("notify", service),
  ignored: listed("ignored", String),
  ask: (names, _, territory) => folded(t("open_questions"), names.map((name) => question(territory, name)), "ul"),
  advice: (texts) => folded(t("advice"), texts, "ol"),
  notes: (texts) => folded(t("notes"), texts, "ul"),
  reference: references,
  references,
  protocol: (name, event) => references(`${name} ${event.protocol_version}`),
};

const folded = (title, texts, list) =>
  texts.length > 0 && h("details", h("summary", `${title} (${texts.length})`), h(list, texts.map((text) => h("li", text))));

// A partner's own field may have the name of one of ours, and any shape.
function details(entry, territory) {
  const { event } = entry;
  const left = Object.fromEntries(Object.entries(event).filter(([name]) => !SAID_ELSEWHERE.has(name)));
  const draw = (wordings) => Object.keys(wordings).filter((name) => name in left).map((name) => {
    try {
      if (wordings === BRIEF && [left[name]].flat().some((one) => typeof one === "object")) return null;
      const drawn = wordings[name](left[name], event, territory, entry);
      delete left[name];
      return drawn;
    } catch {
      return null;
    }
  }).filter(present);
  const brief = draw(BRIEF);
  return [
    brief.length > 0 && h("p", brief.map((fact, index) => [index > 0 && !brief[index - 1].matches?.("span") && " · ", fact])),
    draw(BLOCKS),
    asTheyCame(left),
  ];
}

export function describe(entry, territory, linked = false) {
  const { event, withheld, lane } = entry;
  const title = event.type === "unit.status"
    ? [parts.unitLine({ name: event.unit, status: event.status }), ` (${event.status})`]
    : word("event", event.type);
  const signature = lane !== "gateway" && joined(
    event.operator, event.source !== lane && event.source, linked && (event.original_case_id ?? event.case_id));
  return h("article.event", { "data-type": event.type, "data-lane": lane, "data-severity": event.severity },
    h("div.title", h("h3", title), event.exercise && parts.exerciseBadge(), signature && h("span.quiet", signature)),
    details(entry, territory),
    withheld && h("p.reference", t("withheld")),
  );
}

export function describeDeadline({ event }, territory) {
  const between = (from) => span(Date.parse(event.met_at) - Date.parse(from));
  const outcome = {
    pending: () => countdown(event.due),
    met: () => t("met", between(event.since)),
    met_late: () => t("met_late", between(event.due)),
    lifted: () => t("lifted"),
  };
  const what = joined(parts.owed(territory, event.rule), subject(event.subject, event));
  return h("article.deadline", { "data-state": event.state, title: event.reference },
    h("p", h("span", what, ", ", t("by_time", hour(event.due))), h("b", outcome[event.state]())),
    event.state !== "lifted" && references(event.reference),
  );
}
