"""A user's graded pack, and the page that documents the format."""

import json
import re
from pathlib import Path

import pytest

from gateway.engine.triage import Answers, assess
from gateway.errors import GatewayError
from gateway.events import parse_partner_event
from gateway.packs import load_pack

PAGE = (Path(__file__).parents[3] / "docs" / "belgium.md").read_text(encoding="utf-8")
HEAD = "format: 1\nname: local\nversion: '1'\ntitle: Local\nextends: {}\n"


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_documented_call(pack):
    call = parse_partner_event(json.loads(block("json")))
    result = assess(pack, Answers().updated(call))
    assert (result.level, result.grounds) == (2, ("011.two_risk_factors",))


def test_the_documented_pack_supplies_a_missing_table_and_moves_a_criterion(tmp_path):
    (tmp_path / "local.yaml").write_text(block("yaml"), encoding="utf-8")
    local = load_pack("local.yaml", tmp_path)

    headache = assess(local, Answers(code="25", findings={"sudden_violent_headache": True}))
    assert (headache.level, headache.references) == (2, ("Procédure locale 12",))
    assert not any("manque" in note for note in headache.notes)
    cough = assess(local, Answers(code="11", findings={"cough": True}))
    assert (cough.level, cough.references) == (3, ("Procédure locale 7",))


def test_every_reading_of_a_criterion_is_explained_to_the_reviewer(pack):
    read = [row for row in pack.rows.values() if row.criterion.basis == "interpretation"]
    assert read
    assert [row.name for row in read if not (row.criterion.note or row.table.note)] == []


def test_mistakes_are_reported_with_their_line(tmp_path):
    lines = {
        "closing_finding: no_other_signs": "did you mean 'no_other_sign'",
        "fallback: {resources: [police]}": "name a resource that departs when no table",
        "levels: {6: {resources: [fire]}}": "or a service to refer the call to",
        "grounds: {x: {label: X, ref: X}}": "has criteria in its tables instead",
        "referrals: {police: {refer: true}}": "only a level refers a call",
        "general: {pain: {criteria: {pallor: 1}}}": "another general table has this name",
        "protocols:": None,
        "  '001': {tables: {main: {criteria: {ejected: 7}}}}": "unknown name '7'",
        "  '002': {tables: {main: {criteria: {raep: 3}}}}": "did you mean 'rape'",
        "  '003': {support: {polise: {levels: [1]}}}": "did you mean 'police'",
        "  '004': {see_also: ['041']}": "unknown name '041'",
        "  '005': {support: {fire: {when: {verdict: reflex}}}}": "cannot depend on the verdict",
    }
    path = tmp_path / "local.yaml"
    path.write_text(HEAD.format("be-112") + "\n".join(lines))
    with pytest.raises(GatewayError) as error:
        load_pack(str(path))
    for number, expected in enumerate(lines.values(), HEAD.count("\n") + 1):
        if expected:
            assert re.search(rf"local.yaml:{number}: .*{expected}", str(error.value))


@pytest.mark.parametrize(
    ("parent", "text", "expected"),
    [
        ("be-112", "protocols: {'11': {label: X, ref: X}}", "cannot tell this number from 11"),
        ("fr-national", "levels: {1: {label: X, ref: X, resources: [x]}}", "cannot be graded"),
        ("fr-national", "protocols: {'1': {label: X, ref: X}}", "only a pack with `levels`"),
    ],
)
def test_a_pack_that_could_not_be_followed_is_refused(tmp_path, parent, text, expected):
    (tmp_path / "local.yaml").write_text(HEAD.format(parent) + text)
    with pytest.raises(GatewayError, match=expected):
        load_pack("local.yaml", tmp_path)
