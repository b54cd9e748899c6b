"""Writes the two Grafana dashboards: python ops/grafana/generate.py [FOLDER]"""

import json
import re
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]

SOURCE = {"type": "prometheus", "uid": "${datasource}"}
COLUMNS = 24
HTTP = "gateway_http_requests_total"
HERE = 'territory=~"$territory"'


def steps(base: str, *above: tuple[float, str]) -> Json:
    limits = [{"value": value, "color": colour} for value, colour in ((None, base), *above)]
    return {"mode": "absolute", "steps": limits}


PLAIN = steps("text")
BAD_IF_ANY = steps("green", (1, "red"))


def panel(kind: str, title: str, about: str, queries: dict[str, str], **defaults: Any) -> Json:
    """`queries` is by legend. Only a graph needs more than the last instant."""
    graph = kind == "timeseries"
    targets = [
        {
            "refId": chr(ord("A") + number),
            "datasource": SOURCE,
            "expr": expr,
            "legendFormat": legend,
            "range": graph,
            "instant": not graph,
        }
        for number, (legend, expr) in enumerate(queries.items())
    ]
    return {
        "type": kind,
        "title": title,
        "description": about,
        "datasource": SOURCE,
        "targets": targets,
        "fieldConfig": {"defaults": {"unit": "short", "min": 0} | defaults, "overrides": []},
    }


def stat(title: str, about: str, expr: str, colours: Json = PLAIN, **defaults: Any) -> Json:
    defaults = {"thresholds": colours, "decimals": 0, "noValue": "?"} | defaults
    options = {"reduceOptions": {"calcs": ["last"]}, "graphMode": "none", "textMode": "value"}
    return panel("stat", title, about, {"": expr}, **defaults) | {"options": options}


def bars(title: str, about: str, legend: str, expr: str, **defaults: Any) -> Json:
    defaults = {"thresholds": steps("blue"), "decimals": 0, "noValue": "0"} | defaults
    options = {
        "reduceOptions": {"calcs": ["last"]},
        "orientation": "horizontal",
        "displayMode": "basic",
    }
    # Without a display name, a lone bar is drawn with no label.
    name = re.sub(r"{{(\w+)}}", r"${__field.labels.\1}", legend)
    named = panel("bargauge", title, about, {legend: expr}, displayName=name, **defaults)
    return named | {"options": options}


def graph(title: str, about: str, queries: dict[str, str], unit: str = "short") -> Json:
    options = {"legend": {"showLegend": True, "placement": "bottom"}, "tooltip": {"mode": "multi"}}
    return panel("timeseries", title, about, queries, unit=unit) | {"options": options}


def per_minute(counter: str, by: str) -> dict[str, str]:
    return {f"{{{{{by}}}}}": f"60 * sum by ({by}) (rate(gateway_{counter}[$__rate_interval]))"}


def quantile(share: float, name: str, window: str, selector: str = "") -> str:
    buckets = f"gateway_{name}_seconds_bucket{{{selector}}}".removesuffix("{}")
    return f"histogram_quantile({share}, sum by (le) (rate({buckets}[{window}])))"


def delay(title: str, english: str, name: str) -> Json:
    about = f"Sur l'heure écoulée, parmi ceux qui ont eu lieu. {english}, over the last hour."
    queries = {
        "médiane": quantile(0.5, name, "1h", HERE),
        "90 %": quantile(0.9, name, "1h", HERE),
    }
    return graph(title, about, queries, "s")


def total(counter: str, by: str = "", selector: str = HERE) -> str:
    """increase() misses what came before the first scrape, so a young counter counts whole."""
    series = f"gateway_{counter}_total{{{selector}}}".removesuffix("{}")
    young = f"({series} and on (instance) time() - gateway_start_time_seconds < $__range_s)"
    increase = f"increase({series}[$__range])"
    return f"sum by ({by}) ({young} > {increase} or {increase})"


