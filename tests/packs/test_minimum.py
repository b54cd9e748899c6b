"""No French pack gives less than the national trees, checked against a second implementation."""

from itertools import product

import pytest

from gateway.engine.triage import Answers, assess
from gateway.packs import load_pack

ANY_OF = {
    "burn": ("severe_burn", ("burn_face_or_neck", "burn_trunk", "burn_several_limbs")),
    "childbirth": (
        "imminent_childbirth",
        (
            "baby_visible",
            "urge_to_push",
            "contractions_painful_or_close",
            "heavy_bleeding_in_labour",
        ),
    ),
    "suicide_attempt": (
        "imminent_suicide",
        ("violent_means", "isolated_with_lethal_means", "overdose_with_distress"),
    ),
}
CONSCIOUSNESS = ("speaks", "obeys_commands", "reacts_to_pain")
BREATHING = ("breathless_speech", "choking", "noisy_breathing", "sweating", "drowsy")
TREES = {
    "malaise": ("breathes", "obeys_commands", "reacts_to_pain"),
    "breathing": ("breathes", *BREATHING),
    "bleeding": ("bleeding_described_severe", "traumatic", "bleeding_stops_with_pressure"),
    "crush": ("can_free_self",),
    **{complaint: findings for complaint, (_, findings) in ANY_OF.items()},
}
STATED = (
    *("severed_limb", "burial", "drowning", "hanging", "electrical_injury", "on_ground_after_fall"),
    *("weapon_wound", "road_accident", "fire_or_explosion", "collective_intoxication"),
    "mass_casualty",
)
CLINICAL = (
    *("cardiac_arrest", "altered_consciousness", "respiratory_distress", "severe_bleeding"),
    *("crush", "severe_burn", "imminent_childbirth", "imminent_suicide"),
)
PLACES = (
    *(None, "home", "workplace", "public_road", "public_place", "erp", "ski_area", "mountain"),
    *("aircraft", "other"),
)
SETTINGS = [
    *((pack, None) for pack in ("fr-national", "sdis63", "sdis43", "sdis91")),
    *(("sdis91", code) for code in ("AAD0", "BBK0", "CAA0", "DAA0")),
]
BY_LIST = {"A": "reflex", "B": "reflex", "C": "regulate", "D": "undetermined"}


def legal_grounds(said, complaints):
    yes = {name for name, answer in said.items() if answer is True}
    no = {name for name, answer in said.items() if answer is False}
    signs = BREATHING if "breathing" in complaints else BREATHING[:3]
    holds = {
        "cardiac_arrest": {"speaks", "breathes"} <= no,
        "altered_consciousness": set(CONSCIOUSNESS) <= no,
        "respiratory_distress": "breathes" in no or yes.intersection(signs),
        "severe_bleeding": {"bleeding_described_severe", "traumatic"} <= yes
        or "bleeding_stops_with_pressure" in no,
        "crush": "can_free_self" in no,
        **{ground: yes.intersection(findings) for ground, findings in ANY_OF.values()},
    }
    return {ground for ground, held in holds.items() if held}


def is_open(said, complaints):
    """Of a call in which no ground holds."""
    speaks = said.get("speaks") is True
    if not (speaks or (said.get("breathes") and any(map(said.get, CONSCIOUSNESS)))):
        return True
    if "bleeding" in complaints:
        severe = said.get("bleeding_described_severe")
        return said["bleeding_stops_with_pressure"] is None or (
            severe and said["traumatic"] is None
        )
    asked = [name for c in complaints if c != "malaise" for name in TREES.get(c, ())]
    return any(said.get(name) is None for name in asked if name != "breathes")


def every_answer(names):
    for values in product((True, False, None), repeat=len(names)):
        yield dict(zip(names, values, strict=True))


@pytest.mark.parametrize(("name", "code"), SETTINGS)
@pytest.mark.parametrize("tree", TREES)
def test_every_answer_to_each_tree(name, code, tree):
    pack = load_pack(name)
    for said, complaints in product(every_answer(("speaks", *TREES[tree])), ((tree,), ())):
        result = assess(pack, Answers("home", complaints, said, code=code))
        legal = legal_grounds(said, complaints)
        unsent = "undetermined" if is_open(said, complaints) else "regulate"
        expected = "reflex" if legal else BY_LIST[code[0]] if code else unsent
        assert (set(result.grounds) - {code}, result.verdict) == (legal, expected), said


