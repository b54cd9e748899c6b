// Elements are built, never parsed from strings, so that a caller's text can only be text.

export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  if (attributes?.constructor !== Object) return fill(node, attributes, children);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value != null) node.setAttribute(name, value);
  }
  return fill(node, children);
}

export const present = (child) => child || child === 0;

export const named = (name, within = document) => within.querySelector(`[data-focus="${CSS.escape(name)}"]`);

// A control with a `data-focus` name keeps the keyboard's focus when it is drawn again.
// If it has gone, the focus stays near, but on no other button: a second Enter must do nothing.
function keepingFocus(within, change) {
  const name = within.contains(document.activeElement) && document.activeElement.dataset.focus;
  change();
  if (name && !within.contains(document.activeElement)) {
    (named(name, within) ?? within.closest("[tabindex]"))?.focus({ preventScroll: true });
  }
}

export function fill(node, ...children) {
  keepingFocus(node, () => node.replaceChildren(...children.flat(Infinity).filter(present)));
  return node;
}

const drawn = new WeakMap();

// Only the items that changed are drawn again.
export function sync(list, items, draw) {
  const before = drawn.get(list) ?? new Map();
  const after = new Map();
  for (const item of items) {
    const content = JSON.stringify(item);
    after.set(content, before.get(content) ?? draw(item));
  }
  drawn.set(list, after);
  keepingFocus(list, () => {
    for (const [content, node] of before) if (!after.has(content)) node.remove();
    let next = list.firstChild;
    for (const node of after.values()) {
      if (node === next) next = node.nextSibling;
      else list.insertBefore(node, next);
    }
  });
}

const SETTLE_MS = 600;

// A button that has just appeared or moved takes no click: it was aimed at what stood there before.
export function steadily(within, change) {
  const places = () => [...within.querySelectorAll("button[data-focus]")]
    .map((node) => [node.dataset.focus, { node, top: node.getBoundingClientRect().top }]);
  const before = new Map(places());
  change();
  for (const [name, { node, top }] of places()) {
    if (Math.abs(top - before.get(name)?.top) < 8) continue;
    node.classList.add("settling");
    setTimeout(() => node.classList.remove("settling"), SETTLE_MS);
  }
}

// Keys may be a partner's text, such as "constructor".
export const own = (table, key) => (table && Object.hasOwn(table, key) ? table[key] : undefined);

export const joined = (...parts) => parts.flat().filter(present).join(" · ");

export function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return groups;
}
