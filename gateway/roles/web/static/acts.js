// What a room can send from the board. Each act is an ordinary event.
import { act, maySend, me, vocabularies, watch } from "./api.js";
import { callDetails } from "./calls.js";
import { describe } from "./describe.js";
import { fill, h, joined } from "./dom.js";
import { choice, form, group, input, numberInput, openDialog, option, optionalChoice, textArea, tick, when } from "./forms.js";
import * as parts from "./parts.js";
import { delay, hour } from "./time.js";
import { language, t, word } from "./words.js";

const DELAYS = [1800, 3600, 7200];
const NATURES = ["sap", "carence", "carence_sdre_sdt", "smur_support", "stroke"];
const STATUSES = ["01", "02", "04", "05", "06", "07", "08"];
const NEXT_STATUS = { none: "01", "01": "02", "02": "05", "05": "06", "06": "07" };
const OUTCOMES = [
  "left_on_scene", "refused_transport", "handed_to_police", "handed_to_third_party", "deceased", "no_victim",
];
const PRESSURES = ["systolic", "diastolic"]; // A crew gives both at once, as blood_pressure.
const NEEDED = { required: "" };

const words = (kind, names) => names.map((name) => [name, word(kind, name)]);
const pack = ({ territory }) => vocabularies.get(territory) ?? {};
const numeric = (text) => text && Number(text);
// As the gateway compares them: "V 01" is "v1".
const NAMES = new Intl.Collator("fr", { sensitivity: "base", ignorePunctuation: true, numeric: true });
const isSame = (a, b) => NAMES.compare(a, b) === 0;
const isEngaged = ({ status, replaced }) => !replaced && status !== "07" && status !== "08";

// An option that stands for several fields of the event, so that one click gives them all.
const whole = (text, fields, attributes) => option("whole", JSON.stringify(fields), text, { ...NEEDED, ...attributes });
const having = (test, ...fields) => when("whole", (value) => Boolean(value) && test(JSON.parse(value)), fields);

function destinations(one, fields, decided) {
  const names = new Set([decided, ...(pack(one).hospitals ?? [])].filter(Boolean));
  return [
    group(t("transport_to"),
      [...names].map((name) => whole(name, { ...fields, destination: name }, { checked: name === decided ? "" : null })),
      whole(t("other_destination"), { ...fields, destination: "" })),
    having(({ destination }) => destination === "", input("destination", t("destination"), NEEDED)),
  ];
}

// One of `names`, or another that is typed.
function oneOf(name, title, names, preset, text = String) {
  if (!names.length) return input(name, title, { ...NEEDED, value: preset });
  const options = [...names.map((one) => [one, text(one)]), [" ", t("other")]];
  return [
    choice(name, title, options, preset ?? (names.length === 1 ? names[0] : undefined)),
    when(name, (value) => value === " ", input(name, title, NEEDED)),
  ];
}

// The CTA's units, or the CRRA's: by who first spoke of each.
export function ownUnits({ case: one, entries }) {
  const first = (name) => entries.find(({ lane, event }) =>
    lane !== "gateway" && (event.unit === name || event.units?.includes?.(name)));
  return one.units.filter(({ name }) => (first(name)?.lane ?? "cta") === me.side);
}

const unitField = (timeline, preset) =>
  oneOf("unit", t("unit"), ownUnits(timeline).filter(isEngaged).map(({ name }) => name), preset, parts.unitName);

// Where the call told of several, none is chosen beforehand: a bilan must not replace another's.
function victimField(timeline, preset) {
  const announced = Array.from({ length: Math.min(callDetails(timeline).victims ?? 0, 9) }, (_, n) => `${n + 1}`);
  const names = [...new Set([...timeline.case.victims.map(({ name }) => name), ...announced])];
  return oneOf("victim", t("which_victim"), names.length ? names : ["1"], preset);
}

