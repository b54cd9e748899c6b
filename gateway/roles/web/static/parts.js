// What several pages show. Colour always comes with a word or a shape.
import { may, parameters, vocabularies } from "./api.js";
import { h, joined, own } from "./dom.js";
import { knows, language, t, word } from "./words.js";

export const SIGNS = { critical: "▲", warning: "◆", info: "●" };
const END_KEPT = 8;

export const label = (territory, kind, name) =>
  own(vocabularies.get(territory)?.[kind], name) ?? name;

export const roleName = (territory, role) => label(territory, "roles", role)[language] ?? role;

// A rule by its breach, and by what it waits for. A pack's own rule has the one name.
export const breach = (territory, rule) => label(territory, "rules", rule)[language] ?? rule;
export const owed = (territory, rule) => (knows(`owed.${rule}`) ? t(`owed.${rule}`) : breach(territory, rule));

export function groundsOf(territory, grounds) {
  const labels = grounds.map((name) => {
    const code = own(vocabularies.get(territory)?.codes, name);
    return code ? `${name} ${code}` : label(territory, "grounds", name);
  });
  return [...new Set(labels)];
}

export function motive({ territory, grounds = [], complaints, code }) {
  const complained = complaints.map((name) => label(territory, "complaints", name));
  return joined([...new Set([...groundsOf(territory, grounds.length || !code ? grounds : [code]), ...complained])]);
}

// Long numbers differ by their ends, so it is the middle that gives way.
export function number(id, selector = "span", attributes = {}) {
  const letters = [...id];
  const cut = letters.length > 2 * END_KEPT ? letters.length - END_KEPT : 0;
  return h(`${selector}.case-id`, { title: id, ...attributes },
    cut > 0 && h("span.start", letters.slice(0, cut).join("")), h("span", letters.slice(cut).join("")));
}

export const caseUrl = ({ territory, case_id, partner }) => `#${parameters({ case: case_id, territory, partner })}`;

export const caseKey = caseUrl;

export function caseLink(one, focus = "") {
  const link = { href: caseUrl(one), "aria-label": one.case_id, "data-focus": caseKey(one) + focus };
  return may("read") ? number(one.case_id, "a", link) : number(one.case_id);
}

export function verdictBadge({ verdict, level, exercise, rescue }) {
  if (exercise) return exerciseBadge();
  if (rescue === false && !verdict) return h("span.verdict", t("no_rescue"));
  return h("span.verdict", { "data-verdict": verdict ?? "none" },
    level ? t("level", level) : t(`verdict.${verdict ?? "none"}`));
}

export const exerciseBadge = () => h("span.tag.exercise", t("exercise"));

export const severityBadge = (severity) =>
  h("span.pill", { "data-severity": severity }, SIGNS[severity], " ", t(`severity.${severity}`));

export const severitySign = (severity) =>
  h("span.sign", { role: "img", "aria-label": t(`severity.${severity}`), "data-severity": severity }, SIGNS[severity]);

// A Hub Santé id ends with the unit's own name.
export const unitName = (name) => name.split(".resource.").pop();

export function unitLine({ name, status, replaced }) {
  const state = replaced ? "replaced" : (status ?? "none");
  return h("span.unit", h("b", unitName(name)), " ", h("span.status", { "data-status": state }, t(`status.${state}`)));
}

export const colourBadge = (colour) =>
  h("span.tag", { "data-colour": colour }, t("bilan_of", word("colour", colour)));

export const place = ({ address, postcode, city }) =>
  [address, [postcode, city].filter(Boolean).join(" ")].filter(Boolean).join(", ");
