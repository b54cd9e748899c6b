// What the board and the case page both show. Colour always comes with a word or a shape.
import { call, vocabularies } from "./api.js";
import { fill, h, joined, own } from "./dom.js";
import { elapsed, hour } from "./time.js";
import { language, t, word } from "./words.js";

export const SIGNS = { critical: "▲", warning: "◆", info: "●" };

export const label = (territory, kind, name) =>
  own(vocabularies.get(territory)?.[kind], name) ?? name;

export function groundsOf(territory, grounds) {
  const labels = grounds.map((name) => {
    const code = own(vocabularies.get(territory)?.codes, name);
    return code ? `${name} ${code}` : label(territory, "grounds", name);
  });
  return [...new Set(labels)];
}

export function motive({ territory, grounds, complaints, code }) {
  const complained = complaints.map((name) => label(territory, "complaints", name));
  const stated = code ? groundsOf(territory, [code]) : complained;
  return joined(grounds.length ? groundsOf(territory, grounds) : stated);
}

export const caseLink = (territory, id, focus = id) =>
  h("a.case-id", { href: `#${new URLSearchParams({ case: id, territory })}`, "data-focus": focus }, id);

export const verdictBadge = ({ verdict, level }) =>
  h("span.verdict", { "data-verdict": verdict ?? "none" },
    level ? t("level", level) : t(`verdict.${verdict ?? "none"}`));

export const exerciseBadge = () => h("span.tag.exercise", t("exercise"));

export const severityBadge = (severity) =>
  h("span.pill", { "data-severity": severity }, SIGNS[severity], " ", t(`severity.${severity}`));

// A Hub Santé id ends with the unit's own name.
export const unitName = (name) => name.split(".resource.").pop();

export const unitLine = ({ name, status }) =>
  h("span.unit", h("b", unitName(name)), " ",
    h("span.status", { "data-status": status ?? "none" }, t(`status.${status ?? "none"}`)));

export const colourBadge = (colour) =>
  h("span.tag", { "data-colour": colour }, t("bilan_of", word("colour", colour)));

export function escalation(territory, role) {
  const wording = own(vocabularies.get(territory)?.roles, role);
  return role && h("span.escalate", t("escalate_to"), " ", h("b", wording?.[language] ?? role));
}

// A message says what is wrong, then what to do: the second part is in bold.
export function alertText(raised) {
  const text = (raised.translations[language] ?? raised.message).replace(/ (?=:|(min|s)\b)/g, "\u00a0");
  const [wrong, action] = text.split(/(?<=\.) (.*)/s);
  return [wrong, " ", h("b", action)];
}

export function alertCard({ territory, raised, acknowledgements, city }, viewer) {
  const id = raised.alert_id;
  const seen = acknowledgements.some(({ partner }) => partner === viewer.partner);
  const failure = h("p.failure", { role: "alert" });
  async function onclick({ currentTarget: button, detail: clicks }) {
    // The second click of a double click would land on the alert that moved up.
    if (seen || clicks > 1) return;
    fill(failure);
    fill(button, t("sending"));
    try {
      await call(`alerts/${encodeURIComponent(id)}/acknowledge`, {}, {});
      fill(button, t("sent"));
    } catch {
      fill(button, t("acknowledge"));
      fill(failure, t("not_acknowledged"));
    }
  }
  return h("li.alert", { "data-severity": raised.severity, "data-seen": seen },
    h("div.what",
      severityBadge(raised.severity),
      caseLink(territory, raised.case_id, `case ${id}`),
      h("span.city", city),
    ),
    h("span.age", t("since"), " ", elapsed(raised.time)),
    h("p.message", { id: `message-${id}` }, alertText(raised)),
    h("div.who",
      escalation(territory, raised.escalate_to),
      acknowledgements.map(({ partner, side, operator, time }) => h("span.seen", "✓ ", joined(
        t(`side.${side}`), operator !== partner && operator, hour(time)))),
    ),
    h(seen ? "button" : "button.primary",
      { onclick, "data-focus": id, "aria-disabled": seen, "aria-describedby": `message-${id}` },
      t(seen ? "acknowledged" : "acknowledge")),
    failure,
  );
}
