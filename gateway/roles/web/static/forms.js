// Buttons and forms that send something, and that say so when it may not have left.
import { fill, h, named } from "./dom.js";
import { t } from "./words.js";

const failure = (error) => (error.status < 500 ? t("refused", error.message) : t("not_sent"));

// One click. The button stays spent until the gateway's answer draws it again.
export function sendButton(selector, text, attributes, send) {
  const problem = h("p.failure", { role: "alert" });
  async function onclick({ currentTarget: button, detail: clicks }) {
    if (button.ariaDisabled === "true" || clicks > 1) return;
    fill(problem);
    fill(button, t("sending")).ariaDisabled = "true";
    try {
      await send();
      fill(button, t("sent"));
    } catch (error) {
      fill(button, text).ariaDisabled = "false";
      fill(problem, failure(error));
    }
  }
  return [h(selector, { type: "button", ...attributes, onclick }, text), problem];
}

const BARE = { autocomplete: "off", maxlength: 200 };

export const input = (name, title, attributes = {}) =>
  h("label.field", h("span", title), h("input", { name, ...BARE, ...attributes }));

export const numberInput = (name, title, attributes = {}) =>
  input(name, title, { type: "number", step: "any", min: 0, ...attributes });

export const textArea = (name, title) =>
  h("label.field", h("span", title), h("textarea", { name, rows: 2, maxlength: 2000 }));

export const option = (name, value, text, attributes = {}) =>
  h("label.option", h("input", { type: "radio", name, value, ...attributes }), text);

export const tick = (name, text, value = "yes") => option(name, value, text, { type: "checkbox" });

export const group = (title, ...controls) =>
  controls.flat().some(Boolean) && h("fieldset", h("legend", title), controls);

// `options` are [value, text] pairs.
export const choice = (name, title, options, chosen) =>
  group(title, options.map(([value, text]) =>
    option(name, value, text, { required: "", checked: value === chosen ? "" : null })));

// A radio button cannot be cleared, so "not given" is one of them.
export const optionalChoice = (name, title, options) =>
  options.length > 0 && choice(name, title, [...options, ["", t("not_given")]], "");

// Fields that count only for some values of the field `name`.
export function when(name, applies, ...fields) {
  const node = h("fieldset.bare", fields);
  node.applies = (values) => applies(values.get(name) ?? "");
  return node;
}

let current; // The open dialog, and what keeps it up to date.

export const updateDialog = () => current?.update?.();
export const closeDialog = () => current?.dialog.close();

// `about` is {node, update}: what the user should have before their eyes, kept up to date.
export function openDialog(title, about, ...content) {
  const opener = document.activeElement.dataset.focus;
  const dialog = h("dialog", { "aria-labelledby": "dialog-title" },
    h("div.line", h("h2", { id: "dialog-title", tabindex: -1, autofocus: "" }, title),
      h("button", { onclick: () => dialog.close() }, t("close_dialog"))),
    about?.node,
    content,
  );
  dialog.addEventListener("close", () => {
    dialog.remove();
    if (current?.dialog !== dialog) return;
    current = undefined;
    // Its button may have been drawn again meanwhile.
    (named(opener ?? "") ?? document.querySelector("main")).focus({ preventScroll: true });
  });
  closeDialog();
  current = { dialog, update: about?.update };
  document.body.append(dialog);
  dialog.showModal();
  about?.update?.().catch(() => {}); // The main loop tries again, and raises the banner.
  return dialog;
}

// `send` gets what was filled in, trimmed, with nothing for a field that was left empty.
export function form(fields, verb, send) {
  const [problem, button] = [h("p.failure", { role: "alert" }), h("button.primary.big", verb)];
  const node = h("form.act", { onsubmit, oninput }, fields, h("div.submit", button, problem));
  function oninput() {
    for (const part of node.querySelectorAll("fieldset.bare")) {
      part.hidden = part.disabled = !part.applies(new FormData(node));
    }
  }
  async function onsubmit(event) {
    event.preventDefault();
    if (button.ariaDisabled === "true") return;
    const data = new FormData(node);
    const filled = [...data].map(([name, value]) => [name, value.trim()]).filter(([, value]) => value);
    fill(problem);
    fill(button, t("sending")).ariaDisabled = "true";
    try {
      await send(Object.fromEntries(filled), data);
      node.closest("dialog").close();
    } catch (error) {
      fill(button, verb).ariaDisabled = "false";
      fill(problem, failure(error));
    }
  }
  oninput();
  return node;
}
