import os
import pty

import pytest

from gateway.config import load_config
from tests.support.command import gateway


def test_by_questions(tmp_path):
    ours, theirs = pty.openpty()
    os.write(ours, b"63\nsdis63\n\nsdis.63\nsamu-63\n\n\n")
    done = gateway("init", cwd=tmp_path, stdin=theirs)
    os.close(ours), os.close(theirs)
    assert done.returncode == 0, done.stderr
    config = load_config(tmp_path / "gateway.toml")
    assert config.territories["63"].pack == "sdis63"
    assert [(p.id, p.own_numbers) for p in config.partners.values()] == [
        ("sdis.63", True),
        ("samu-63", True),
    ]
    names = [line.split("=")[0].strip() for line in done.stdout.splitlines()]
    assert names == ["CTA_TOKEN", "CRRA_TOKEN", "CTA_WALL", "CRRA_WALL"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--pack", "sdis36"], "did you mean 'sdis63'"),
        (["--timezone", "Paris"], "invalid timezone"),
        (["--cta", 'a"b'], "should match pattern"),
        (["--cta", "crra"], "different ids"),
    ],
)
def test_a_mistake_writes_nothing(tmp_path, options, words):
    done = gateway("init", *options, cwd=tmp_path, input="")
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert list(tmp_path.iterdir()) == []


def test_an_existing_site_is_left_alone(tmp_path):
    (tmp_path / "gateway.toml").write_text("# mine")
    assert "exists" in gateway("init", cwd=tmp_path, input="").stderr
    assert (tmp_path / "gateway.toml").read_text() == "# mine"
