"""Labels, unread values, linked calls and remembered verdicts."""

import json
import random
from dataclasses import astuple, replace

import pytest

from gateway.engine.policy import Pack
from gateway.engine.triage import Answers, assess, combine, verdicts
from gateway.packs import find_pack, load_pack, shipped_packs
from gateway.packs.loader import build_pack
from gateway.packs.source import read_source
from tests.support.stories import event

ARREST = {"speaks": False, "breathes": False}
WELL = {"place": "home", "findings": {"speaks": True}}
SCRATCH = {
    "code": "033",
    "age": 30,
    "measures": {"pain": 0},
    "findings": {"speaks": True, "superficial_wound": True, "no_other_sign": True},
}


def answers_after(pack, *calls):
    answers = Answers()
    for fields in calls:
        answers = answers.updated(event("call.updated", **fields), pack)
    return answers


def verdict(name, *calls):
    pack = load_pack(name)
    return assess(pack, answers_after(pack, *calls))


def unread(*paths):
    return {"unread": dict.fromkeys(paths, "peut-être")}


def random_answers(pack, rng):
    names = [*pack.vital_signs, "choking", *rng.sample(sorted(pack.findings), 4)]
    return Answers(
        rng.choice([None, *pack.places]),
        tuple(name for name in pack.complaints if rng.random() < 0.08),
        {name: rng.random() < 0.6 for name in sorted(names) if rng.random() < 0.5},
        {name: rng.choice([0, 3, 39]) for name in pack.measures if rng.random() < 0.1},
        tuple(name for name in pack.grounds if rng.random() < 0.01),
        rng.choice([None, rng.choice([None, *pack.codes, *pack.protocols])]),
        rng.choice([None, 0.5, 7, 40]),
        rng.choice([None, None, 1, 12]),
    )


@pytest.mark.parametrize(
    ("name", "written", "clean"),
    [
        ("fr-national", {"place": "VOIE  PUBLIQUE"}, {"place": "public_road"}),
        ("fr-national", {"place": "Etablissement recevant du public"}, {"place": "erp"}),
        ("fr-national", {"place": "vp"}, {"place": "public_road"}),
        ("be-112", {"place": "Public-Road"}, {"place": "public_road"}),
        ("sdis63", {"complaints": ["Brulure"]}, {"complaints": ["burn"]}),
        ("sdis43", {"grounds": ["Noyé"]}, {"grounds": ["drowning"]}),
        ("fr-national", {"findings": {"Parle": False, "respire": False}}, {"findings": ARREST}),
        ("sdis91", {"code": "PPM ARRET CARDIO RESPIRATOIRE"}, {"code": "AAA0"}),
        ("be-112", {"code": "douleur thoracique"}, {"code": "011"}),
        ("be-112", {"measures": {"Pouls": 30}}, {"measures": {"pulse": 30}}),
    ],
)
def test_a_label_or_a_keyword_reads_as_its_name(name, written, clean):
    expected = astuple(verdict(name, clean))
    assert astuple(verdict(name, written)) == expected
    without_pack = Answers().updated(event("call.received", **written))
    assert astuple(assess(load_pack(name), without_pack)) == expected


def test_a_word_with_two_meanings_has_none(write_pack):
    pack = load_pack(str(write_pack("places: {erp: {keywords: [rue, Domicile]}}")))
    assert assess(pack, Answers("rue")).ignored == ("rue",)
    assert pack.spell("places", "domicile") == "home"
    assert load_pack("be-112").spell_code("inconscient") is None


def test_spellings_of_one_finding_replace_each_other_and_never_outvote_its_name():
    assert not verdict("sdis43", {"findings": ARREST}, {"findings": {"respire": True}}).grounds
    result = verdict("sdis43", {"findings": ARREST | {"parle": True}})
    assert (result.grounds[0], result.ignored) == ("cardiac_arrest", ("parle",))


def test_a_pack_that_the_first_release_stored_reads_names_only():
    stored = json.loads(load_pack("fr-national").to_json())
    answers = Answers("voie publique")
    assert assess(Pack.model_validate(stored), answers).verdict == "reflex"
    del stored["reads_labels"]
    assert assess(Pack.model_validate(stored), answers).ignored == ("voie publique",)


def test_an_unread_path_is_ignored_until_it_is_given():
    first = WELL | {"unread": {"age": "vieux", "location.latitude": "nord", "time": ""}}
    result = verdict("fr-national", first)
    assert (result.verdict, result.ignored) == ("regulate", ("age", "location.latitude"))
    assert verdict("fr-national", first, {"age": 80}).ignored == ("location.latitude",)


@pytest.mark.parametrize("name", ["fr-national", "be-112"])
@pytest.mark.parametrize("path", ["findings.breathes", "findings.Respire", "findings"])
def test_an_unread_finding_takes_no_ground_away_and_is_asked_again(name, path):
    before, after = (verdict(name, {"findings": ARREST}, then) for then in ({}, unread(path)))
    assert (after.grounds, after.advice) == (before.grounds, before.advice)
    assert "breathes" in after.ask


def test_nor_does_an_unread_item_of_a_list():
    update = {"grounds": ["crush"], **unread("grounds.1")}
    assert verdict("sdis43", {"grounds": ["hanging"]}, update).grounds == ("crush", "hanging")


