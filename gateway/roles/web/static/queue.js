// What waits for this room: conferences, bilans, requests and suggested links.
import { actButton, openAct } from "./acts.js";
import { act, may, maySend } from "./api.js";
import { h, joined } from "./dom.js";
import { closeDialog, sendButton } from "./forms.js";
import { compare } from "./links.js";
import * as parts from "./parts.js";
import { delay, elapsed } from "./time.js";
import { t, word } from "./words.js";

const focus = (item, verb) => ({ "data-focus": joined(verb, parts.caseKey(item), item.kind, item.victim, item.unit, item.other_case_id) });

const oneClick = (item, verb, event, done) => maySend(event.type) &&
  sendButton("button.primary", t(verb), focus(item, verb), () => act(item, event).then(done));

// A bilan is acknowledged where it is read, and a regulator decides there too.
function readBilan(item) {
  const heard = oneClick(item, "bilan_heard", { type: "bilan.acknowledged", victim: item.victim }, closeDialog);
  const type = maySend("regulation.decided") ? "regulation.decided" : "bilan.acknowledged";
  openAct(type, item, { victim: item.victim }, heard);
}

const opens = (item, verb, selector, open) =>
  may("read") && h(selector, { ...focus(item, verb), onclick: () => open(item, item) }, t(verb));

const ANSWERS = {
  conference: (item) => oneClick(item, "take_conference", { type: "transfer.accepted" }),
  bilan: (item) => opens(item, "read_bilan", "button.primary", readBilan),
  decision: (item) => actButton("regulation.decided", item, { victim: item.victim }, "button.primary"),
  urgent_message: (item) => item.alone && oneClick(item, "message_heard", { type: "bilan.acknowledged" }),
  request: (item) => actButton("request.answered", item, {}, "button.primary"),
  link: (item) => opens(item, "compare", "button", compare),
};

// A status 04 is answered as a bilan is, which must not acknowledge a real one that nobody has read.
export const inContext = (items) => items.map((item) => ({
  ...item, alone: !items.some((one) => one.kind === "bilan" && parts.caseKey(one) === parts.caseKey(item)),
}));

export function waitingRow(item) {
  const about = joined(
    item.kind === "decision" && item.colour && t("bilan_of", word("colour", item.colour)),
    item.unit && parts.unitName(item.unit),
    item.victim && item.victim !== "1" && t("victim", item.victim),
    word("nature", item.nature),
    item.arrive_within && t("within", delay(item.arrive_within)),
    item.other_case_id && t("with", item.other_case_id),
    parts.motive(item),
  );
  const bilan = item.kind === "bilan" && item.colour;
  return h("li.waiting", { "data-kind": item.kind, "data-rings": item.rings },
    h("div.kind",
      item.rings && h("span", { role: "img", "aria-label": t("rings") }, "♪ "),
      h("b", bilan ? t("bilan_of", word("colour", item.colour)) : word("waiting", item.kind)),
      item.triage && [" · ", h("b", item.triage)]),
    h("div.which", h("div.what", parts.caseLink(item, joined(item.kind, item.victim)), h("span.city", item.city)),
      h("div.quiet", { title: about }, about)),
    elapsed(item.since),
    h("div.buttons", ANSWERS[item.kind]?.(item)),
  );
}
