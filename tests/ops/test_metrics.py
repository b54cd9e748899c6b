"""What the metrics promise, on the running service."""

from contextlib import asynccontextmanager
from dataclasses import replace

import httpx
import pytest

from gateway.engine.rules import RULES
from gateway.log import LogError
from gateway.log.embedded.store import Store
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.ops.helpers import run, series, value
from tests.roles.web.harness import NEIGHBOURS
from tests.support.site import Site, live
from tests.support.stories import ARREST
from tests.support.waiting import until

QUICK = "timers.grace_seconds = 0\ntimers.heartbeat_seconds = 0.2\n"


@pytest.fixture
async def site(tmp_path):
    async with Site(tmp_path, settings=QUICK).connected() as connected:
        yield connected


@asynccontextmanager
async def service(site):
    async with running(site.config, [ingest.run, rules.run]) as context:
        await until(lambda: value(context, "gateway_partitions_owned"), "a partition")
        await until(lambda: value(context, "gateway_ready", check="log"), "a sounding")
        yield context


async def reaches(context, expected, name, **labels):
    await until(lambda: value(context, name, **labels) == expected, f"{name} to be {expected}")


async def test_one_case_gives_each_figure_and_promtool_accepts_them(site):
    async with service(site) as context:
        await site.send(
            live("call.received", ago=1000, **ARREST),
            live("departure.triggered", ago=960, units=["VSAV1"]),
            live("transfer.started", ago=930, mode="information"),
            live("unit.status", ago=900, unit="VSAV1", status="01"),
            live("unit.status", ago=600, unit="VSAV1", status="02"),
            bilan := live("bilan.sent", ago=200, unit="VSAV1"),
            bilan,
            live("bilan.acknowledged", ago=100, source="crra"),
            live("call.received", case_id="drill", exercise=True, **ARREST),
        )
        await reaches(context, 7, "gateway_delivery_latency_seconds_count")
        await reaches(context, 1, "gateway_exercise_events_total")
        await reaches(context, 1, "gateway_duplicates_total", partner="cta")
        assert value(context, "gateway_events_total", partner="cta") == 6
        assert value(context, "gateway_verdicts_total", verdict="reflex") == 1
        assert value(context, "gateway_departure_requests_total") == 1
        delays = {
            "call_to_departure": 40,
            "call_to_transfer": 70,
            "arrival_to_bilan": 400,
            "bilan_to_regulation": 100,
        }
        for name, seconds in delays.items():
            assert value(context, f"gateway_{name}_seconds_count") == 1
            assert round(value(context, f"gateway_{name}_seconds_sum")) == seconds
        async with httpx.AsyncClient() as client:
            page = await client.get(context.addresses["monitoring"] + "/metrics")
    run("promtool", "check", "metrics", input=page.text)


async def test_no_series_appears_after_start_up_whatever_a_partner_sends(site):
    async with service(site) as context:
        await until(lambda: len(context.metrics.ready) == 3, "every check")
        at_start = series(context).keys()
        for odd in (f"odd{number}" for number in range(20)):
            await site.send(
                live("call.received", ago=500, case_id=odd, grounds=[odd], findings={odd: True}),
                live("bilan.sent", ago=1000, case_id=odd, unit=odd, victim=odd),
                live("call.received", case_id=odd, source=odd),
                live(odd),
                odd.encode(),
                partner="cta",
            )
        await reaches(context, 40, "gateway_rejected_total", partner="cta")
        await reaches(context, 20, "gateway_alerts_raised_total", rule="regulation_late")
        assert series(context).keys() == at_start


async def test_an_aborted_transaction_counts_nothing(site, monkeypatch):
    commit, failures = Store.commit, []

    def failing(store, owner, messages, position):
        if any(message.topic == site.topics.state for message in messages):
            failures.append(owner)
            raise LogError("the disk is full")
        return commit(store, owner, messages, position)

    counted = {
        "gateway_events_total": 1,
        "gateway_verdicts_total": 1,
        "gateway_departure_requests_total": 1,
        "gateway_delivery_latency_seconds_count": 1,
        "gateway_duplicates_total": 1,
        "gateway_alerts_raised_total": 2,
        "gateway_timer_lateness_seconds_count": 2,
        "gateway_deliveries_total": 8,
        "gateway_alerts_open": 2,
        "gateway_cases_open": 1,
    }
    async with service(site) as context:
        with monkeypatch.context() as patch:
            patch.setattr(Store, "commit", failing)
            await site.send(call := live("call.received", ago=121, **ARREST), call)
            await until(lambda: len(failures) >= 3, "three aborted transactions")
            assert {name: value(context, name) for name in counted} == dict.fromkeys(counted, 0)
        await reaches(context, 2, "gateway_alerts_open")
        assert {name: value(context, name) for name in counted} == counted


