import random
from dataclasses import replace

import pytest

from gateway.engine.triage import Answers, assess
from tests.support.stories import event

WOUND = "speaks superficial_wound no_other_sign"


def test_no_speech_and_no_breathing_is_level_1_with_any_code_or_none(pack, triage):
    for code in (None, "999", *pack.protocols):
        result = triage(code, "-speaks -breathes")
        assert (result.level, result.grounds[0]) == (1, "cardiac_arrest")
        assert {"ambulance", "smur"} <= set(result.resources)


@pytest.mark.parametrize("code", [11, 11.0, "11", "011", " 0011 "])
def test_a_protocol_number_reads_in_any_spelling(pack, code):
    call = event("call.received", code=code, findings={"palpitations": True})
    result = assess(pack, Answers().updated(call))
    assert (result.grounds, result.ignored) == (("011.palpitations",), ())


@pytest.mark.parametrize("code", ["41", "0", "110", "AAA0"])
def test_an_unknown_number_is_ignored_and_asked_again(triage, code):
    result = triage(code, "speaks no_other_sign", pain=0)
    assert (result.verdict, result.ignored, result.ask) == ("undetermined", (code,), ("code",))


def test_the_most_severe_criterion_wins_and_explains_itself(triage):
    result = triage("011", "anxiety cough palpitations")
    assert (result.level, result.resources) == (1, ("ambulance", "smur"))
    assert result.grounds == ("011.palpitations", "011.cough", "011.anxiety")
    assert result.facts[:2] == ("code=011", "palpitations=true")
    assert result.references == ("Manuel, protocole 011",)


def test_a_criterion_can_be_stated_by_its_name(triage):
    result = triage(grounds=("cardiac_arrest", "011.cough"))
    assert (result.level, result.ignored) == (1, ())
    assert result.facts == ("grounds=cardiac_arrest", "grounds=011.cough")


def test_level_6_is_referred_once_all_else_is_ruled_out(triage):
    result = triage("033", WOUND, age=30, pain=0)
    assert (result.verdict, result.level, result.grounds, result.ask) == ("refer", 6, (), ())
    assert result.notify == result.referred_to == result.resources == ("general_practitioner",)


@pytest.mark.parametrize(
    ("signs", "numbers", "asked"),
    [
        ("superficial_wound no_other_sign", {"age": 30, "pain": 0}, "speaks"),
        ("speaks superficial_wound", {"age": 30, "pain": 0}, "open_fracture"),
        (WOUND, {"pain": 0}, "age"),
        (WOUND, {"age": 30}, "pain"),
    ],
)
def test_a_missing_answer_never_gives_level_6(triage, signs, numbers, asked):
    result = triage("033", signs, **numbers)
    assert (result.verdict, result.level, result.notify) == ("undetermined", None, ())
    assert asked in result.ask


@pytest.mark.parametrize(
    ("sign", "grounds", "fact"),
    [
        ("convulsions", (), "convulsions=true"),
        ("inconscient", (), "inconscient=true"),
        ("", ("drowning",), "grounds=drowning"),
    ],
)
def test_a_sign_that_the_table_does_not_read_is_not_referred(triage, sign, grounds, fact):
    result = triage("033", f"{WOUND} {sign}", age=30, pain=0, grounds=grounds)
    assert (result.grounds, result.resources) == (("ungraded",), ("ambulance",))
    assert fact in result.facts


def test_mere_context_does_not_stop_a_referral(triage):
    assert triage("033", f"{WOUND} male doctor_on_scene", age=30, pain=0).level == 6


def test_an_evident_death_is_level_6_with_an_ambulance(triage):
    result = triage("003", "decapitated")
    assert (result.verdict, result.level, result.grounds) == ("reflex", 6, ("003.decapitated",))
    assert result.resources == ("ambulance", "general_practitioner")
    assert result.ask[:2] == ("speaks", "breathes")


def test_an_ambulance_leaves_when_no_sign_is_left_to_look_for(triage):
    assert triage("014", "speaks").verdict == "undetermined"
    result = triage("014", "speaks no_other_sign")
    assert (result.verdict, result.level, result.resources) == ("reflex", None, ("ambulance",))
    assert result.ask == ("age", "volts", "pain")


def test_questions_come_vital_first_then_by_severity(triage):
    order = ["speaks", "gasping", "pallor", "ejected", "high_energy_crash", "minor_injury"]
    result = triage("001")
    assert [name for name in result.ask if name in order] == order
    assert result.vitals_open