@pytest.mark.parametrize(("name", "code"), SETTINGS)
def test_no_place_or_drunkenness_outranks_a_stated_ground(name, code):
    pack = load_pack(name)
    said = {"speaks": True, "protected_zone": True, "staggering_incoherent": True}
    for ground, place in product((*CLINICAL, *STATED), PLACES):
        result = assess(pack, Answers(place, ("drunkenness",), said, grounds=(ground,), code=code))
        assert result.verdict == "reflex"
        assert ground in result.grounds


def verdict_by_place(name, code, place, complaints, said):
    if code:
        return BY_LIST[code[0]]
    merely_drunk = complaints == ("drunkenness",) and said["speaks"] is not False
    if name == "sdis63":
        if place == "public_road" and merely_drunk and said["staggering_incoherent"]:
            return "refer" if said["speaks"] else "undetermined"
        if place in ("public_road", "public_place", "erp"):
            return "reflex"
        if place in ("ski_area", "mountain", "aircraft"):
            return "refer"
    unprotected = place in ("public_place", "erp") and not said["protected_zone"]
    if (place == "public_road" or unprotected) and not merely_drunk:
        return "reflex"
    return "regulate" if place and said["speaks"] else "undetermined"


@pytest.mark.parametrize(("name", "code"), SETTINGS)
def test_every_place(name, code):
    pack = load_pack(name)
    answers = every_answer(("speaks", "protected_zone", "staggering_incoherent"))
    told = (), ("drunkenness",), ("drunkenness", "fall")
    for said, place, complaints in product(answers, PLACES, told):
        result = assess(pack, Answers(place, complaints, said, code=code))
        expected = verdict_by_place(name, code, place, complaints, said)
        assert result.verdict == expected, (place, complaints, said)


@pytest.mark.parametrize("ground", [*CLINICAL, *STATED])
def test_a_national_ground_cannot_be_removed(ground, write_pack, refusal):
    message = refusal(write_pack(f"grounds: {{{ground}: null}}"))
    assert f"mine.yaml:6: grounds.{ground}: this ground is part of the national minimum" in message


@pytest.mark.parametrize(
    "body",
    [
        "grounds: null",
        "grounds: {severe_burn: {when: burn_trunk}}",
        "grounds: {severe_burn: {when: null}}",
        "grounds: {drowning: {kind: place}}",
        "grounds: {cardiac_arrest: {vital: no}}",
        "grounds: {crush: {complaint: fall}}",
        "findings: {choking: {volunteered: yes}}",
        "findings: {breathes: {vital: no}}",
        "findings: {can_free_self: {implied_by: speaks}}",
        "findings: {choking: null}\nconditions: {choking: {place: aircraft}}",
    ],
)
def test_nor_can_it_be_narrowed(body, write_pack, refusal):
    assert "part of the national minimum" in refusal(write_pack(body, extends="sdis91"))


def test_nor_escaped_by_changing_country_or_by_way_of_another_pack(write_pack, refusal):
    assert "country: must be that of the pack it extends" in refusal(write_pack("country: be"))
    write_pack("grounds: {hanging: null}", name="base")
    assert "base.yaml:6: grounds.hanging" in refusal(write_pack(extends="base.yaml"))


def test_nor_left_out_of_a_french_pack_that_extends_nothing(tmp_path, refusal):
    path = tmp_path / "alone.yaml"
    path.write_text(
        "{format: 1, name: alone, version: 1, title: Seul, country: FR,"
        " places: {home: {label: Domicile}}, units: {default: [VSAV], basis: local_default}}"
    )
    assert "grounds.cardiac_arrest: this ground is part of the national minimum" in refusal(path)


def test_a_ground_of_place_may_go(write_pack):
    pack = load_pack(str(write_pack("grounds: {unprotected_public_place: null}")))
    assert assess(pack, Answers("erp", findings={"speaks": True})).verdict == "regulate"
