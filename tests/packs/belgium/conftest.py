import pytest

from gateway.engine.triage import Answers, assess
from gateway.packs import load_pack


@pytest.fixture(scope="session")
def pack():
    return load_pack("be-112")


@pytest.fixture
def triage(pack):
    """Takes a code, the findings that are true (false with a leading -), and the numbers."""

    def triage(code=None, signs="", *, age=None, victims=None, grounds=(), **measures):
        findings = {sign.lstrip("-"): not sign.startswith("-") for sign in signs.split()}
        fields = {"code": code, "age": age, "victims": victims, "grounds": grounds}
        return assess(pack, Answers(findings=findings, measures=measures, **fields))

    return triage
