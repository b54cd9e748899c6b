"""The official examples, fixtures and envelopes."""

import json

import pytest

from gateway.config import Format
from gateway.errors import Refusal
from gateway.formats import hubsante
from gateway.formats.codec import Codec
from gateway.formats.hubsante import envelope
from gateway.formats.hubsante.kinds import BY_KEY, NOT_INTERPRETED
from tests.formats.hubsante import derive, official
from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import PLAIN, opened

MESSAGES = ("examples/R*/*.json", "fixtures/R*/**/*.json", "envelopes-valid/R*")

# Alone and bare, these say neither when nor about which case. In an envelope, or after the
# message that they follow, they read.
REFUSED = {
    "RC-REF": 702,
    "RC-REF_V3.0_exhaustive_fill": 702,
    "RS-ERROR": 702,
    "RS-EDA-MAJ_FemmeEnceinte_DelphineVigneau.12": 704,
    "RS-EDA-MAJ_Secondaire_RobertVermande.09": 704,
    "RS-EDA-MAJ_partageDossier_LolaHalimi.02": 704,
    "RS-EDA-MAJ_priseEnCharge_EnfantsNguyen.02": 704,
    "RS-EDA-MAJ_priseEnCharge_OuardiaBoudadi.02": 704,
    "sample_rc_ri_payload": 704,
}


def outcome(message):
    try:
        return Codec(PLAIN).read(message)
    except Refusal as refusal:
        return refusal.hub_code, refusal.detail


def test_the_generated_tables_match_the_official_files():
    for name, table in derive.TABLES.items():
        assert (derive.PACKAGE / name).read_text("utf-8") == table(official.folder())


def test_every_example_and_fixture_converts_or_is_refused_for_a_stated_reason():
    outcomes = {path: outcome(path.read_bytes()) for path in official.files(*MESSAGES)}
    refused = {path.stem: found[0] for path, found in outcomes.items() if isinstance(found, tuple)}
    assert refused == REFUSED
    for path in outcomes:
        if REFUSED.get(path.stem) == 704 and "MAJ" in path.name:
            assert outcome(s.wrap(json.loads(path.read_bytes()), s.SAMU))[0].kind == "RS-EDA-MAJ"


def test_the_json_and_xml_forms_give_the_same_events():
    for path in official.files("examples/*/*.json"):
        assert outcome(path.read_bytes()) == outcome(path.with_suffix(".xml").read_bytes()), path


def test_a_type_that_we_do_not_interpret_is_named():
    for path in official.files("examples/GEO-POS/*", "examples/EMSI/*"):
        code, detail = outcome(path.read_bytes())
        assert (code, detail.partition(":")[0]) == (301, path.parent.name)
    full = (official.folder() / "json-schema/EDXL-DE-full.schema.json").read_bytes()
    choices = json.loads(full)["definitions"]["EmbeddedJsonContent"]["oneOf"]
    keys = {one.get("allOf", [one])[-1]["properties"]["message"]["required"][0] for one in choices}
    assert keys - {"distributionElement"} == BY_KEY.keys() | NOT_INTERPRETED.keys()


@pytest.mark.parametrize("form", [Format.HUB_JSON, Format.HUB_XML])
def test_all_that_is_written_from_them_validates_and_the_examples_lose_no_field(form):
    for path in official.files(*MESSAGES):
        if path.stem in REFUSED:
            continue
        written = s.converted(outcome(path.read_bytes()), form)
        for message in written:
            official.validate(message.body)
        if path.parent.parent.name == "examples":
            (message,) = written
            given = envelope.unpack(envelope.load(path.read_bytes()))[0]
            assert opened(message.body).payload == given.payload, path


def test_legrands_codes_are_flagged():
    (path,) = official.files("examples/RC-EDA/*Legrand.json")
    assert hubsante.warnings(outcome(path.read_bytes())) == [
        "whatsHappen: the label does not match the code",
        "locationKind: the label does not match the code",
        "healthMotive: the code is not in the nomenclature",
    ]


def test_the_failing_envelopes_are_refused_for_their_payload_and_never_for_their_wrapping():
    for path in official.files("envelopes-failing/*.json"):
        document = json.loads(path.read_bytes())
        assert outcome(document)[0] == 301
        if path.stem == "no-schemas":
            continue
        # The same faults around an emergency.
        message, case = s.inner(document), s.case(motive="M01.01")
        placeholder = message.pop("technical", None) or message.pop("technicalNoreq")
        if "content" in path.stem or "deep" in path.stem:
            del case["createCase"]["referenceVersion"]
            case["createCase"] |= placeholder
        message |= case
        events = outcome(document)
        assert events[1].grounds == ("cardiac_arrest",), path
        assert hubsante.warnings(events), path
