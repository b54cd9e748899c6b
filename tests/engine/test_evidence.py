"""A rule is off where its evidence cannot be sent, and says so."""

from gateway.config import Config
from gateway.engine.evidence import Why, rules_off
from gateway.events import Side
from tests.engine.driving import policy, raised, told
from tests.support.stories import ARREST, event

EXPORT = ["call.received", "departure.triggered", "unit.status"]


def site(cta=None, crra=None, **territory):
    partners = {"cta": {"side": "cta"} | (cta or {}), "crra": {"side": "crra"} | (crra or {})}
    return Config(partners=partners, territories={"default": territory})


def off(config):
    return {one.rule: one for one in rules_off(policy(config=config))}


def story(*statuses):
    sent = [event("call.received", **ARREST), event("departure.triggered", 20, units=["VSAV1"])]
    return sent + [event("unit.status", at, unit="VSAV1", status=code) for at, code in statuses]


def test_nothing_is_off_between_partners_that_can_send_everything():
    assert off(Config()) == {}


def test_an_export_with_only_arrivals_is_judged_on_what_it_holds():
    config = site({"sends": EXPORT, "statuses": ["02", "07"]}, {"sends": []})
    assert raised(told(story((1900, "02"), (4000, "07")), config=config)) == [
        ("help_not_arrived", 1800)
    ]
    reasons = off(config)
    on = policy().pack.rules.keys() - reasons.keys()
    assert on == {
        *("departure_missing", "resource_missing", "help_not_arrived", "call_missing"),
    }
    assert str(reasons["unit_not_departed"]) == (
        "unit_not_departed is not measurable: it needs status 01 from the CTA"
    )
    assert reasons["refusal_invalid"].missing == ("victim.outcome",)


def test_a_release_proves_nothing_where_an_arrival_or_a_cancellation_cannot_be_sent():
    diverted = story((100, "01"), (200, "07"))
    for limit in ({"statuses": ["01", "07"]}, {"sends": EXPORT}):
        said = told(diverted, config=site(limit))
        assert "unit_not_replaced" not in dict(raised(said))
        assert [one.type for one in said].count("departure.requested") == 1
    assert "unit_not_replaced" in dict(raised(told(diverted)))


def test_a_rule_can_be_off_for_one_side_alone():
    one = off(site(crra={"rules_off": ["transfer_unanswered"]}))["transfer_unanswered"]
    assert (one.why, one.side, one.partly) == (Why.RULES_OFF, Side.CRRA, True)


def test_a_rule_written_as_data_can_be_turned_off_for_a_partner():
    config = site({"rules_off": ["hospital_wait"]})
    assert list(off(config)) == ["hospital_wait"]
    assert "hospital_wait" not in dict(raised(told(story((900, "06")), config=config)))


def test_destinations_are_compared_only_among_the_territorys_hospitals():
    config = site(hospitals=[{"name": "CHU Estaing", "also": ["Estaing"]}, "CH Riom"])

    def against(decided, reached):
        decision = event(
            "regulation.decided", source="crra", decision="transport", destination=decided
        )
        outcome = event("victim.outcome", 60, unit="V", outcome="transported", destination=reached)
        return "outcome_against_decision" in dict(raised(told([decision, outcome], config=config)))

    assert against("CHU Estaing", "ch riom")
    assert not against("CHU Estaing", "ESTAING")
    assert not against("CHU Estaing", "Clinique des Cèdres")