// By event type: its fields, and the event that they make. `preset` is what the button was about.
const FORMS = {
  "regulation.decided": (timeline, preset) => ({
    fields: [
      destinations(timeline.case, { decision: "transport" }),
      group(t("or_else"), ["send_smur", "leave_on_scene", "advice", "no_sis"]
        .map((decision) => whole(word("decision", decision), { decision }))),
      group(t("decision.send_sis"),
        whole(t("at_once"), { decision: "send_sis" }),
        DELAYS.map((seconds) =>
          whole(t("carence_within", delay(seconds)), { decision: "send_sis", nature: "carence", arrive_within: seconds }))),
      having(({ decision, nature }) => decision === "send_sis" && !nature,
        optionalChoice("nature", t("nature"), words("nature", NATURES)),
        numberInput("minutes", t("minutes_wanted"), { min: 1, max: 1440 })),
      timeline.case.victims.length > 1 && having(({ decision }) => !decision.endsWith("_sis"), victimField(timeline, preset.victim)),
    ],
    event: ({ minutes, ...values }) =>
      ({ victim: preset.victim ?? timeline.case.victims[0]?.name, arrive_within: minutes && 60 * minutes, ...values }),
  }),

  "request.answered": () => ({
    fields: [
      group(t("answer"), whole(t("accept"), { answer: "accepted" }), whole(t("refuse"), { answer: "refused" })),
      group(t("defer"), DELAYS.map((seconds) =>
        whole(t("within", delay(seconds)), { answer: "deferred", arrive_within: seconds }))),
      input("reason", t("reason")),
    ],
  }),

  "departure.triggered": (timeline) => ({
    fields: [
      input("units", t("units_to_send"), { ...NEEDED, pattern: ".*[^,;\\s].*", autofocus: "" }),
      group(t("in_place_of"), ownUnits(timeline).filter(isEngaged).map(({ name }) => tick("replaces", parts.unitName(name), name))),
    ],
    event: ({ units, replaces }, data) => ({
      units: units.split(/[,;]/).map((name) => name.trim()).filter(Boolean),
      replaces: replaces && data.getAll("replaces"),
    }),
  }),

  "transfer.started": () => ({
    fields: [
      group(t(`side.${me.side === "cta" ? "crra" : "cta"}`),
        ["conference", "information"].map((mode) => whole(word("mode", mode), { mode }))),
      group(t("other_service"), ["police", "mountain_rescue", "ski_patrol", "control_tower", "general_practitioner"]
        .map((to) => whole(word("service", to), { to, mode: "information" }))),
    ],
  }),

  "unit.status": (timeline, { unit, status = "none" }) => ({
    fields: [
      unitField(timeline, unit),
      choice("status", t("status"), STATUSES.map((code) => [code, `${code} ${word("status", code)}`]),
        unit && NEXT_STATUS[status]),
    ],
  }),

  "bilan.sent": (timeline, preset) => ({
    fields: [
      unitField(timeline, preset.unit),
      victimField(timeline),
      optionalChoice("colour", t("colour"), words("colour", pack(timeline.case).colours ?? [])),
      h("div.line.end", optionalChoice("triage", t("urgency"), [["UA", "UA"], ["UR", "UR"]]),
        tick("reinforcement_requested", t("reinforcement"))),
      h("div.fields",
        numberInput("age", t("age"), { max: 150 }),
        input("sex", t("sex")),
        Object.entries(pack(timeline.case).vitals ?? {}).filter(([name]) => !PRESSURES.includes(name)).map(([name, vital]) =>
          input(`vitals.${name}`, vital[language] + (vital.unit ? ` (${vital.unit})` : "")))),
      textArea("note", t("note_for_crra")),
      choice("channel", t("heard"), words("channel", ["radio", "phone"]), "radio"),
    ],
    event(values) {
      const event = { vitals: {} };
      for (const [name, value] of Object.entries(values)) {
        if (!name.startsWith("vitals.")) event[name] = value;
        else event.vitals[name.slice(7)] = /^\d+([.,]\d+)?$/.test(value) ? Number(value.replace(",", ".")) : value;
      }
      return { ...event, age: numeric(values.age), reinforcement_requested: values.reinforcement_requested && true };
    },
  }),

  "victim.outcome": (timeline) => {
    const [victim, ...others] = timeline.case.victims;
    const decided = !others.length && victim?.decision === "transport" ? victim.destination : undefined;
    return {
      fields: [
        unitField(timeline),
        victimField(timeline),
        destinations(timeline.case, { outcome: "transported" }, decided),
        having(({ outcome }) => outcome === "transported",
          group(t("escort"), ["medicalised", "paramedicalised"].map((name) => tick("escort", t(name), name)))),
        group(t("or_else"), OUTCOMES.map((outcome) => whole(word("outcome", outcome), { outcome }))),
        having(({ outcome }) => outcome === "refused_transport",
          optionalChoice("legally_protected", t("legally_protected"), [["false", t("no")], ["true", t("yes")]])),
      ],
      event: ({ escort, ...values }, data) =>
        ({ ...values, ...Object.fromEntries(data.getAll("escort").map((name) => [name, true])) }),
    };
  },

  "case.linked": () => ({ fields: input("other_case_id", t("other_number"), { ...NEEDED, autofocus: "" }) }),

  "case.requalified": () => ({
    fields: [choice("nature", t("nature"), words("nature", NATURES)), input("reason", t("reason"))],
  }),

  // A closure is of one number: closing a duplicate does not call off the emergency.
  "case.closed": ({ case: { territory, numbers } }) => ({
    fields: [
      choice("reason", t("reason"), words("closure", ["completed", "cancelled"])),
      numbers.length > 1 && choice("only", t("to_close"),
        [["all", t("whole_case")], ...numbers.map(({ case_id }, index) => [index, t("number_alone", case_id)])]),
      h("p.quiet", t("closing_help")),
    ],
    event: ({ reason }) => ({ reason }),
    cases: ({ only }) => only && (only === "all" ? numbers : [numbers[only]]).map((number) => ({ territory, ...number })),
  }),
};

