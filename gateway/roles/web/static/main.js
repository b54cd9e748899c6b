// Signing in, the header, the banner, and the loop that keeps the page up to date.
import { call, learn, setToken, token, vocabularies } from "./api.js";
import { boardPage } from "./board.js";
import { casePage } from "./case.js";
import { fill, h, joined } from "./dom.js";
import * as sound from "./sound.js";
import { hour, now, setClock, tick } from "./time.js";
import { triagePage } from "./triage.js";
import { language, setLanguage, t } from "./words.js";

const WAIT_SECONDS = 3;
const PAUSE_MS = 500;
const SILENCE_MS = 10_000;
const [top, banner, main] = ["top", "banner", "page"].map((id) => document.getElementById(id));
const logo = h("img", { src: "static/icon.svg", alt: "" });
const clock = h("time.clock");

let status; // The gateway's last.
let page;
let heardAt; // When the page was last known to be complete, on the gateway's clock.
let linkDown = false;
let refused = false;
let shown; // What the header and the banner say now.

function route() {
  const asked = new URLSearchParams(location.hash.slice(1));
  if (asked.has("token")) return signIn(asked.get("token"));
  if (!token()) return signInPage();
  if (!status) return;
  if (asked.has("case")) page = casePage(status, asked.get("case"), asked.get("territory"));
  else page = asked.has("triage") ? triagePage(status) : boardPage(status);
  fill(main, page.node).focus();
  page.update?.(status).catch(() => (page.behind = true));
  draw();
}

function signIn(secret) {
  setToken(secret.trim());
  history.replaceState(null, "", location.pathname);
  location.reload();
}

function signOut() {
  setToken(null);
  location.reload();
}

function signInPage() {
  const field = h("input", { id: "token", type: "password", required: "", autocomplete: "off" });
  const onsubmit = (event) => (event.preventDefault(), signIn(field.value));
  page = undefined;
  fill(main, h("form.sign-in", { onsubmit },
    h("h1", t("title")),
    h("label", { for: "token" }, t("token")),
    field,
    h("button.primary", t("sign_in")),
    h("p.quiet", t("token_help"), h("code", "gateway token create cta --board")),
  ));
  field.focus();
}

function troubles() {
  if (refused) return ["token_refused"];
  const silent = heardAt && now() - heardAt > SILENCE_MS;
  return linkDown || silent ? ["link_down"] : (status?.troubles ?? []);
}

function draw() {
  const found = troubles();
  const urgent = status?.counts.unacknowledged.critical ?? 0;
  if (status) clock.textContent = hour(now());
  if (urgent || found.length) sound.ring();
  const state = JSON.stringify([found, urgent, sound.state(), language, page?.name]);
  if (state === shown) return;
  shown = state;
  document.title = `${found.length ? "⚠ " : ""}${urgent ? `(${urgent}) ` : ""}${t("title")}`;
  document.body.classList.toggle("stale", found.length > 0);
  fill(banner, found.map((name, index) => h("p", { "data-trouble": name },
    h("strong", "⚠ ", t(`trouble.${name}`)),
    " ",
    name === "link_down" && heardAt && t("frozen_since", hour(heardAt)),
    index === found.length - 1 && h("span", t(refused ? "ask_token" : "do_not_rely")),
  )));
  drawHeader(found.length, urgent);
}

function drawHeader(troubled, urgent) {
  const link = (name, href, ...more) =>
    h("a", { href, "data-focus": name, "aria-current": page?.name === name ? "page" : null },
      t(name), more);
  const button = (name, onclick, text) => h("button", { "data-focus": name, onclick }, text);
  const switchLanguage = () => {
    setLanguage((localStorage.language = language === "fr" ? "en" : "fr"));
    route();
    draw();
  };
  fill(top,
    h("div.brand", logo, h("div",
      h("strong", t("title")),
      status && h("span.quiet", joined(
        t(`side.${status.side}`),
        status.territory !== "default" && status.territory,
        status.name !== status.side && status.name,
        vocabularies.get(status.territory)?.protocol,
      )),
    )),
    page && h("nav",
      link("board", "#", urgent > 0 && h("span.pill", { "data-severity": "critical" }, "▲ ", urgent)),
      link("triage", "#triage"),
    ),
    h("div.tools",
      page && button("sound", () => sound.toggle().then(draw), t(`sound.${sound.state()}`)),
      button("language", switchLanguage, language === "fr" ? "English" : "Français"),
      page && button("sign_out", signOut, t("sign_out")),
    ),
    page && h("span.link", { "data-live": !troubled }, troubled ? t("not_live") : t("live")),
    clock,
  );
}

// Calls that fail leave `revision` as it was, so whatever was missed is fetched on the next turn.
async function follow() {
  let revision;
  while (token()) {
    try {
      const latest = await call("status", { revision, wait: WAIT_SECONDS });
      const before = status?.counts;
      setClock(latest.time, latest.timezone);
      await learn([latest.territory], linkDown); // It may have restarted with another pack.
      status = latest;
      if (!before) {
        setLanguage(localStorage.language ?? status.language);
        route();
      } else if (status.revision !== revision || status.counts.cases !== before.cases || page.behind) {
        page.behind = false;
        await page.update?.(status);
      }
      if (status.counts.unacknowledged.critical > (before?.unacknowledged.critical ?? 0)) {
        sound.ring(true);
        fill(document.getElementById("spoken"), t("spoken", status.counts.unacknowledged.critical));
      }
      // With no revision the next answer is immediate, so a trouble that ends is seen at once.
      revision = status.troubles.length ? undefined : status.revision;
      [heardAt, linkDown] = [now(), false];
    } catch (error) {
      [revision, linkDown] = [undefined, true];
      if (error.status === 401) {
        refused = true;
        setToken(null);
        signInPage();
      }
    }
    draw();
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
}

setLanguage(localStorage.language ?? "fr");
addEventListener("hashchange", route);
for (const gesture of ["click", "keyup"]) addEventListener(gesture, sound.unblock);
setInterval(() => (tick(), draw()), 1000);
route();
draw();
follow();
