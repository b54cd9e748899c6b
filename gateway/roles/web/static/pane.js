// A scrolling list with a footer that says what is out of sight: nobody scrolls a wall.
// A page at a time, so that its cost is the same at any load.
import { fill, h, sync } from "./dom.js";
import { t } from "./words.js";

const PAGE = 100;

// `rows` selects, in the list, one element for each item that the total counts.
export function pane({ title, list, content = list, rows = ":scope > *", reload }) {
  const [empty, footer] = [h("p.empty"), h("div.footnote")];
  const scroller = h("div.scroller", { onscroll: footnote, tabindex: 0, role: "group", "aria-label": title }, content, empty);
  let [offset, total] = [0, 0];
  new ResizeObserver(footnote).observe(scroller);

  function rewind(to = 0) {
    offset = to;
    scroller.scrollTop = 0;
  }
  function footnote() {
    const edge = scroller.getBoundingClientRect().bottom;
    const shown = [...list.querySelectorAll(rows)];
    const cut = shown.findIndex((row) => row.getBoundingClientRect().bottom > edge + 8);
    const below = total - offset - (cut < 0 ? shown.length : cut);
    const button = (name, to) =>
      h("button", { "data-focus": `${name} ${title}`, onclick: () => (rewind(to), reload()) }, t(name));
    fill(footer,
      below > 0 && h("b", t("below", below)),
      total > PAGE && h("span.quiet", t("range", offset + 1, offset + shown.length, total)),
      offset > 0 && button("previous", offset - PAGE),
      offset + PAGE < total && button("next", offset + PAGE),
    );
  }
  return {
    nodes: [scroller, footer],
    rewind,
    toTop() {
      scroller.scrollTop = 0;
      scroller.scrollIntoView({ block: "nearest" });
    },
    query: () => ({ offset, limit: PAGE }),
    show(items, count, draw, nothing) {
      total = count;
      if (offset && !items.length) return rewind(), reload();
      sync(list, items, draw);
      fill(empty, !total && nothing);
      footnote();
    },
  };
}