def test_only_what_could_raise_the_level_is_asked(triage):
    ask = triage("001", "speaks high_energy_crash").ask
    assert {"gasping", "ejected"} <= set(ask)
    assert {"can_free_self", "age", "pallor", "minor_injury"}.isdisjoint(ask)
    assert triage("001", "speaks ejected").ask == ()


def test_the_origin_of_a_haemorrhage_is_asked_before_its_table(triage):
    assert "nosebleed" in triage("017").ask
    assert "anticoagulant" not in triage("017").ask
    assert "anticoagulant" in triage("017", "nosebleed").ask
    assert triage("017", "vomited_blood_twice").grounds == ("017.digestive.vomited_blood_twice",)


@pytest.mark.parametrize(
    ("code", "signs", "name", "levels"),
    [
        ("033", "minor_injury", "age", {0: 2, 13.9: 2, 14: 5}),
        ("004", "facial_droop", "age", {65: 3, 65.5: 4, None: 4}),
        ("011", "", "age", {34.9: 5, 35: None}),
        ("011", "smoker male", "age", {35: None, 35.5: 2}),
        ("011", "smoker -male", "age", {40: None, 40.5: 2}),
        ("015", "", "age", {4.9: 2, 5: 4, 13.9: 4, 14: None}),
        ("015", "first_seizure", "age", {13.9: 4, 14: 1, None: 4}),
        ("019", "brief_unconsciousness", "age", {74.9: 5, 75: 4, None: 5}),
        ("035", "", "age", {0.24: 4, 0.25: None}),
        ("036", "nausea", "age", {14.9: 3, 15: 5, 75: 5, 75.5: 3}),
        (None, "short_of_breath", "age", {13.9: 2, 14: 4}),
        (None, "", "pain", {0: None, 1: 5, 2: 4, 3: 4}),
        ("001", "", "pain", {1: None, 2: 3}),
        (None, "", "glasgow", {8: 1, 9: 3, 12: 3, 13: None}),
        ("008", "", "pulse", {39: 1, 40: 3}),
        ("014", "", "volts", {11: 5, 12: 4, 220: 4, 230: 2}),
        ("035", "", "temperature", {40.5: None, 40.6: 3}),
        (None, "", "seriously_injured", {4: None, 5: 1}),
        (None, "", "victims", {9: None, 10: 1}),
        (None, "", "people_at_risk", {19: None, 20: 1}),
    ],
)
def test_boundaries(triage, code, signs, name, levels):
    assert {value: triage(code, signs, **{name: value}).level for value in levels} == levels


@pytest.mark.parametrize(
    ("age", "low", "high"), [(40, 45, 120), (6, 60, 140), (14, 60, 120), (None, 60, 120)]
)
def test_the_normal_pulse_depends_on_age(triage, age, low, high):
    levels = [triage(age=age, pulse=pulse).level for pulse in (low - 1, low, high, high + 1)]
    assert levels == [3, None, None, 3]


def test_the_pim_counts_are_asked_under_its_own_protocol_only(triage):
    counts = {"seriously_injured", "victims", "people_at_risk"}
    assert counts <= set(triage("040").ask)
    assert counts.isdisjoint(triage("001").ask)
    resources = triage("001", "ejected", victims=12).resources
    assert (resources.count("ambulance"), resources.count("smur")) == (5, 3)


def test_adding_a_sign_never_lowers_the_level(pack):
    # "Yes" to these is good news, or says nothing of the patient's state.
    reassuring = {
        pack.closing_finding,
        "bleeding_stops_with_pressure",
        "can_free_self",
        "male",
        "pregnant_first_trimester",
    }
    signs = pack.findings.keys() - reassuring - set(pack.vital_findings)
    rng = random.Random(112)
    raised = 0
    for code in list(pack.protocols) * 4:
        open_signs = [name for name in assess(pack, Answers(code=code)).ask if name in signs]
        findings = rng.choice([{}, {"speaks": True}, {"speaks": True, "no_other_sign": True}])
        numbers = rng.choice([{}, {"pain": 0, "temperature": 37}])
        answers = Answers(code=code, age=rng.choice([None, 3, 30, 80]), measures=numbers)
        before = assess(pack, replace(answers, findings=findings))
        # From the mildest up, or the first severe sign would hide all the others.
        for sign in reversed([name for name in open_signs if rng.random() < 0.5]):
            findings = findings | {sign: True}
            after = assess(pack, replace(answers, findings=findings))
            assert bool(after.grounds) == (after.verdict == "reflex")
            if before.level and before.verdict == "reflex":
                assert after.verdict == "reflex" and after.level <= before.level, (code, findings)
                raised += after.level < before.level
            before = after
    assert raised > 100
