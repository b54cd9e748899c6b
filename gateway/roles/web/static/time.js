// The gateway's clock and the territory's zone, whatever this screen's own are.
import { h } from "./dom.js";
import { t } from "./words.js";

let offset = Date.now() - performance.now();
let zone, hours, days;

export const now = () => performance.now() + offset;

export function setClock(time, timeZone) {
  const measured = Date.parse(time) - performance.now();
  // A slow answer understates the time, so small steps backwards are ignored.
  if (!zone || measured > offset || measured < offset - 2000) offset = measured;
  if (timeZone === zone) return;
  zone = timeZone;
  hours = new Intl.DateTimeFormat("fr-FR", { timeZone, timeStyle: "medium" });
  days = new Intl.DateTimeFormat("fr-FR", { timeZone, dateStyle: "short" });
}

export const hour = (time) => hours.format(new Date(time));
export const minute = (time) => hour(time).slice(0, 5);
export const day = (time) => days.format(new Date(time));
export const moment = (time) => (day(time) === day(now()) ? "" : `${day(time)} `) + hour(time);

export function span(milliseconds) {
  const seconds = Math.round(Math.abs(milliseconds) / 1000);
  const [minutes, two] = [Math.floor(seconds / 60), (n) => String(n % 60).padStart(2, "0")];
  if (seconds < 60) return `${seconds} s`;
  if (minutes < 60) return `${minutes} min ${two(seconds)}`;
  return `${Math.floor(minutes / 60)} h ${two(minutes)}`;
}

// A delay that somebody chose: "30 min", not "30 min 00".
export const delay = (seconds) => span(1000 * seconds).replace(/ 00$/, "");

// The instant at which a day, as 2026-12-21, begins in the territory.
export function midnight(date, daysLater = 0) {
  const utc = Date.parse(date) + daysLater * 86_400_000;
  const ahead = (at) => Date.parse(`${day(at).split("/").reverse().join("-")}T${hour(at)}Z`) - at;
  return new Date(utc - ahead(utc - ahead(utc))).toISOString();
}

function refresh(node) {
  const left = node.dataset.at - now();
  let text = span(left);
  if (node.classList.contains("countdown")) {
    const state = left < 0 ? "late" : left < 30_000 ? "soon" : "ahead";
    if (node.dataset.state !== state) node.dataset.state = state;
    text = t(left < 0 ? "late_by" : "due_in", text);
  }
  if (node.textContent !== text) node.textContent = text;
  return node;
}

export const elapsed = (time) => refresh(h("span.elapsed", { "data-at": Date.parse(time) }));
export const countdown = (time) => refresh(h("span.countdown", { "data-at": Date.parse(time) }));
export const tick = () => document.querySelectorAll("[data-at]").forEach(refresh);
