// Alerts, grouped by case and worded for the room that reads them.
import { call, caseOf, may, me } from "./api.js";
import { groupBy, h, joined } from "./dom.js";
import { choice, form, input, openDialog, sendButton, when } from "./forms.js";
import * as parts from "./parts.js";
import { delay, elapsed, minute } from "./time.js";
import { language, t } from "./words.js";

const SHELF_SECONDS = [300, 900, 1800];
const SHELF_REASONS = ["in_hand", "called", "wrong_data"];

// A message says what is wrong, then what to do: the second part is in bold.
export function alertText(raised) {
  const worded = raised[`for_${me.side}`]?.[language] ?? raised.translations[language] ?? raised.message;
  const [wrong, action] = worded.replace(/ (?=:|(min|s)\b)/g, "\u00a0").split(/(?<=\.) (.*)/s);
  return [wrong, " ", h("b", action)];
}

// A case stands where its first alert does.
export const byCase = (alerts) => [...groupBy(alerts, parts.caseKey).values()];

const post = ({ raised }, verb, body) => call(`alerts/${encodeURIComponent(raised.alert_id)}/${verb}`, {}, body);

function shelve(alert) {
  const reasons = SHELF_REASONS.map((name) => [t(`shelf.${name}`), t(`shelf.${name}`)]);
  const fields = [
    choice("reason", t("reason"), [...reasons, ["other", t("other")]]),
    when("reason", (reason) => reason === "other", input("other", t("reason"), { required: "" })),
    choice("seconds", t("duration"), SHELF_SECONDS.map((seconds) => [seconds, delay(seconds)]), 900),
    h("p.quiet", t("shelf_help")),
  ];
  const about = h("div.about", parts.number(alert.case_id), h("p", alertText(alert.raised)));
  openDialog(t("shelve"), { node: about }, form(fields, t("shelve"), ({ reason, other, seconds }) =>
    post(alert, "shelve", { seconds: Number(seconds), reason: other ?? reason })));
}

function history({ territory, raised, acknowledgements, escalations, shelved }) {
  const step = escalations.at(-1);
  return [
    step && h("span.escalated", t("escalated", parts.roleName(territory, step.to), minute(step.time))),
    !step && raised.escalate_to && h("span.quiet", t("escalate_to", parts.roleName(territory, raised.escalate_to))),
    acknowledgements.map(({ partner, side, operator, time }) =>
      h("span.seen", "✓ ", joined(t(`side.${side}`), operator !== partner && operator, minute(time)))),
    shelved && h("span", joined(t("shelved_until", minute(shelved.until)), shelved.operator, shelved.reason)),
  ];
}

const isSeen = (alert) => alert.acknowledgements.some(({ partner }) => partner === me.partner);

function buttons(alert) {
  const id = alert.raised.alert_id;
  const about = (verb) => ({ "data-focus": `${verb} ${id}`, "aria-describedby": `message-${id}` });
  return [
    may("acknowledge") && !isSeen(alert) && sendButton(alert.own ? "button.primary" : "button",
      t("acknowledge"), about("acknowledge"), () => post(alert, "acknowledge", {})),
    may("act") && alert.own && (alert.shelved
      ? sendButton("button", t("unshelve"), about("unshelve"), () => post(alert, "shelve", { seconds: 0 }))
      : h("button", { ...about("shelve"), onclick: () => shelve(alert) }, t("shelve_short"))),
  ];
}

export const isCalm = (alert) => isSeen(alert) || !alert.own || Boolean(alert.shelved);

function alertRow(alert) {
  const { raised } = alert;
  return h("div.alert", { "data-severity": raised.severity, "data-calm": isCalm(alert) },
    h("p.message", { id: `message-${raised.alert_id}` }, alertText(raised)),
    h("div.who", h("span.age", parts.severitySign(raised.severity), elapsed(raised.time)), history(alert)),
    h("div.buttons", buttons(alert)),
  );
}

export function alertGroup(alerts) {
  const [first] = alerts;
  return h("li.group", { "data-severity": first.raised.severity, "data-calm": alerts.every(isCalm) },
    h("div.what",
      parts.severityBadge(first.raised.severity),
      parts.caseLink(caseOf(first), first.raised.alert_id),
      h("span.city", first.city),
      !first.own && h("span.tag", t(`up_to.${first.raised.owner}`)),
    ),
    alerts.map(alertRow),
  );
}
