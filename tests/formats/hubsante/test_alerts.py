"""Hub traffic through the rules."""

import pytest

from gateway.cases.replay import replay
from gateway.events import parse_event
from gateway.formats import hubsante
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import FIRE, HUB_ONLY, PLAIN, SAMU, at, wrap

ACK = wrap(s.reference(f"{FIRE}_1"), SAMU, "10:00:07", kind="Ack")
MISSION = {
    "DECLENCHE": "10:00:30",
    "DEPART": "10:02",
    "ARRIVEE": "10:09",
    "BILAN": "10:15",
    "TRANSP": "10:35",
    "DESTIN": "10:50",
    "RET-BASE": "11:05",
}


def intervention(skipped=(), **envelope):
    yield wrap(s.case(where="L02.01.00", motive="M01.02", risks=["R04"]), **envelope)
    for number, (status, clock) in enumerate(MISSION.items(), 2):
        if status not in skipped:
            vehicle = s.vehicle(status, clock, availability=status == "RET-BASE")
            yield wrap(s.snapshot(vehicle), sent=clock, number=number, **envelope)


def configured(config, events):
    history = hubsante.History()
    for event in events:
        history.note(event)
    return history.configure(config)


def said(messages, config=HUB_ONLY, protocol=None):
    reader = hubsante.Reader(config)
    events = [event for one in messages for event in reader.read(one)]
    config = configured(config, events)
    events.sort(key=lambda event: event.time)
    return [entry.event for entry in replay(events, config, protocol) if entry.side is None]


def alerts(*arguments, **options):
    return [event.rule for event in said(*arguments, **options) if event.type == "alert.raised"]


@pytest.mark.parametrize("protocol", ["fr-national", "sdis43", "sdis63", "sdis91"])
@pytest.mark.parametrize("config", [HUB_ONLY, PLAIN], ids=["configured", "unconfigured"])
@pytest.mark.parametrize("skipped", [(), ("DEPART", "TRANSP")])
def test_an_ordinary_hub_only_intervention_raises_no_alert(protocol, config, skipped):
    assert alerts([*intervention(skipped), ACK], config, protocol) == []


def test_what_is_really_missing_does_raise_one():
    assert alerts(intervention()) == ["transfer_unanswered"]
    assert alerts([*intervention(), wrap(s.error(f"{FIRE}_1"), "fr.health.hub")]) == [
        "transfer_unanswered"
    ]
    assert alerts([*intervention(["BILAN"]), ACK]) == ["bilan_late"]
    assert alerts([*intervention(MISSION), ACK]) == ["departure_missing", "help_not_arrived"]


def test_an_exercise_gets_no_verdict_and_no_alert():
    assert said(intervention(MISSION, status="Exercise")) == []


def test_a_vague_or_unknown_code_leaves_the_verdict_open():
    verdict = said([s.case(what="C11.06.00", where="L01.01.01", motive="M17.03", count="0")])[0]
    assert (verdict.verdict, verdict.ignored) == ("undetermined", ("m17.03",))


def test_a_history_with_other_events_keeps_its_rules():
    closed = {
        "id": "1",
        "type": "case.closed",
        "case_id": "x",
        "source": "cta",
        "time": at("10:00"),
    }
    events = [*hubsante.read(s.case(), PLAIN, None), parse_event(closed)]
    assert configured(PLAIN, events) is PLAIN
