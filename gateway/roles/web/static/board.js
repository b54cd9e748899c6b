// The wall: open alerts, then live cases. A page at a time, so that its cost is the same at any load.
import { call, learn } from "./api.js";
import { fill, h, joined, sync } from "./dom.js";
import * as parts from "./parts.js";
import { countdown, hour } from "./time.js";
import { t, word } from "./words.js";

const PAGE = 100;
const UNITS_SHOWN = 3;

// A scrolling list with a footer that says what is out of sight: nobody scrolls a wall.
function pane(list, content, reload) {
  const scroller = h("div.scroller", { onscroll: footnote }, content);
  const [empty, footer] = [h("p.empty"), h("footer")];
  let [offset, total] = [0, 0];
  scroller.append(empty);
  new ResizeObserver(footnote).observe(scroller);

  function turn(to) {
    offset = to;
    scroller.scrollTop = 0;
    reload();
  }
  function footnote() {
    const edge = scroller.getBoundingClientRect().bottom;
    const rows = [...list.children];
    const cut = rows.findIndex((row) => row.getBoundingClientRect().bottom > edge + 8);
    const below = total - offset - (cut < 0 ? rows.length : cut);
    const button = (name, to) => h("button", { "data-focus": name, onclick: () => turn(to) }, t(name));
    fill(footer,
      h("b", below > 0 && t("below", below)),
      total > PAGE && h("span.quiet", t("range", offset + 1, offset + rows.length, total)),
      offset > 0 && button("previous", offset - PAGE),
      offset + PAGE < total && button("next", offset + PAGE),
    );
  }
  return {
    nodes: [scroller, footer],
    turn,
    query: () => ({ offset, limit: PAGE }),
    show(items, count, draw, nothing) {
      total = count;
      if (offset && !items.length) return turn(0);
      sync(list, items, draw);
      fill(empty, !total && nothing);
      footnote();
    },
  };
}

function caseRow(one) {
  const severities = Object.values(one.alerts);
  const worst = Object.keys(parts.SIGNS).find((severity) => severities.includes(severity));
  const next = one.deadlines.find((d) => !(d.deadline_id in one.alerts)) ?? one.deadlines[0];
  const colours = new Set(one.victims.map((victim) => victim.colour).filter(Boolean));
  const motive = parts.motive(one);
  return h("tr", { "data-severity": worst },
    h("th", { scope: "row" },
      h("div", worst && h("span.sign", { role: "img", "aria-label": t(`severity.${worst}`) },
        parts.SIGNS[worst]), parts.caseLink(one.territory, one.case_id)),
      h("div.quiet", joined(hour(one.opened).slice(0, 5), one.city)),
    ),
    h("td",
      h("div.badges", one.exercise ? parts.exerciseBadge() : parts.verdictBadge(one),
        [...colours].map(parts.colourBadge),
        one.state !== "open" && h("span.tag", t(`state.${one.state}`))),
      h("div.quiet", { title: motive }, motive),
    ),
    h("td",
      one.units.slice(0, UNITS_SHOWN).map((unit) => h("div", parts.unitLine(unit))),
      one.units.length > UNITS_SHOWN && h("div.quiet", t("more_units", one.units.length - UNITS_SHOWN)),
    ),
    h("td", next && [h("div", countdown(next.due)), h("div.quiet", word("owed", next.rule))]),
  );
}

export function boardPage(viewer) {
  const [alertList, caseList] = [h("ul.alerts"), h("tbody")];
  const [tally, caseCount] = [h("div.tally"), h("span.count")];
  const reload = () => page.update(viewer).catch(() => (page.behind = true));
  const search = h("input", {
    type: "search", maxlength: 200, placeholder: t("search"), "aria-label": t("search"),
    oninput: () => cases.turn(0),
  });
  const state = h("select", { "aria-label": t("show"), onchange: () => cases.turn(0) },
    ["open", "all"].map((value) => h("option", { value }, t(`show.${value}`))));
  const columns = ["case", "verdict", "units", "next_deadline"];
  const table = h("table.cases",
    h("thead", h("tr", columns.map((name) => h("th", { scope: "col" }, t(name))))), caseList);
  const alerts = pane(alertList, alertList, reload);
  const cases = pane(caseList, table, reload);
  let [asked, answered] = [0, 0];

  const page = {
    name: "board",
    node: h("div.board",
      h("section", h("header", h("h1", t("alerts")), tally), alerts.nodes),
      h("section", h("header", h("h1", t("live_cases"), caseCount), search, state), cases.nodes),
    ),
    async update(status) {
      const turn = ++asked;
      viewer = status;
      const [open, live] = await Promise.all([
        call("alerts", alerts.query()),
        call("cases", { ...cases.query(), q: search.value, state: state.value }),
      ]);
      await learn([...open.alerts, ...live.cases].map((one) => one.territory));
      if (turn < answered) return;
      answered = turn;
      fill(tally, Object.entries(status.counts.alerts).map(([severity, count]) =>
        h("span.pill", { "data-severity": count ? severity : "none" },
          parts.SIGNS[severity], " ", h("b", count), " ",
          t(`${count > 1 ? "severities" : "severity"}.${severity}`))));
      fill(caseCount, status.counts.cases);
      alerts.show(open.alerts, open.total, (one) => parts.alertCard(one, status), t("no_alert"));
      cases.show(live.cases, live.total, caseRow, t(search.value ? "no_match" : "no_case"));
    },
  };
  return page;
}
