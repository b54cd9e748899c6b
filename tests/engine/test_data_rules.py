"""Rules that a pack writes for itself."""

import pytest

from gateway.engine.policy import Pack
from gateway.errors import GatewayError
from gateway.packs import load_pack
from tests.engine.driving import raised, told
from tests.support.stories import ARREST, event

HEADING = "format: 1\nname: mine\nversion: 1\ntitle: Essai\nextends: fr-national\n"
USUAL = "severity: warning, delay: 5 min, basis: local_default, message: {fr: Vite., en: Quick.}"


@pytest.fixture
def load(tmp_path):
    def load(body):
        (tmp_path / "mine.yaml").write_text(HEADING + body, encoding="utf-8")
        return load_pack(str(tmp_path / "mine.yaml"))

    return load


def rule(keys):
    return f"rules:\n  mine: {{{USUAL}, {keys}}}\n"


def mine(pack, *story):
    return [at for name, at in raised(told(story, pack)) if name == "mine"]


def test_on_the_case_for_some_calls(load):
    pack = load(
        rule(
            "after: call.received, when: {ground: cardiac_arrest},"
            " expect: {type: regulation.decided, decision: [send_smur, advice], side: crra}"
        )
    )
    assert Pack.model_validate_json(pack.to_json()) == pack
    call = event("call.received", **ARREST)

    def decided(decision, **fields):
        return event("regulation.decided", 300, decision=decision, **{"source": "crra"} | fields)

    assert mine(pack, call, decided("transport")) == [300]
    assert mine(pack, call, decided("advice", source="cta", by="on_call_doctor")) == [300]
    assert mine(pack, call, decided("advice")) == []
    assert mine(pack, call, event("case.closed", 10, reason="cancelled")) == []
    assert mine(pack, event("call.received", place="public_road")) == []


def test_for_each_victim_and_never_met_by_its_own_cause_or_an_unread_value(load):
    pack = load(
        rule(
            "per: victim, after: {type: bilan.sent, remote: oui},"
            " expect: [bilan.sent, {type: regulation.decided, by: regulator}]"
        )
    )
    remote = event("bilan.sent", unit="V", victim="2", remote=True)
    assert mine(pack, remote, event("bilan.sent", 60, unit="V")) == [300]
    assert mine(pack, remote, event("bilan.sent", 60, unit="W", victim="02")) == []
    doubtful = {"source": "crra", "decision": "advice", "victim": "2", "unread": {"by": "?!"}}
    assert mine(pack, remote, event("regulation.decided", 60, **doubtful)) == [300]


@pytest.mark.parametrize(
    ("body", "mistake"),
    [
        (rule("after: bilan.snet, expect: case.closed"), "did you mean 'bilan.sent'"),
        (rule("after: {type: bilan.sent, note: x}, expect: case.closed"), "cannot look at 'note'"),
        (
            rule("after: {type: bilan.sent, colour: mauve}, expect: case.closed"),
            "among red, yellow",
        ),
        (rule("after: bilan.sent"), "give both `after` and `expect`"),
        (rule("after: [3], expect: case.closed"), "unknown '3'"),
        (rule("after: bilan.sent, expect: unit.released"), "with `per: unit`"),
        (rule("per: unit, after: bilan.sent, expect: case.closed"), "names no unit"),
        ("rules: {bilan_late: {after: bilan.sent}}", "only a rule of your own"),
        ("rules: {hospital_wiat: {severity: info, basis: local_default}}", "'hospital_wait'"),
        ("escalation: {steps: [{after: 2 min, to: chief}]}", "unknown name 'chief'"),
        ("escalation: {steps: [{after: 5 min}, {after: 2 min}]}", "later than the one before"),
        (
            "bilans: {colours: {red: {vitals: {basis: local_default, bounds: {sp02: {over: 9}}}}}}",
            "did you mean 'spo2'",
        ),
    ],
)
def test_a_mistake_is_named_with_its_line(load, body, mistake):
    with pytest.raises(GatewayError, match=r"mine\.yaml:[67]: ") as refused:
        load(body)
    assert mistake in str(refused.value)


def test_a_role_that_is_removed_leaves_the_escalations_that_are_inherited(load):
    pack = load("roles: {both_room_chiefs: null}")
    assert pack.rules["call_undecided"].escalate_to == ()
    said = told([event("call.received", **ARREST)], pack)
    steps = [(one.step, one.to) for one in said if one.type == "alert.escalated"]
    assert set(steps) == {(1, "room_chief"), (3, "on_call_managers")}
