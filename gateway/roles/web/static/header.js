// What stands around every page: the header, the banner and the notices.
import { may, me, vocabularies } from "./api.js";
import { fill, h, joined, sync } from "./dom.js";
import { noticeRow, notices } from "./notices.js";
import { signOut } from "./sign-in.js";
import * as sound from "./sound.js";
import { hour, now } from "./time.js";
import { language, t, word } from "./words.js";

const [top, banner, noticeList] = ["top", "banner", "notices"].map((id) => document.getElementById(id));
const logo = h("img", { src: "static/icon.svg", alt: "" });
const clock = h("time.clock");
let shown; // What they say now.

export function drawFrame(view) {
  const { page, troubles, heardAt } = view;
  const watching = Boolean(me && may("watch"));
  const [critical, ringing] = watching ? [me.counts.own.critical, me.counts.ringing] : [0, 0];
  clock.textContent = me ? hour(now()) : "";
  sync(noticeList, (watching ? notices() : []).map((notice) => ({ ...notice, language })),
    (notice) => noticeRow(notice, () => drawFrame(view)));
  const state = JSON.stringify([troubles, critical, ringing, sound.state(), language, page]);
  if (state === shown) return;
  shown = state;
  document.title = `${troubles.length ? "⚠ " : ""}${critical + ringing ? `(${critical + ringing}) ` : ""}${t("title")}`;
  document.body.classList.toggle("stale", troubles.length > 0);
  fill(banner, troubles.map((name, index) => h("p", { "data-trouble": name },
    h("strong", "⚠ ", word("trouble", name)),
    " ",
    name === "link_down" && heardAt && t("frozen_since", hour(heardAt)),
    index === troubles.length - 1 && h("span", t(name === "signed_out" ? "sign_in_again" : "do_not_rely")),
  )));

  const link = (name, href, ...more) =>
    h("a", { href, "data-focus": name, "aria-current": page === name ? "page" : null }, t(name), more);
  const button = (name, onclick, text, more) => h("button", { "data-focus": name, onclick, ...more }, text);
  const heard = sound.state();
  const leave = ({ currentTarget }) => signOut().catch(() => fill(currentTarget, t("not_signed_out")));
  fill(top,
    h("div.brand", logo, h("div",
      h("strong", me ? joined(t(`side.${me.side}`), me.territory !== "default" && me.territory) : t("title")),
      me && h("span.quiet", joined(me.name, word("role", me.role), vocabularies.get(me.territory)?.protocol)),
    )),
    watching && h("nav",
      link("board", "#",
        critical > 0 && h("span.pill", { "data-severity": "critical" }, "▲ ", critical),
        ringing > 0 && h("span.pill", { "data-severity": "warning" }, "♪ ", ringing)),
      link("triage", "#triage"),
    ),
    h("div.tools",
      watching && button("sound", () => sound.toggle(heard).then(() => drawFrame(view)), t(`sound.${heard}`),
        { "data-sound": heard }),
      button("language", view.switchLanguage, language === "fr" ? "English" : "Français"),
      me && button("sign_out", leave, t("sign_out")),
    ),
    watching && h("span.link", { "data-live": !troubles.length }, t(troubles.length ? "not_live" : "live")),
    clock,
  );
}
