"""Advice as it is heard: judged by its words, whatever step or conditions the packs give it."""

import random
import re
from functools import cache
from itertools import combinations, product

import pytest

from gateway.engine.triage import Answers, assess
from gateway.packs import load_pack, shipped_packs

SAFETY = (
    "à l'abri|d'abord à vous|protégez-vous|coupez le courant|N'entrez|n'entrez|arme|Aérez"
    "|Éloignez du danger|N'agissez|pas en danger[.,]|l'animal|seringues"
)
BACK_BLOWS = "frappez"
FREEING = (
    f"{BACK_BLOWS}|décrochez|coupez le lien|est (encore )?dans l'eau|libérez|de dégager|sortez-en"
)
COMPRESSIONS = "massage cardiaque"
COMPRESS_NOW = "Commencez tout de suite|ne réagit pas et ne respire pas"
RECOVERY = "PLS"
ON_THE_SIDE = f"{RECOVERY}|sur le côté"
SITTING = "assise|asseoir|relevez son buste"
LYING = "Allongez la|allongez la|couchez-la et relevez|sous les genoux|en travers du lit"
KEEP_STILL = "Ne bougez pas|Ne déplacez pas|Ne sortez personne|où elle est, |pas se déplacer"
POSITION = (
    f"{ON_THE_SIDE}|{SITTING}|{KEEP_STILL}|^Allongez|Laissez la personne se mettre"
    "|gardez-la couchée|relevez ses jambes|en travers du lit"
)
DRINK = "boisson sucrée|bien boire"
ORDER = (SAFETY, FREEING, f"{COMPRESSIONS}|défibrillateur|10 secondes|nourrisson : les", POSITION)
CONTRADICTIONS = [
    *((COMPRESS_NOW, other) for other in (ON_THE_SIDE, SITTING, LYING, KEEP_STILL, DRINK)),
    (COMPRESS_NOW, "au repos|respirer lentement|réveiller|refroidissez|Faites couler|déshabillez"),
    *((ON_THE_SIDE, other) for other in (SITTING, LYING, KEEP_STILL, DRINK)),
    (RECOVERY, f"{BACK_BLOWS}|Gardez-la éveillée|Si elle perd connaissance"),
    ("Commencez tout de suite", BACK_BLOWS),
    (DRINK, "rien à boire|rien boire"),
    ("Déshabillez l'enfant|Découvrez-la", "Couvrez-la"),
]
ADULT_TECHNIQUE = "abdomen|dans son ventre|de 5 cm|secouez|par l'épaule"
VITAL = ("speaks", "breathes", "obeys_commands", "reacts_to_pain", "choking", "gasping")
UNCONSCIOUS = dict.fromkeys(("speaks", "obeys_commands", "reacts_to_pain"), False)
STATES = [
    {},
    {"speaks": True},
    {"speaks": True, "choking": True},
    {"speaks": False, "breathes": False},
    {"speaks": False, "breathes": False, "choking": True, "obeys_commands": True},
    {"breathes": False},
    UNCONSCIOUS | {"breathes": True},
    UNCONSCIOUS | {"breathes": True, "gasping": True},
]


@cache
def rank(text):
    return next((n for n, words in enumerate(ORDER) if re.search(words, text)), len(ORDER))


@cache
def faults(advice, is_infant):
    found = ["out of order"] * (list(map(rank, advice)) != sorted(map(rank, advice)))
    for one, other in product(advice, repeat=2):
        if one != other:
            found += (p for p in CONTRADICTIONS if re.search(p[0], one) and re.search(p[1], other))
    heard = " ".join(advice)
    if is_infant and re.search(f"{COMPRESSIONS}|{BACK_BLOWS}|{RECOVERY}", heard):
        found += ["adult technique"] * bool(re.search(ADULT_TECHNIQUE, heard))
        found += ["no word of the difference"] * ("différents de ceux de l'adulte" not in heard)
    return found


def check(pack, answers):
    result = assess(pack, answers)
    assert not faults(result.advice, answers.age == 0.5), (answers, result.advice)
    assert result.advice or result.verdict != "reflex", answers
    return " ".join(result.advice)


def signs_of(pack):
    conditions = (c for a in pack.advice.values() for c in (a.when, a.except_when) if c)
    return sorted({name for c in conditions for name in pack.names_in(c)} & pack.findings.keys())


