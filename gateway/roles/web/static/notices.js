// What a room must hear of although no alert says it: refused messages, and faults of the gateway.
import { me } from "./api.js";
import { groupBy, h, joined } from "./dom.js";
import { minute, now } from "./time.js";
import { knows, t, word } from "./words.js";

const EXPIRY_WARNING_MS = 15 * 60_000;
const NOT_CARRIED = ["hub_refused", "hub_unsent"];

const dismissed = () => JSON.parse(localStorage.dismissed ?? "[]");

// Dismissing is for this screen alone. A wall shows a refusal for as long as the gateway lists it.
function dismiss(refusals) {
  const listed = new Set(me.refusals.map(({ id }) => id));
  localStorage.dismissed = JSON.stringify([...dismissed().filter((id) => listed.has(id)), ...refusals.map(({ id }) => id)]);
}

export function notices() {
  const seen = dismissed();
  const fresh = me.refusals.filter(({ id }) => !seen.includes(id));
  const kind = ({ side, reason }) =>
    `${NOT_CARRIED.includes(reason) ? "not_carried" : "refusal"}_${side === me.side ? "ours" : "theirs"}`;
  return [
    ...[...groupBy(fresh, kind)].map(([kind, refusals]) => ({ kind, refusals })),
    ...me.faults,
    ...(Date.parse(me.expires) - now() < EXPIRY_WARNING_MS ? [{ kind: "expiring", subject: minute(me.expires) }] : []),
  ];
}

const refusalLine = ({ time, partner, case_id, reason, hub_code, detail }) =>
  joined(minute(time), partner, case_id && case_id !== "unknown" && t("case_number", case_id),
    word("refusal", reason), hub_code && t("hub_code", hub_code), detail);

export function noticeRow({ kind, subject, since, refusals }, redraw) {
  const other = t(`side.${me.side === "cta" ? "crra" : "cta"}`);
  const [latest, ...earlier] = refusals ?? [];
  const text = knows(`notice.${kind}`) ? t(`notice.${kind}`, subject ?? other) : t("notice.unknown", joined(kind, subject));
  return h("div.notice", { "data-notice": kind },
    h("div",
      h("b", "⚠ ", text), " ",
      since && t("since_time", minute(since)),
      latest && h("span", refusalLine(latest)),
      earlier.length > 0 && h("details", h("summary", t("earlier", earlier.length)),
        earlier.map((one) => h("p", refusalLine(one))))),
    latest && h("button", { "data-focus": kind, onclick: () => (dismiss(refusals), redraw()) }, t("seen")),
  );
}