@pytest.mark.parametrize("finding", ["choking", "operator_doubt", "breathes", "speaks"])
def test_an_unread_finding_that_could_be_a_ground_leaves_the_call_open(finding):
    result = verdict("fr-national", WELL, unread(f"findings.{finding}"))
    assert result.verdict == "undetermined" and finding in result.ask


def test_one_that_could_not_changes_nothing():
    assert verdict("fr-national", WELL | unread("findings.reacts_to_pain")).verdict == "regulate"


def test_an_earlier_answer_no_longer_reassures():
    sheltered = {"place": "erp", "findings": {"speaks": True, "protected_zone": True}}
    assert verdict("fr-national", sheltered).verdict == "regulate"
    assert verdict("fr-national", sheltered, unread("findings.protected_zone")).verdict == "reflex"


@pytest.mark.parametrize(
    "doubt",
    [
        *map(unread, ("findings.open_fracture", "measures.pulse", "age", "grounds.0")),
        {"measures": {"glasgow": 150}},
        {"measures": {"pain": -1}},
    ],
)
def test_nobody_is_referred_on_an_unread_or_implausible_answer(doubt):
    assert verdict("be-112", SCRATCH).verdict == "refer"
    result = verdict("be-112", SCRATCH, doubt)
    assert result.verdict != "refer" and result.ask and result.ignored


def test_an_implausible_measure_keeps_the_earlier_level():
    result = verdict("be-112", {"measures": {"glasgow": 6}}, {"measures": {"glasgow": 60}})
    assert (result.level, result.ignored) == (1, ("measures.glasgow",))


def test_unread_paths_do_not_add_up_without_end():
    floods = (unread(*(f"findings.a{n}-{k}" for k in range(500))) for n in range(5))
    result = verdict("fr-national", WELL | unread("findings.choking"), *floods)
    assert (len(result.ignored), result.ask) == (200, ("choking",))


@pytest.mark.parametrize(
    ("more", "nobody"),
    [
        ({}, True),
        ({"findings": {"speaks": True}}, True),
        ({"findings": {"obeys_commands": False}}, False),
        ({"victims": 5}, False),
        ({"rescue": True}, False),
        (unread("rescue"), False),
        (unread("findings.breathes"), False),
    ],
)
def test_nobody_to_rescue(more, nobody):
    result = verdict("fr-national", {"place": "public_road", "rescue": False}, more)
    assert (result.verdict, result.nobody_to_rescue) == ("reflex", nobody)


@pytest.mark.parametrize("name", shipped_packs())
def test_a_linked_call_takes_no_ground_away(name):
    pack, rng = load_pack(name), random.Random(13)
    for _ in range(250):
        calls = [random_answers(pack, rng) for _ in range(rng.choice([2, 3]))]
        together = assess(pack, combine(pack, calls))
        for alone in (assess(pack, call) for call in calls):
            assert set(alone.grounds) - {"ungraded"} <= set(together.grounds), calls
            if alone.verdict == "reflex":
                assert together.verdict == "reflex", calls
                assert not alone.level or together.level <= alone.level


@pytest.mark.parametrize("name", ["sdis91", "be-112"])
def test_linked_calls_add_up_and_the_gravest_gives_the_advice(name):
    pack = load_pack(name)
    arrest, well = Answers(findings=ARREST), Answers(findings={"speaks": True})
    halves = [Answers(findings={key: False}) for key in ARREST]
    for calls in ([arrest, well], [well, arrest], halves):
        assert assess(pack, combine(pack, calls)).advice == assess(pack, arrest).advice


def test_a_linked_call_without_rescue_false_outranks_it():
    pack, fire = load_pack("sdis63"), Answers("public_road", rescue=False)
    assert assess(pack, combine(pack, [fire, fire])).nobody_to_rescue
    assert not assess(pack, combine(pack, [Answers(), fire])).nobody_to_rescue


def test_an_answer_is_not_assumed():
    assert verdict("fr-national", WELL).assumed == ("breathes",)
    assert verdict("fr-national", WELL, {"findings": {"breathes": True}}).assumed == ()
    assert "assumed" in verdict("fr-national", WELL).published()


def test_a_remembered_verdict_is_the_one_that_would_be_worked_out(monkeypatch):
    rng = random.Random(18)
    calls = []
    for name in shipped_packs() * 15:
        answers = random_answers(load_pack(name), rng)
        changes = [{"age": age} for age in (None, 0.5, 1, 2, 7, 8, 13, 14, 41, 42)]
        changes += {"victims": 5}, {"rescue": False}
        packs = load_pack(name), load_pack("sdis63")
        calls += [(pack, replace(answers, **change)) for pack in packs for change in changes]
    monkeypatch.setattr(verdicts, "MOST_REMEMBERED", 50)
    remembered = [astuple(assess(*call)) for call in calls]
    assert assess(*calls[0]) is assess(*calls[0])
    assert len(verdicts._remembered) <= 50
    for call, result in zip(calls, remembered, strict=True):
        verdicts._remembered.clear()
        assert astuple(assess(*call)) == result


@pytest.mark.parametrize("name", shipped_packs())
def test_a_shipped_pack_loads_to_what_a_full_check_gives(name):
    assert load_pack(name).digest == build_pack(read_source(find_pack(name))).digest
