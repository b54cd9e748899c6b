// Everything that the board says is in words/: French, then English. {0} is an argument.
import { own } from "./dom.js";
import acts from "./words/acts.js";
import board from "./words/board.js";
import events from "./words/events.js";
import triage from "./words/triage.js";

export const WORDS = { ...board, ...events, ...acts, ...triage };

export let language = "fr";

export function setLanguage(chosen) {
  language = document.documentElement.lang = chosen === "en" ? "en" : "fr";
}

const find = (key) => own(WORDS, key)?.[language === "fr" ? 0 : 1];

export const knows = (key) => Boolean(find(key));

export const t = (key, ...values) => (find(key) ?? key).replace(/\{(\d)\}/g, (_, n) => values[n]);

// A value from an event. One that this release does not know is shown as it came.
export const word = (kind, value) => value && (find(`${kind}.${value}`) ?? value);
