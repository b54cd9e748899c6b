import sys
from textwrap import dedent
from types import SimpleNamespace

import pytest

from gateway import cli
from gateway.errors import GatewayError
from gateway.packs import load_pack


@pytest.fixture
def write_pack(tmp_path):
    """A pack that extends another. `body` starts on line 6."""

    def write(body="", extends="fr-national", name="mine"):
        path = tmp_path / f"{name}.yaml"
        heading = f"format: 1\nname: {name}\nversion: 1\ntitle: Essai\nextends: {extends}\n"
        path.write_text(heading + dedent(body).lstrip("\n"), encoding="utf-8")
        return path

    return write


@pytest.fixture
def refusal():
    """The message with which the pack at a path fails to load."""

    def load(path):
        with pytest.raises(GatewayError) as refused:
            load_pack(str(path))
        return str(refused.value)

    return load


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """The `gateway` command in this process, which saves an interpreter's start for each call."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["gateway", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=ended.value.code, out=out, err=err)

    return call
