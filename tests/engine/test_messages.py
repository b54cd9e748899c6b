"""Each room is told what it can do itself."""

import re

import pytest

from gateway.cases.replay import replay
from gateway.config import Config
from gateway.packs import load_pack
from tests.engine.driving import told
from tests.support.scenarios import SCENARIOS
from tests.support.stories import ARREST, event, of_type

_FRENCH = "joignez|joindre|appelez|rappeler|relancez|téléphonez|demandez|transmettre"
_REACH = f"({_FRENCH}|reach|call|chase|phone|ring|ask) [^.]*"
ITSELF = {
    "for_cta": re.compile(_REACH + r"\bCTA", re.IGNORECASE),
    "for_crra": re.compile(_REACH + r"(CRRA|régulat|regulat)", re.IGNORECASE),
}


def test_no_room_is_told_to_reach_itself_in_any_scenario():
    alerts = [
        alert
        for pack, example in SCENARIOS
        for alert in of_type(replay(example.story(), Config(), load_pack(pack)), "alert.raised")
    ]
    assert any(ITSELF["for_crra"].search(alert.for_cta["fr"]) for alert in alerts)
    for alert in alerts:
        assert alert.owner
        for room, pattern in ITSELF.items():
            assert getattr(alert, room).keys() == {"fr", "en"}
            for text in getattr(alert, room).values():
                assert "{" not in text
                assert not pattern.search(text.rpartition(". ")[2]), (alert.rule, room)


@pytest.mark.parametrize(("caller", "called"), [("cta", "crra"), ("crra", "cta")])
def test_a_conference_belongs_to_the_side_that_is_called(caller, called):
    alert = of_type(told([event("transfer.started", source=caller)]), "alert.raised")[0]
    assert (alert.rule, alert.owner) == ("transfer_unanswered", called)
    assert getattr(alert, f"for_{called}")["fr"].endswith("Décrochez maintenant.")
    assert "Gardez l'appelant en ligne" in getattr(alert, f"for_{caller}")["fr"]


def test_a_late_bilan_says_whether_the_unit_has_left():
    def message(*later):
        story = [event("unit.status", unit="{delay}", status="02"), *later]
        return next(
            a for a in of_type(told(story), "alert.raised") if a.rule == "bilan_late"
        ).message

    assert message().startswith("{delay} est sur les lieux depuis 15 min sans bilan.")
    gone = event("unit.status", 600, unit="{delay}", status="05")
    assert message(gone).startswith("{delay} a quitté les lieux sans bilan.")


def test_a_request_carries_the_regulators_delay_and_no_old_ground():
    story = [
        event("call.received", **ARREST),
        event("departure.triggered", 20, units=["VSAV1"]),
        event("unit.status", 600, unit="VSAV1", status="02"),
        event("unit.status", 900, unit="VSAV1", status="07"),
        event(
            "regulation.decided",
            2000,
            source="crra",
            decision="send_sis",
            nature="carence",
            arrive_within=3600,
        ),
    ]
    first, second = of_type(told(story), "departure.requested")
    assert ("cardiac_arrest" in first.grounds, first.arrive_within) == (True, None)
    assert (second.grounds, second.nature, second.arrive_within) == ((), "carence", 3600)
