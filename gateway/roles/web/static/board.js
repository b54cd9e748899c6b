// The wall: the room's own alerts, what waits for it, and the live cases.
import { actButton } from "./acts.js";
import { alertGroup, byCase } from "./alerts.js";
import { call, learn, may, me } from "./api.js";
import { fill, h, joined, steadily } from "./dom.js";
import { pane } from "./pane.js";
import * as parts from "./parts.js";
import { inContext, waitingRow } from "./queue.js";
import { countdown, day, minute, now } from "./time.js";
import { t } from "./words.js";

const UNITS_SHOWN = 3;
const SEVERITIES = Object.keys(parts.SIGNS);

// The worst breach, then the next deadline that can still be met.
function deadlines(one, broken) {
  const rank = (id) => SEVERITIES.indexOf(one.alerts[id]);
  const [worst] = Object.keys(one.alerts).sort((a, b) => rank(a) - rank(b));
  const late = one.deadlines.find(({ deadline_id }) => deadline_id === worst);
  const next = one.deadlines.find(({ deadline_id }) => !Object.hasOwn(one.alerts, deadline_id));
  const rule = late?.rule ?? broken.get(worst);
  return { breach: worst && { severity: one.alerts[worst], rule, due: late?.due }, next };
}

function caseRow({ one, breach, next }) {
  const colours = new Set(one.victims.map((victim) => victim.colour).filter(Boolean));
  const motive = parts.motive(one);
  const onScene = one.units.filter(({ status, replaced }) => status === "02" && !replaced);
  const where = joined(day(one.opened) !== day(now()) && day(one.opened), minute(one.opened), parts.place(one));
  return h("tr", { "data-severity": breach?.severity },
    h("th", { scope: "row" },
      h("div", parts.caseLink(one)),
      one.aliases.length > 0 && h("div.quiet.what", "= ", parts.number(one.aliases[0]),
        one.aliases.length > 1 && ` +${one.aliases.length - 1}`),
      h("div.quiet", { title: where }, where),
    ),
    h("td",
      h("div.badges", parts.verdictBadge(one), [...colours].map(parts.colourBadge),
        one.state !== "open" && h("span.tag", t(`state.${one.state}`))),
      h("div.quiet", { title: motive }, motive),
    ),
    h("td", h("div.crew",
      h("div", one.units.slice(0, UNITS_SHOWN).map((unit) => h("div", parts.unitLine(unit))),
        one.units.length > UNITS_SHOWN && h("div.quiet", t("more_units", one.units.length - UNITS_SHOWN))),
      onScene.length > 0 && actButton("bilan.sent", one, {}, "button.small", t("bilan")),
    )),
    h("td",
      breach && h("div.breach", parts.severitySign(breach.severity),
        h("b", breach.rule ? parts.breach(one.territory, breach.rule) : t(`severity.${breach.severity}`))),
      breach?.due && h("div", countdown(breach.due)),
      next && (breach
        ? h("div.quiet", countdown(next.due), " ", parts.owed(one.territory, next.rule))
        : [h("div", countdown(next.due)), h("div.quiet", parts.owed(one.territory, next.rule))]),
    ),
  );
}

// One list of alerts. Those that are not the room's work now are folded under the others.
function alertList(title, filter, reload, folded) {
  const list = pane({ title, list: h("ul.alerts"), rows: ".alert", reload });
  const summary = h("summary");
  const fold = folded && h("details.fold", { ontoggle: reload, hidden: "" }, summary, h("div", list.nodes));
  let known = new Set();
  return {
    nodes: fold || list.nodes,
    rewind: list.rewind,
    read: () => call("alerts", { order: "room", ...filter, ...list.query() }),
    show({ alerts, total }) {
      // One may have come as another went, which no count shows.
      const first = alerts[0]?.raised;
      if (!fold && first?.severity === "critical" && !known.has(first.id)) list.toTop();
      known = new Set(alerts.map(({ raised }) => raised.id));
      if (!fold || fold.open) list.show(byCase(alerts), total, alertGroup, t("no_alert"));
      if (!fold) return;
      fold.hidden = !total;
      fill(summary, title, h("span.count", total), total > 0 && parts.severityBadge(alerts[0].raised.severity));
    },
  };
}

export function boardPage() {
  const reload = () => page.update().catch(() => (page.behind = true));
  const [tally, queueCount, caseCount, caseList] = [h("div.tally"), h("span.count"), h("span.count"), h("tbody")];
  const lists = [
    alertList(t("our_alerts"), { own: true, shelved: false }, reload),
    alertList(t("shelved_alerts"), { own: true, shelved: true }, reload, true),
    alertList(t(`other_alerts.${me.side}`), { own: false }, reload, true),
  ];
  const queue = pane({ title: t("queue"), list: h("ul.queue"), reload });
  const columns = ["case", "verdict", "units", "deadlines"].map((name) => h("th", { scope: "col" }, t(name)));
  const table = h("table.cases", h("thead", h("tr", columns)), caseList);
  const cases = pane({ title: t("live_cases"), list: caseList, content: table, reload });
  const anew = () => (cases.rewind(), reload());
  let typing;
  const search = h("input", {
    type: "search", maxlength: 200, placeholder: t("search"), "aria-label": t("search"),
    oninput: () => (clearTimeout(typing), (typing = setTimeout(anew, 200))),
  });
  const state = h("select", { "aria-label": t("show"), onchange: anew },
    ["open", "all"].map((value) => h("option", { value }, t(`show.${value}`))));
  let [asked, answered] = [0, 0];

  const page = {
    name: "board",
    node: h("div.board",
      h("h1.unseen", t("board")),
      h("section.own", h("header", h("h2", t("our_alerts")), tally), lists.map(({ nodes }) => nodes)),
      h("section.inbox", h("header", h("h2", t("queue"), queueCount)), queue.nodes),
      h("section.live", h("header", h("h2", t("live_cases"), caseCount), may("read") && search, state), cases.nodes),
    ),
    // Whatever was being read, what is new and urgent comes into sight.
    news(tune) {
      (tune === "alert" ? lists[0] : queue).rewind();
    },
    async update() {
      const turn = ++asked;
      const q = search.value.trim();
      const [waiting, live, ...open] = await Promise.all([
        call("queue", queue.query()),
        call("cases", { ...cases.query(), q, state: q ? "all" : state.value }),
        ...lists.map((list) => list.read()),
      ]);
      const alerts = open.flatMap((found) => found.alerts);
      await learn([...alerts, ...waiting.items, ...live.cases].map((one) => one.territory));
      if (turn < answered) return;
      answered = turn;
      const broken = new Map(alerts.map(({ raised }) => [raised.alert_id, raised.rule]));
      state.disabled = Boolean(q);
      fill(tally, SEVERITIES.filter((severity) => me.counts.own[severity]).map((severity) =>
        h("span.pill", { "data-severity": severity }, parts.severitySign(severity), t("to_acknowledge", me.counts.own[severity]))));
      fill(queueCount, waiting.total);
      fill(caseCount, me.counts.cases);
      steadily(page.node, () => {
        lists.forEach((list, index) => list.show(open[index]));
        queue.show(inContext(waiting.items), waiting.total, waitingRow, t("no_waiting"));
        cases.show(live.cases.map((one) => ({ one, ...deadlines(one, broken) })), live.total, caseRow,
          t(q ? "no_match" : "no_case"));
      });
    },
  };
  return page;
}