async def test_a_rejection_counts_once_however_often_its_write_fails(site, monkeypatch):
    commit, failures = Store.commit, []

    def failing_thrice(store, owner, messages, position):
        if any(message.topic == site.topics.rejected for message in messages) and len(failures) < 3:
            failures.append(owner)
            raise LogError("the disk is full")
        return commit(store, owner, messages, position)

    monkeypatch.setattr(Store, "commit", failing_thrice)
    async with service(site) as context:
        await site.send(b"{", partner="cta")
        await site.expect("cta", "event.rejected")
        assert (len(failures), value(context, "gateway_rejected_total")) == (3, 1)


async def test_gauges_survive_a_restart_and_counters_do_not_replay(site):
    heard = "gateway_partner_last_seen_timestamp_seconds"
    async with service(site) as context:
        await site.send(live("call.received", ago=121, **ARREST))
        await reaches(context, 2, "gateway_alerts_open")
        last_seen = value(context, heard, partner="cta")
    async with service(site) as context:
        assert value(context, "gateway_alerts_open") == 2
        assert value(context, "gateway_cases_open") == 1
        assert value(context, heard, partner="cta") == last_seen > 0
        assert value(context, heard, partner="crra") == 0
        assert value(context, "gateway_alerts_raised_total") == 0
        assert value(context, "gateway_events_total") == 0
        await site.send(live("departure.triggered", units=["VSAV1"]))
        await reaches(context, 0, "gateway_alerts_open", rule="departure_missing")
        assert value(context, "gateway_alerts_cleared_total", reason="met_late") == 1


async def test_gauges_add_up_as_partitions_move_between_two_workers(tmp_path, kafka):
    settings = QUICK + NEIGHBOURS.replace("south = {}", "south = {partition = 1}")
    site, cases = Site(tmp_path, kafka, settings), 20

    def told(type, number, ago=0):
        source = "cta-south" if number % 2 else "cta"
        return live(
            type, ago, case_id=f"c{number}", source=source, place="home", findings={"speaks": True}
        )

    def total(name, *contexts):
        return sum(value(context, name) for context in contexts)

    async with site.connected(), service(site) as first:
        await site.send(*(told("call.received", n, 500) for n in range(cases)))
        await reaches(first, cases, "gateway_alerts_open", rule="transfer_missing")
        assert value(first, "gateway_partitions_expected") == 2
        async with service(site) as second:
            await until(
                lambda: [total("gateway_partitions_owned", c) for c in (first, second)] == [1, 1]
            )
            assert 0 < value(second, "gateway_alerts_open") < cases
            assert total("gateway_alerts_open", first, second) == cases
            assert total("gateway_cases_open", first, second) == cases
            await site.send(*(told("transfer.started", n) for n in range(5)))
            await until(lambda: total("gateway_alerts_open", first, second) == cases - 5)
            assert total("gateway_alerts_raised_total", first, second) == cases
        await reaches(first, 2, "gateway_partitions_owned")
        assert value(first, "gateway_alerts_open", rule="transfer_missing") == cases - 5
        assert value(first, "gateway_cases_open") == cases


async def test_lag_shows_the_role_that_is_not_running(site):
    async with running(site.config, [ingest.run]) as context:
        await site.send(*(live("call.received", case_id=f"c{n}") for n in range(3)))
        await reaches(context, 3, "gateway_lag_records", stage="rules")
        await reaches(context, 0, "gateway_lag_records", stage="ingest")
        assert value(context, "gateway_partitions_owned") == 0
        assert value(context, "gateway_partitions_expected") == 1


async def test_a_log_that_stops_answering_shows_until_it_is_back(site, monkeypatch):
    async def unreachable(*_, **__):
        raise LogError("no answer")

    async with service(site) as context:
        with monkeypatch.context() as patch:
            patch.setattr(context.log, "end_offsets", unreachable)
            await reaches(context, 0, "gateway_log_up")
            assert value(context, "gateway_ready", check="log") == 0
        await reaches(context, 1, "gateway_log_up")


async def test_a_rule_that_throws_and_a_clock_ahead_are_counted(site, monkeypatch):
    broken = replace(RULES["transfer_missing"], check=lambda *_: 1 / 0)
    monkeypatch.setitem(RULES, "transfer_missing", broken)
    async with service(site) as context:
        await site.send(live("call.received", ago=-3600))
        await reaches(context, 1, "gateway_rule_failures_total", rule="transfer_missing")
        assert value(context, "gateway_future_events_total", partner="cta") == 1


async def test_a_partner_that_only_listens_is_never_called_silent(tmp_path):
    partners = 'partners.cta.side = "cta"\npartners.screen = {side = "crra", sends = []}'
    async with running(Site(tmp_path, settings=partners).config, []) as context:
        heard = [dict(labels) for name, labels in series(context) if "last_seen" in name]
    assert heard == [{"partner": "cta"}]
