// Which page is shown, and the loop that keeps it up to date and rings.
import { alertGroup, isCalm } from "./alerts.js";
import { call, learn, may, me, remember, setToken, token } from "./api.js";
import { auditPage } from "./audit.js";
import { boardPage } from "./board.js";
import { casePage } from "./case.js";
import { fill, steadily, sync } from "./dom.js";
import { closeDialog, updateDialog } from "./forms.js";
import { drawFrame } from "./header.js";
import { waitingRow } from "./queue.js";
import { openSession, signInPage } from "./sign-in.js";
import * as sound from "./sound.js";
import { now, setClock, tick } from "./time.js";
import { triagePage } from "./triage.js";
import { language, setLanguage, t } from "./words.js";

const WAIT_SECONDS = 3;
const PAUSE_MS = 500;
const SILENCE_MS = 10_000;
const REFRESH_MS = 15_000; // A shelf ends, and a case expires, with no event to say so.
const [main, urgent, spoken] = ["page", "urgent", "spoken"].map((id) => document.getElementById(id));

const asked = () => new URLSearchParams(location.hash.slice(1));
let page;
let heardAt; // When the page was last known to be complete, on the gateway's clock.
let linkDown = false;
let signedOut; // Once nobody is signed in: {error, lost}.

function choosePage() {
  if (signedOut) return signInPage(signedOut.error);
  if (!may("watch")) return auditPage();
  const hash = asked();
  const which = hash.has("case") && may("read") &&
    { case_id: hash.get("case"), territory: hash.get("territory") ?? undefined, partner: hash.get("partner") ?? undefined };
  if (hash.has("triage")) return triagePage(which);
  return which ? casePage(which) : boardPage();
}

function route() {
  if (!me && !signedOut) return;
  closeDialog();
  const opened = (page = choosePage());
  fill(main, page.node).scrollTop = 0;
  (page.focus ?? main).focus();
  if (me) refresh().catch(() => (opened.behind = true));
  draw();
}

function troubles() {
  if (signedOut) return signedOut.lost ? ["signed_out"] : [];
  const silent = heardAt && now() - heardAt > SILENCE_MS;
  return linkDown || silent ? ["link_down"] : (me?.troubles ?? []);
}

function switchLanguage() {
  setLanguage((localStorage.language = language === "fr" ? "en" : "fr"));
  route();
  draw();
}

function draw() {
  const found = troubles();
  if (page?.name !== "audit") {
    if (found.length || me?.counts.own.critical) sound.ring("alert");
    else if (me?.counts.ringing) sound.ring("queue");
  }
  drawFrame({ page: page?.name, troubles: found, heardAt, switchLanguage });
}

// Under any page but the board: the newest critical alert, and the first thing that rings.
async function showUrgent() {
  const away = () => page.name === "case" || page.name === "triage";
  const [open, queue] = await Promise.all([
    away() && me.counts.own.critical > 0 && call("alerts", { order: "room", own: true, shelved: false, limit: 20 }),
    away() && me.counts.ringing > 0 && call("queue", { limit: 20 }),
  ]);
  const first = (items = [], pressing) => items.find((item) => away() && pressing(item) && !page.shows?.(item));
  const items = [
    first(open.alerts, (alert) => alert.raised.severity === "critical" && !isCalm(alert)),
    first(queue.items, (item) => item.rings),
  ].filter(Boolean).map((item) => ({ ...item, language }));
  steadily(urgent, () => sync(urgent.firstElementChild, items, (item) => (item.raised ? alertGroup([item]) : waitingRow(item))));
}

const refresh = () => Promise.all([page.update?.(), updateDialog()]).then(showUrgent);

// What is new rings at once, without waiting for the next repeat.
function announce(before) {
  const news = {
    queue: me.counts.ringing > before.counts.ringing,
    alert: me.counts.own.critical > before.counts.own.critical,
  };
  const refused = me.refusals.some(({ id }) => !before.refusals.some((one) => one.id === id));
  for (const tune of Object.keys(news).filter((name) => news[name])) {
    page.news?.(tune);
    fill(spoken, t(`spoken.${tune}`, tune === "alert" ? me.counts.own.critical : me.counts.ringing));
  }
  if (news.alert || news.queue) sound.ring(news.alert ? "alert" : "queue", true);
  else if (refused) sound.ring("alert");
}

// Calls that fail leave `revision` as it was, so whatever was missed is fetched on the next turn.
async function follow(secret, error) {
  let [revision, refreshedAt] = [undefined, 0];
  while (!signedOut) {
    try {
      if (secret) await openSession(secret);
      secret = null;
      const latest = await call("status", { revision, wait: WAIT_SECONDS });
      const before = me;
      // Somebody else signed in, in another tab: no act may leave under a name that is not shown.
      if (before && ["name", "role", "partner"].some((key) => latest[key] !== before[key])) return location.reload();
      setClock(latest.time, latest.timezone);
      const due = performance.now() - refreshedAt > REFRESH_MS;
      // It may have been restarted or reloaded with another pack.
      if (latest.may.includes("watch")) await learn([latest.territory], linkDown || due);
      remember(latest);
      if (due) refreshedAt = performance.now();
      if (!before) {
        setLanguage(localStorage.language ?? me.language);
        route();
      } else if (may("watch")) {
        announce(before);
        if (me.revision !== revision || JSON.stringify(me.counts) !== JSON.stringify(before.counts) || page.behind || due) {
          page.behind = false;
          await refresh();
        }
      }
      // With no revision the next answer is immediate, so a trouble that ends is seen at once.
      revision = me.troubles.length ? undefined : me.revision;
      [heardAt, linkDown] = [now(), false];
    } catch (failure) {
      [revision, linkDown] = [undefined, true];
      if (failure.status === 401) leave(secret ? "token" : error, Boolean(me || (!secret && token())));
      else if (!failure.status) console.error(failure); // Perhaps a bug, which the banner calls a cut link.
    }
    draw();
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
}

// A screen that was watched and is no longer signed in must not fall silent.
function leave(error, lost) {
  signedOut = { error, lost };
  setToken("");
  remember(undefined);
  sync(urgent.firstElementChild, []);
  route();
}

const [secret, error] = ["token", "sign_in_error"].map((name) => asked().get(name));
if (secret || error) history.replaceState(null, "", location.pathname);
setLanguage(localStorage.language ?? "fr");
addEventListener("hashchange", () => (asked().get("token") ? location.reload() : route()));
for (const gesture of ["click", "keyup"]) addEventListener(gesture, sound.unblock);
setInterval(() => (tick(), draw()), 1000);
draw();
follow(secret, error);