# With no process left the query must say so, rather than return nothing.
WATCHING = stat(
    "Passerelle",
    "En panne : passer au téléphone. Whether every case is being delivered and watched.",
    "(sum(gateway_partitions_owned - gateway_partitions_stalled)"
    " >= bool max(gateway_partitions_expected))"
    " * min(gateway_log_up)"
    " * (max(gateway_waiting_seconds) < bool 10)"
    " * (time() - min(gateway_last_sounding_timestamp_seconds) < bool 60)"
    " or vector(0)",
    steps("red", (1, "green")),
    mappings=[{"type": "value", "options": {"0": {"text": "En panne"}, "1": {"text": "Active"}}}],
)

ROOM = [
    [
        WATCHING,
        stat(
            "Alertes critiques en cours",
            "Acquittées comprises. Critical alerts that stand, acknowledged or not.",
            f'sum(gateway_alerts_open{{{HERE}, severity="critical"}})',
            BAD_IF_ANY,
        ),
        stat(
            "Avertissements en cours",
            "Acquittés compris. Warnings that stand, acknowledged or not.",
            f'sum(gateway_alerts_open{{{HERE}, severity="warning"}})',
            steps("green", (1, "orange")),
        ),
        stat(
            "Dossiers suivis",
            "Clos ou non, jusqu'à leur expiration. Cases held until they expire, closed or not.",
            f"sum(gateway_cases_open{{{HERE}}})",
        ),
        stat(
            "Départs demandés",
            "Sur la période. Departures that the gateway requested in the period.",
            total("departure_requests"),
        ),
    ],
    [
        bars(
            "Alertes en cours, par règle",
            "Les dossiers sont sur le tableau de la passerelle. Alerts that stand, by rule.",
            "{{rule}}",
            f"sort_desc(sum by (rule) (gateway_alerts_open{{{HERE}}}) > 0)",
        ),
        bars(
            "Alertes émises, par règle",
            "Sur la période. Alerts raised in the period, by rule.",
            "{{rule}}",
            f"sort_desc({total('alerts_raised', 'rule')} > 0)",
        ),
        bars(
            "Verdicts",
            "Un appel compte à chaque réévaluation. A call counts each time it is assessed anew.",
            "{{verdict}}",
            total("verdicts", "verdict"),
        ),
    ],
    [
        delay("De l'appel au départ", "Call to departure", "call_to_departure"),
        delay("De l'appel au transfert", "Call to transfer", "call_to_transfer"),
    ],
    [
        delay("De l'arrivée au bilan", "Arrival to bilan", "arrival_to_bilan"),
        delay("Du bilan à la régulation", "Bilan to regulation", "bilan_to_regulation"),
    ],
    [
        bars(
            "Dernier message reçu il y a",
            "Par partenaire. How long each partner has been silent.",
            "{{partner}}",
            f"partner:gateway_silence_seconds:min and on (partner) gateway_partner_info{{{HERE}}}",
            unit="s",
            thresholds=steps("green", (1800, "red")),
        ),
        bars(
            "Fins d'alerte, par motif",
            "Sur la période. Alerts cleared in the period, by reason.",
            "{{reason}}",
            total("alerts_cleared", "reason"),
        ),
    ],
]

