// Walks the territory's pack one question at a time. Nothing is stored until it is sent as a call.
import { call, maySend, me, vocabularies } from "./api.js";
import { answersOf, asCall, sendCall } from "./calls.js";
import { facts, resources } from "./describe.js";
import { fill, h, joined } from "./dom.js";
import * as parts from "./parts.js";
import { t, word } from "./words.js";

const MATCHES_SHOWN = 12;
const FIELDS = { finding: "findings", measure: "measures" };
const KEYS = { o: true, y: true, n: false };

// With `which`, it goes on with that case's call.
export function triagePage(which) {
  const { territory } = me;
  const pack = vocabularies.get(territory);
  const [choices, matches, asking, given] = [h("div"), h("div.choices"), h("div.asking"), h("ul.given")];
  const verdict = h("div.result", { "aria-live": "polite" });
  // Each is {field, name, text, value}. A value of null is "does not know": the question stays open.
  let answers = [];
  let earlier; // What the case's call already says.
  let found = [];
  let current;
  let turn = 0;

  const same = (a, b) => a.field === b.field && a.name === b.name;
  const valueOf = (question) => answers.find((one) => same(one, question))?.value;

  function answer(question, value) {
    answers = answers.filter((one) => !same(one, question));
    if (value !== undefined) answers.push({ ...question, value });
    assess();
  }

  function chip(field, name, text) {
    const single = field === "place" || field === "code";
    const question = single ? { field, name: field, text: t(`fact.${field}`) } : { field, name, text };
    const value = single ? name : true;
    const pressed = valueOf(question) === value;
    return h("button.chip", {
      "aria-pressed": pressed, "data-focus": `${field} ${name}`,
      onclick: () => answer(question, pressed ? undefined : value),
    }, field === "code" ? `${name} ${text}` : text);
  }

  const chips = (field, labels, names = Object.keys(labels)) =>
    names.map((name) => chip(field, name, labels[name]));
  const termChip = ({ field, name, label }) => chip(field, name, label);
  const group = (title, buttons) =>
    buttons.length > 0 && [h("h2", t(title)), h("div.choices", buttons)];

  // The second click of a double click would answer a question that was never read.
  const reply = (question, value, name) =>
    h("button.big", { onclick: ({ detail }) => detail > 1 || answer(question, value) }, t(name));

  function control(question) {
    if (question.kind === "choice") return chips(question.field, question.options);
    if (question.field === "findings") {
      return [reply(question, true, "yes"), reply(question, false, "no")];
    }
    const field = h("input", { type: "number", step: "any", min: 0, required: "", "aria-label": question.text });
    const onsubmit = (event) => (event.preventDefault(), answer(question, field.valueAsNumber));
    return h("form", { onsubmit }, field, h("button.big", t("confirm")));
  }

  function shown({ field, value }) {
    if (value === null) return t("unknown");
    if (typeof value === "boolean") return t(value ? "yes" : "no");
    return parts.label(territory, field === "place" ? "places" : "codes", value);
  }

  function drawAnswers() {
    fill(choices,
      group("place", chips("place", pack.places)),
      group("complaints", chips("complaints", pack.complaints)),
      group("stated", chips("grounds", pack.grounds, pack.stated)),
      group("volunteered", chips("findings", pack.findings, pack.volunteered)),
    );
    fill(given, answers.toReversed().map((one) => h("li", h("span", one.text), h("b", shown(one)),
      h("button", { onclick: () => answer(one, undefined), "aria-label": `${t("undo")} ${one.text}` },
        t("undo")))));
  }

  function drawResult(result) {
    const part = (title, items, list = "ul") =>
      items.length > 0 && [h("h2", t(title)), h(list, items.map((item) => h("li", item)))];
    fill(verdict,
      parts.verdictBadge(result),
      h("p.next-step", result.level && h("b", pack.levels[result.level], ". "), t(`do.${result.verdict}`)),
      part("grounds", parts.groundsOf(territory, result.grounds)),
      part("resources", [resources(result.resources, result, territory)].filter(Boolean)),
      part("to_notify", result.notify.map((name) => word("service", name))),
      part("advice", result.advice, "ol"),
      part("notes", result.notes),
      result.facts.length > 0 && [h("h2", t("because")), facts(result.facts, result, territory)],
      [...result.references, joined(pack.title, result.protocol_version)]
        .map((text) => h("p.reference", text)),
    );
  }

  async function assess() {
    const mine = ++turn;
    current = undefined;
    asking.inert = true;
    try {
      if (which && !earlier) {
        earlier = await answersOf(which);
        answers = [...earlier.answers];
      }
      drawAnswers();
      drawMatches();
      const skip = answers.filter(({ value }) => value === null).map(({ name }) => name);
      const result = await call("triage", { skip }, asCall(answers));
      if (mine !== turn) return;
      const { question, checks } = result;
      current = question && { ...question, field: FIELDS[question.kind] ?? question.name };
      fill(asking,
        h("h1", { "aria-live": "polite" }, current?.text ?? t(checks.length ? "last_checks" : "no_question")),
        h("div.choices", checks.map(termChip)),
        current && h("div.choices", control(current), reply(current, null, "unknown")),
        current?.field === "findings" && h("p.quiet", t("keys")),
      );
      drawResult(result);
    } catch (error) {
      if (mine !== turn) return;
      // The last verdict was for other answers, so it must not stay on the screen.
      fill(asking);
      fill(verdict, h("p.failure", t("no_verdict"), " ", error.status && error.message),
        h("button", { onclick: assess }, t("retry")));
    }
    asking.inert = false;
    if (!document.querySelector("dialog") && document.activeElement !== search && !choices.contains(document.activeElement)) {
      (asking.querySelector("input") ?? asking).focus();
    }
  }

  const drawMatches = () => fill(matches, found.slice(0, MATCHES_SHOWN).map(termChip));

  async function oninput() {
    const q = search.value;
    const result = q.trim() ? await call("protocol/search", { q }).catch(() => null) : { matches: [] };
    if (q !== search.value) return;
    found = result?.matches ?? [];
    drawMatches();
    if (q.trim() && !found.length) fill(matches, h("p.quiet", t(result ? "no_term" : "trouble.link_down")));
  }

  function onkeydown({ key, target, repeat, ctrlKey, metaKey, altKey }) {
    if (target.matches("input") || repeat || ctrlKey || metaKey || altKey) return;
    const value = KEYS[key.toLowerCase()];
    if (value !== undefined && current?.field === "findings") answer(current, value);
  }

  const search = h("input", { type: "search", maxlength: 200, placeholder: t("find"), "aria-label": t("find"), oninput });
  function restart() {
    [answers, found, search.value] = [[], [], ""];
    assess();
  }

  // It needs no verdict: a call must be able to leave before the last question.
  const send = maySend("call.received") && h("button.primary.big",
    { "data-focus": "send_call", onclick: () => (!which || earlier) && sendCall(answers, which, earlier) },
    which ? t("send_update", which.case_id) : t("send_call"));

  asking.tabIndex = -1;
  assess();
  return {
    name: "triage",
    node: h("div.triage", { onkeydown },
      h("section", search, matches, choices),
      h("section", asking, given, !which && h("button", { onclick: restart }, t("new_call"))),
      h("section", { tabindex: 0 }, send, h("p.quiet", t(send ? "not_sent_yet" : "triage_only")), verdict),
    ),
  };
}