export const ACTS = Object.keys(FORMS);

// What to read before answering: the patient, and what was said on the matter.
function summary({ case: one, entries }, type, preset) {
  const newestFirst = (test) => entries.filter(({ event }) => test(event))
    .sort((a, b) => Date.parse(b.event.time) - Date.parse(a.event.time));
  // All of them: one answer is for all, and a later bilan may give only what has changed.
  const bilans = newestFirst(({ type, victim }) => type === "bilan.sent" && isSame(victim, preset.victim ?? victim));
  const calls = entries.filter(({ event }) => event.type.startsWith("call."));
  const shown = {
    "regulation.decided": bilans.length ? bilans : calls,
    "bilan.acknowledged": bilans,
    "request.answered": newestFirst((event) => event.decision === "send_sis").slice(0, 1),
  };
  return [
    h("div.line", parts.caseLink(one, "dialog"), parts.verdictBadge(one), h("b", parts.motive(one))),
    h("p", parts.place(callDetails({ entries }).location)),
    (shown[type] ?? []).map((entry) => [h("p.quiet", hour(entry.event.time)), describe(entry, one.territory)]),
  ];
}

// `extra` makes more buttons, which stand between what is read and the form.
export function openAct(type, which, preset = {}, extra = null) {
  const [read, about, body] = [watch(which), h("div.about", t("loading")), h("div")];
  let shown;
  async function update() {
    const timeline = await read();
    if (timeline === shown) return;
    if (!timeline) return fill(about, t("no_such_case"));
    fill(about, summary(timeline, type, preset));
    // The form is made once, so that news takes nothing from under the user's fingers.
    if (!shown && FORMS[type] && maySend(type)) {
      const { fields, event = (values) => values, cases } = FORMS[type](timeline, preset);
      fill(body, form(fields, t("confirm"), ({ whole: chosen = "{}", ...values }, data) => {
        const made = { type, ...event({ ...JSON.parse(chosen), ...values }, data) };
        return Promise.all((cases?.(values) ?? [timeline.case]).map((one) => act(one, made)));
      }));
      body.querySelector("[autofocus]")?.focus();
    }
    shown = timeline;
  }
  openDialog(t(`act.${type}`), { node: about, update }, extra && h("div.buttons", extra), body);
}

export const actButton = (type, which, preset = {}, selector = "button", text = t(`act.${type}`)) =>
  maySend(type) && h(selector, {
    "data-focus": joined(type, parts.caseKey(which), Object.values(preset).map(String)),
    onclick: () => openAct(type, which, preset),
  }, text);