PLATFORM = [
    [
        WATCHING,
        stat(
            "Processus arrêtés",
            "Scraped processes that do not answer.",
            'sum(1 - up{job="gateway"})',
            BAD_IF_ANY,
        ),
        stat(
            "Contrôles en échec",
            "Checks of /readyz that fail: log, rules, web, hub.",
            "sum(1 - gateway_ready)",
            BAD_IF_ANY,
        ),
        stat(
            "Messages rejetés",
            "Messages rejected in the period: `gateway rejected list`.",
            total("rejected", selector=""),
            BAD_IF_ANY,
        ),
        stat(
            "Erreurs de règle",
            "Rules that threw in the period. The events were delivered.",
            total("rule_failures", selector=""),
            BAD_IF_ANY,
        ),
    ],
    [
        graph("Reçus par minute", "Events accepted.", per_minute("events_total", "partner")),
        graph("Remis par minute", "Events delivered.", per_minute("deliveries_total", "partner")),
        graph("Rejets par minute", "Messages rejected.", per_minute("rejected_total", "reason")),
        graph(
            "Requêtes par minute",
            "HTTP answers.",
            {
                "toutes": f"60 * sum(rate({HTTP}[$__rate_interval])) or vector(0)",
                "erreurs": f'60 * sum(rate({HTTP}{{status=~"[45].."}}[$__rate_interval]))'
                " or vector(0)",
            },
        ),
    ],
    [
        graph(
            "Délai de remise",
            "Delivery latency, from the input topic to the commit.",
            {
                "médiane": quantile(0.5, "delivery_latency", "5m"),
                "99 %": quantile(0.99, "delivery_latency", "5m"),
            },
            "s",
        ),
        graph(
            "Retard des alertes",
            "Timer lateness, from the instant an alert is due to its commit.",
            {"99 %": quantile(0.99, "timer_lateness", "1h")},
            "s",
        ),
        graph(
            "Messages en attente",
            "Lag: records that each role has yet to read.",
            {"{{stage}}": "stage:gateway_lag_records:max"},
        ),
    ],
    [
        graph(
            "Partitions",
            "Partitions that each process owns. Together they must reach the expected count.",
            {
                "{{instance}}": "gateway_partitions_owned",
                "attendues": "max(gateway_partitions_expected)",
                "bloquées": "sum(gateway_partitions_stalled)",
            },
        ),
        graph(
            "Durée moyenne d'une reprise",
            "Mean time to restore a partition, since the process started.",
            {
                "{{instance}}": "gateway_restore_duration_seconds_sum"
                " / (gateway_restore_duration_seconds_count > 0)"
            },
            "s",
        ),
        graph(
            "Doublons écartés par minute",
            "Repeated events that were dropped.",
            per_minute("duplicates_total", "partner"),
        ),
    ],
    [
        graph(
            "Processeur",
            "CPU, as a share of one core.",
            {"{{instance}}": 'rate(process_cpu_seconds_total{job="gateway"}[$__rate_interval])'},
            "percentunit",
        ),
        graph(
            "Mémoire",
            "Resident memory.",
            {"{{instance}}": 'process_resident_memory_bytes{job="gateway"}'},
            "bytes",
        ),
        bars(
            "Protocoles en service",
            "Processes on each pack. A territory listed twice has workers that disagree.",
            "{{territory}} : {{pack}} {{version}}",
            "count by (territory, pack, version) (gateway_pack_info)",
        ),
    ],
]

DATASOURCE = {"name": "datasource", "label": "Source", "type": "datasource", "query": "prometheus"}
TERRITORY = {
    "name": "territory",
    "label": "Territoire",
    "type": "query",
    "datasource": SOURCE,
    "query": "label_values(gateway_pack_info, territory)",
    "refresh": 2,
    "multi": True,
    "includeAll": True,
    "allValue": ".*",
    "current": {"text": "All", "value": "$__all"},
}


def dashboard(uid: str, title: str, rows: list[list[Json]], *variables: Json) -> Json:
    panels: list[Json] = []
    top = 0
    for row in rows:
        height = 4 if row[0]["type"] == "stat" else 8
        edges = [COLUMNS * number // len(row) for number in range(len(row) + 1)]
        for one, left, right in zip(row, edges, edges[1:], strict=False):
            place = {"x": left, "y": top, "w": right - left, "h": height}
            panels.append({"id": len(panels) + 1, "gridPos": place} | one)
        top += height
    return {
        "uid": uid,
        "title": title,
        "tags": ["cta-crra"],
        "schemaVersion": 39,
        "editable": False,
        "graphTooltip": 1,
        "refresh": "10s",
        "time": {"from": "now-3h", "to": "now"},
        "links": [{"type": "dashboards", "title": "CTA-CRRA", "tags": ["cta-crra"]}],
        "templating": {"list": [DATASOURCE, *variables]},
        "panels": panels,
    }


DASHBOARDS = {
    "call-room": dashboard("gateway-call-room", "CTA-CRRA : salle", ROOM, TERRITORY),
    "platform": dashboard("gateway-platform", "CTA-CRRA : plateforme", PLATFORM),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("dashboards")
    for name, content in DASHBOARDS.items():
        written = json.dumps(content, indent=2, ensure_ascii=False) + "\n"
        (folder / f"{name}.json").write_text(written, encoding="utf-8")