def crowded_call(pack, rng):
    findings = {name: rng.random() < 0.6 for name in signs_of(pack) if rng.random() < 0.2}
    return Answers(
        rng.choice([None, *pack.places]),
        tuple(name for name in pack.complaints if rng.random() < 0.1),
        rng.choice(STATES) | findings,
        grounds=tuple(rng.sample(sorted(pack.ground_names), rng.randrange(3))),
        code=rng.choice([None, *pack.codes, *pack.protocols]),
        age=rng.choice([None, 0.5, 40]),
    )


@pytest.fixture(params=shipped_packs())
def pack(request):
    return load_pack(request.param)


def test_the_judge_finds_each_kind_of_fault():
    compress = "Commencez tout de suite la réanimation, par le massage cardiaque."
    assert faults((compress, "Si la personne est pendue, décrochez-la."), False) == ["out of order"]
    assert faults((compress, "Couchez-la en PLS."), False) == [(COMPRESS_NOW, ON_THE_SIDE)]
    assert len(faults(("Faites le massage cardiaque, de 5 cm.",), True)) == 2


def test_any_advice_of_a_pack_together_is_in_order(pack):
    texts = [pack.advice[name].text for name in sorted(pack.advice, key=pack.advice_ranks.get)]
    assert texts == sorted(texts, key=rank)


def test_every_answer_to_the_vital_questions(pack):
    for values, age in product(product((True, False, None), repeat=len(VITAL)), (None, 0.5)):
        said = dict(zip(VITAL, values, strict=True))
        heard = check(pack, Answers("home", findings=said, age=age))
        if UNCONSCIOUS.items() <= said.items():
            if said["breathes"] is False or said["gasping"]:
                assert re.search(COMPRESS_NOW, heard) and "défibrillateur" in heard, said
            else:
                assert RECOVERY in heard, said
        elif said["choking"] and said["obeys_commands"]:
            assert heard.index(BACK_BLOWS) < heard.index(COMPRESSIONS), said


def test_each_answer_to_each_finding_in_each_state(pack):
    for state, name, answer in product(STATES, pack.findings, (True, False)):
        check(pack, Answers("public_road", findings=state | {name: answer}))


def test_each_code_with_the_findings_that_advice_looks_at(pack):
    signs = signs_of(pack)
    for code in (*pack.codes, *pack.protocols):
        for state, age in product(STATES, (40, 0.5)):
            check(pack, Answers(findings=state, code=code, age=age))
        for state, sign in product((STATES[1], STATES[6]), signs):
            check(pack, Answers(findings=state | {sign: True}, code=code))


def test_many_findings_at_once(pack):
    rng = random.Random(12)
    for _ in range(600):
        check(pack, crowded_call(pack, rng))


def test_each_ground_and_each_pair_of_them(pack):
    for ground, state, age in product(pack.grounds, STATES, (40, 0.5)):
        check(pack, Answers(findings=state, grounds=(ground,), age=age))
    for grounds in (*combinations(pack.grounds, 2), *zip(pack.rows), tuple(pack.grounds)):
        check(pack, Answers(grounds=grounds))


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("fr-national", {"grounds": ("altered_consciousness",)}),
        ("sdis91", {"code": "AAB0"}),
        ("be-112", {"grounds": ("altered_consciousness",)}),
        ("be-112", {"grounds": ("004.unconscious",)}),
        ("be-112", {"code": "019"}),
    ],
)
def test_unconscious_by_a_ground_or_a_code(name, stated):
    pack = load_pack(name)
    assert RECOVERY in check(pack, Answers(findings={"breathes": True}, **stated))
    for findings in ({"breathes": False}, {"breathes": True, "gasping": True}):
        heard = check(pack, Answers(findings=findings, **stated))
        assert re.search(COMPRESS_NOW, heard) and "défibrillateur" in heard


def test_gasping_is_asked_only_after_noisy_breathing():
    pack = load_pack("fr-national")
    for noisy in (True, False, None):
        findings = UNCONSCIOUS | {"breathes": True, "noisy_breathing": noisy}
        ask = assess(pack, Answers("home", ("breathing",), findings)).ask
        assert ("gasping" in ask) == bool(noisy)


def test_a_local_advice_takes_its_step_or_comes_last(write_pack):
    body = """
        advice:
          door: {text: Ouvrez la porte., when: {verdict: reflex}, basis: local_default}
          dog: {text: Enfermez le chien., when: {verdict: reflex}, step: safety, ref: X}
        """
    advice = assess(load_pack(str(write_pack(body))), Answers(grounds=("cardiac_arrest",))).advice
    assert (advice[0], advice[-1]) == ("Enfermez le chien.", "Ouvrez la porte.")
