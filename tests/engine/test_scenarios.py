"""The stories in scenarios/, in the format of a pack's examples. Model-labelled."""

import pytest

from gateway.cases.replay import check_example
from gateway.engine.messages import TITLES
from gateway.packs import load_pack
from tests.support.scenarios import SCENARIOS


@pytest.mark.parametrize(
    ("pack", "example"), SCENARIOS, ids=[f"{pack}: {e.name}" for pack, e in SCENARIOS]
)
def test_scenario(pack, example):
    assert check_example(example, load_pack(pack)) == []


def test_every_rule_is_broken_in_some_scenario():
    broken = {alert.rule for _, example in SCENARIOS for alert in example.alerts or ()}
    assert broken == TITLES.keys()


def test_a_wrong_expectation_is_caught():
    pack, example = next(scenario for scenario in SCENARIOS if scenario[1].alerts)
    late = example.alerts[0].model_copy(update={"at": example.alerts[0].at + 1})
    wrong = example.model_copy(update={"alerts": (late, *example.alerts[1:])})
    missing, unexpected = check_example(wrong, load_pack(pack))
    assert missing.startswith("missing alert")
    assert unexpected.startswith("unexpected alert")
