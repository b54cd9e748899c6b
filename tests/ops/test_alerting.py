"""The alerting rules, their tests, their runbook entries, and where they are sent."""

import re

import pytest

from gateway import data
from gateway.packs import load_pack
from tests.ops.helpers import (
    ALERTMANAGER,
    ALERTS,
    OPS,
    ROOT,
    RULES,
    alertmanager,
    load,
    prometheus,
    run,
    webhook,
)
from tests.support.site import Site, live
from tests.support.waiting import until, wait_until

PACKS = [folder.name for folder in data.PROTOCOLS.iterdir()]
CASES = sorted(OPS.glob("prometheus/tests/*.yml"))
CHECKS = [
    check
    for path in CASES
    for case in load(path)["tests"]
    for check in case.get("alert_rule_test", [])
]
ENTRIES = dict(
    re.findall(r"(?ms)^### (\w+)\n(.*?)(?=^#|\Z)", (ROOT / "docs/runbook.md").read_text())
)


def test_promtool_accepts_the_configuration_and_the_rules():
    run("promtool", "check", "config", "--lint-fatal", OPS / "prometheus" / "prometheus.yml")


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_promtool_cases(path):
    run("promtool", "test", "rules", path)


@pytest.mark.parametrize("name", ALERTS)
def test_an_alert_has_a_firing_case_a_quiet_case_and_a_runbook_entry(name):
    outcomes = {bool(check["exp_alerts"]) for check in CHECKS if check["alertname"] == name}
    assert outcomes == {True, False}
    assert "**FR**" in ENTRIES[name]
    assert "**EN**" in ENTRIES[name]
    annotations = ALERTS[name]["annotations"]
    assert annotations["runbook"] == f"docs/runbook.md#{name.lower()}"
    assert annotations["summary"] != annotations["summary_fr"]


def test_no_case_or_entry_outlives_its_alert():
    """promtool passes a quiet case whose alert does not exist."""
    assert {check["alertname"] for check in CHECKS} == ENTRIES.keys() == ALERTS.keys()


def test_each_shipped_rule_has_exactly_one_alert():
    selectors = (re.findall(r'rule=~?"(.*?)"', rule["expr"]) for rule in RULES)
    named = [name for found in selectors for names in found for name in names.split("|")]
    shipped = {name for pack in PACKS for name in load_pack(pack).rules}
    assert sorted(named) == sorted(shipped)


@pytest.mark.parametrize(
    ("labels", "receivers"),
    [
        ("audience=cta rule=departure_missing", "cta"),
        ("audience=crra rule=refusal_invalid", "crra"),
        ("audience=cta+crra rule=transfer_missing", "cta,crra"),
        ("audience=cta+crra+ops", "cta-outage,crra-outage,ops"),
        ("audience=crra+ops", "crra-outage,ops"),
        ("audience=ops rule=bilan_late", "ops"),
        ("audience=watchdog", "watchdog"),
        ("alertname=SomebodyElses", "ops"),
    ],
)
def test_routes(labels, receivers):
    found = run(
        "amtool", "config", "routes", "test", f"--config.file={ALERTMANAGER}", *labels.split()
    )
    assert found.splitlines()[0] == receivers


async def test_a_missed_transfer_ends_as_a_webhook_call_to_both_rooms(tmp_path):
    site = Site(tmp_path, settings="timers.grace_seconds = 0")
    with site.serving("ingest", "rules") as served, webhook() as (url, calls):
        target = served.logged("monitoring is served")["url"]
        async with site.connected():
            await site.send(live("call.received", ago=130, case_id="63-0001", place="home"))
        # Raised before the first scrape: the hard case, as the counter is never seen at 0.
        await until(lambda: served.metric("gateway_alerts_raised_total"), "the breach")
        with alertmanager(tmp_path, url) as manager, prometheus(tmp_path, target, manager):
            wait_until(lambda: len({path for path, _ in calls}) >= 3, "three webhook calls")

    assert {(path, alert["labels"]["alertname"]) for path, alert in calls} == {
        ("/cta", "TransferMissing"),
        ("/crra", "TransferMissing"),
        ("/watchdog", "DeadMansSwitch"),
    }
    alert = dict(calls)["/crra"]
    assert alert["labels"]["severity"] == "critical"
    assert alert["annotations"]["summary_fr"].startswith("Un appel n'a pas été transféré")
    assert "63-0001" not in str(calls)
