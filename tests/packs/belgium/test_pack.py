"""What the pack holds, against the manual's own table of contents."""

import pytest

from gateway.cases.replay import check_example
from gateway.engine.policy import Pack
from gateway.engine.triage import Answers, Reading, assess
from gateway.packs import find_pack, load_pack
from gateway.packs.coverage import unexercised
from gateway.packs.loader import read_examples
from gateway.packs.source import read_source

MISSING = ["006", "007", "025", "027", "028", "031", "039"]
# The manual also puts these at a more severe level, which wins. docs/belgium.md lists them.
OUTRANKED = {
    "001.trapped_conscious",
    "001.injured_child",
    "011.young_with_infection",
    "015.repeated_in_known_epilepsy",
    "023.respiratory_distress",
    "023.noisy_breathing",
}


@pytest.fixture(scope="module")
def examples():
    return read_examples(read_source(find_pack("be-112")))


def answers_of(example):
    return Answers().updated(example.story()[0])


def test_every_example_passes(pack, examples):
    failures = {e.name: found for e in examples if (found := check_example(e, pack))}
    assert failures == {}


def test_every_entry_has_an_example(pack, examples):
    assert unexercised(pack, examples) == []


def test_each_criterion_has_an_example_at_its_own_level(pack, examples):
    shown = set()
    for example in (e for e in examples if e.call and e.level and e.resources):
        reading = Reading(pack, answers_of(example))
        rows = [row for row in pack.rows_for(reading.code) if row.criterion.level == example.level]
        shown |= {row.name for row in rows if reading.meets(row.when)}
    assert pack.rows.keys() - shown == OUTRANKED


def test_there_are_forty_protocols_each_with_keywords(pack):
    assert list(pack.protocols) == [f"{number:03}" for number in range(1, 41)]
    assert all(protocol.keywords for protocol in pack.protocols.values())


def test_seven_have_no_table_and_haemorrhage_has_four(pack):
    counts = {n: len(p.tables) for n, p in pack.protocols.items() if len(p.tables) != 1}
    assert counts == dict.fromkeys(MISSING, 0) | {"017": 4}


@pytest.mark.parametrize("code", MISSING)
def test_a_missing_table_is_announced_and_no_level_is_invented(triage, code):
    result = triage(code, "speaks no_other_sign", pain=0)
    assert (result.verdict, result.level, result.resources) == ("reflex", None, ("ambulance",))
    assert result.grounds == ("ungraded",)
    assert f"protocole {code}" in result.notes[0] and "manque" in result.notes[0]

    serious = triage(code, "chest_indrawing")
    assert (serious.level, serious.notes[0]) == (1, result.notes[0])


def test_a_table_that_is_there_is_not_announced_as_missing(triage):
    assert not any("manque" in note for note in triage("011").notes)


def test_it_has_the_rules_for_all_packs_and_no_french_one(pack):
    assert set(pack.rules) == {
        "departure_missing",
        "unit_not_departed",
        "bilan_late",
        "status_out_of_sequence",
        "call_missing",
        "mass_casualty",
        "unit_not_replaced",
        "resource_missing",
        "help_not_arrived",
        "request_refused",
        "call_undecided",
        "transport_overdue",
        "hospital_wait",
    }


def test_it_has_the_national_places(pack):
    assert pack.places == load_pack("fr-national").places


def test_it_survives_being_stored(pack, examples):
    stored = Pack.model_validate_json(pack.to_json())
    assert (stored, stored.digest) == (pack, pack.digest)
    for answers in [answers_of(e) for e in examples if e.call][::10]:
        assert assess(stored, answers).published() == assess(pack, answers).published()
