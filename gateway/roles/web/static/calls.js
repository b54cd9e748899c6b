// Between the triage page's answers and a call's events.
import { act, me, watch } from "./api.js";
import { h } from "./dom.js";
import { form, input, numberInput, openDialog, textArea } from "./forms.js";
import * as parts from "./parts.js";
import { t } from "./words.js";

// The latest that the calls say of each thing.
export function callDetails({ entries }) {
  const calls = entries.map(({ event }) => event).filter(({ type }) => type.startsWith("call."))
    .sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  const merged = (name) => Object.assign({}, ...calls.map((one) => one[name]));
  return {
    ...Object.assign({}, ...calls),
    ...Object.fromEntries(["location", "caller", "findings", "measures"].map((name) => [name, merged(name)])),
  };
}

// An answer is {field, name, text, value}. "Does not know" is null, and is not sent.
export function asCall(answers) {
  const call = { findings: {}, measures: {}, complaints: [], grounds: [] };
  for (const { field, name, value } of answers) {
    if (value === null) continue;
    if (Array.isArray(call[field])) call[field].push(name);
    else if (call[field]) call[field][name] = value;
    else call[field] = value;
  }
  return call;
}

// Gives {details, answers}: what a case's calls say so far.
export async function answersOf(which) {
  const timeline = await watch(which)();
  if (!timeline) throw Object.assign(new Error(t("no_such_case")), { status: 404 });
  const details = callDetails(timeline);
  const answer = (field, name, value) => ({ field, name, value, text: parts.label(me.territory, field, name) });
  const answers = [
    ["place", "code", "age", "victims"].map((name) => ({ field: name, name, value: details[name], text: t(`fact.${name}`) })),
    ["complaints", "grounds"].map((field) => (details[field] ?? []).map((name) => answer(field, name, true))),
    ["findings", "measures"].map((field) => Object.entries(details[field]).map((pair) => answer(field, ...pair))),
  ];
  return { details, answers: answers.flat(2).filter(({ value }) => value != null) };
}

// Only what the user changed, so as to undo nothing that the other room has added meanwhile.
function changes(before, after) {
  const differs = (a, b) => JSON.stringify(a) !== JSON.stringify(b);
  const changed = (from, to) => Object.fromEntries(Object.keys({ ...from, ...to })
    .filter((name) => differs(from[name], to[name])).map((name) => [name, to[name] ?? null]));
  return {
    ...changed(before, after),
    findings: changed(before.findings, after.findings),
    measures: changed(before.measures, after.measures),
  };
}

export function sendCall(answers, which, earlier) {
  const { location: where = {}, caller = {} } = earlier?.details ?? {};
  const given = asCall(answers);
  const fields = [
    h("div.fields.long",
      input("address", t("street"), { value: where.address }),
      input("city", t("city"), { value: where.city }),
      input("access", t("access"), { value: where.access }),
      input("phone", t("phone"), { type: "tel", value: caller.phone }),
      input("name", t("caller_name"), { value: caller.name }),
      numberInput("age", t("age"), { max: 150, value: given.age }),
      numberInput("victims", t("victim_count"), { step: 1, value: given.victims })),
    textArea("note", t("shared_note")),
    me.side === "crra" && textArea("medical_note", t("private_note")),
  ];
  const node = form(fields, t("send"), async ({ address, city, access, phone, name, age, victims, ...notes }) => {
    const said = (from, now) => (Object.keys(now).some((key) => now[key] !== from[key]) ? { ...from, ...now } : undefined);
    const call = { ...given, age: age && Number(age), victims: victims && Number(victims) };
    const event = await act(which || {}, {
      type: which ? "call.updated" : "call.received",
      ...(which ? changes(asCall(earlier.answers), call) : call),
      location: said(where, { address, city, access }),
      caller: said(caller, { phone, name }),
      ...notes,
    });
    location.hash = parts.caseUrl(which || { territory: me.territory, case_id: event.case_id });
  });
  openDialog(which ? t("send_update", which.case_id) : t("send_call"), null, node);
  node.querySelector("input").focus();
}
