"""Links through ingest and rules, on both logs."""

from gateway.config import load_config
from gateway.log.records import JournalEntry
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.roles.test_service import QUICK, gateway
from tests.support.site import Site, live
from tests.support.stories import ARREST, of_type
from tests.support.waiting import until

ROLES = [ingest.run, rules.run]


async def test_two_own_numbers_are_suggested_linked_and_kept_through_a_restart(tmp_path, bootstrap):
    partners = """
        partners.cta = {side = "cta", own_numbers = true}
        partners.crra = {side = "crra", own_numbers = true, format = "avro"}
    """
    site, call = Site(tmp_path, bootstrap, QUICK + partners), {"caller": "0639980001", **ARREST}
    async with site.connected():
        async with running(site.config, ROLES):
            await site.send(
                live("call.received", ago=90, case_id="18-1", **call),
                live("departure.triggered", ago=80, case_id="18-1", units=["VSAV1"]),
                live("call.received", ago=70, case_id="15-7", source="crra", **call),
            )
            [suggestion] = await site.expect("crra", "link.suggested")
            [alert] = await site.expect(None, "alert.raised")
            assert (alert.case_id, alert.rule) == ("15-7", "departure_missing")
            pair = suggestion.model_dump(include={"case_id", "other_case_id", "other_partner"})
            await site.send(live("case.linked", source="crra", **pair))
            [cleared] = await site.expect("cta", "alert.cleared")
            assert (cleared.case_id, cleared.reason) == ("18-1", "withdrawn")

        async with running(site.config, ROLES):
            sent = live("unit.status", case_id="18-1", unit="VSAV1", status="01")
            await site.send(sent)
            [status] = await site.expect("crra", "unit.status")
    assert (status.case_id, status.aliases, status.id) == ("15-7", ("18-1",), sent["id"])


async def test_a_backlog_is_delivered_once_and_in_order(tmp_path, bootstrap):
    """Behind a backlog, a batch is judged while the one before is being committed."""
    site = Site(tmp_path, bootstrap, QUICK)
    sent = [live("unit.status", case_id=f"c{n % 40}", unit="V", status="03") for n in range(1500)]
    async with site.connected():
        await site.send(*sent)
        async with running(site.config, ROLES):
            await site.expect("crra", "unit.status")
        async with running(site.config, ROLES):
            await site.send(last := live("call.received"))
            await site.expect("crra", "call.received")
        got = [event.id for event in await site.received("crra") if event.source == "cta"]
    assert got == [one["id"] for one in (*sent, last)]


async def test_a_territory_moves_to_another_partition_with_its_cases(tmp_path, kafka):
    async with gateway(tmp_path, kafka) as site:
        await site.send(live("call.received", ago=70, **ARREST))
        [alert] = await site.expect(None, "alert.raised")
    moved = load_config(site.file, territories={"default": {"partition": 1}})
    async with site.connected(), running(moved, ROLES):
        await site.send(live("departure.triggered", units=["V"]))
        [cleared] = await site.expect(None, "alert.cleared")
    assert cleared.alert_id == alert.alert_id


async def test_input_older_than_a_case_requests_nothing_and_is_counted(tmp_path, bootstrap):
    site = Site(tmp_path, bootstrap, QUICK + "retention.case_hours = 0.0000001")
    async with site.connected():
        await site.send(live("call.received", ago=500, **ARREST))
        async with running(site.config, ROLES) as context:
            await site.expect("crra", "call.received")

            async def expired():
                state = {r.key: r.value for r in await site.records(site.topics.state)}
                return not [key for key, value in state.items() if value and key[:4] == b"case"]

            await until(expired)
            count = context.registry.get_sample_value
            await until(lambda: count("gateway_stale_events_total", {"partner": "cta"}) == 1)
        journal = [JournalEntry.from_record(r) for r in await site.records(site.topics.journal)]
    assert of_type(journal, "departure.requested") + of_type(journal, "alert.raised") == []
