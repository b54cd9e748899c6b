import re
import tomllib
from pathlib import Path

import pytest
from pydantic import BaseModel

from gateway.config import Config, load_config
from gateway.errors import GatewayError
from gateway.packs.territories import load_policies

PAGE = (Path(__file__).parents[2] / "docs" / "configuration.md").read_text()
SITE = '# Puy-de-Dôme\n[territories.63]\npack = "sdis63"\n[partners.sdis]\nside = "CTA"\n'


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text, encoding="utf-8"):
        (tmp_path / "gateway.toml").write_bytes(text.encode(encoding))
        return load_config()

    return load


def test_with_no_file_there_is_one_territory_and_two_partners(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = load_config()
    assert [str(place.timezone) for place in config.territories.values()] == ["Europe/Paris"]
    assert {name: p.side for name, p in config.partners.items()} == {"cta": "cta", "crra": "crra"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(load, encoding, newline):
    partner = load(SITE.replace("\n", newline), encoding).partners["sdis"]
    assert (partner.side, partner.territory) == ("cta", "63")


def test_variables_override_the_file_key_by_key(load, monkeypatch):
    monkeypatch.setenv("GATEWAY_TIMERS__GRACE_SECONDS", "3")
    monkeypatch.setenv("GATEWAY_TERRITORIES__63__LANGUAGE", "en")
    config = load("timers.grace_seconds = 1\ntimers.stall_seconds = 2\n" + SITE)
    assert (config.timers.grace_seconds, config.timers.stall_seconds) == (3, 2)
    assert (config.territories["63"].pack, config.territories["63"].language) == ("sdis63", "en")


def test_paths_start_from_the_files_folder(tmp_path):
    (tmp_path / "site.toml").write_text('data_dir = "data"')
    assert load_config(tmp_path / "site.toml").data_file("x") == tmp_path / "data" / "x"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[timers\n", "gateway.toml: not valid TOML: .*line 1"),
        pytest.param("a = " + "[" * 5000, "gateway.toml: not valid TOML", id="deep"),
        ("timers.grace = 1", "gateway.toml: timers.grace: unknown setting"),
        ("version = 2", "version: Input should be 1"),
        ('partners.a.side = "samu"', "partners.a.side: Input should be 'cta' or 'crra'"),
        ('partners.gateway.side = "cta"', "source of the gateway's own events"),
        ('partners.a = {side = "cta", territory = "defaut"}', "did you mean 'default'"),
        ('partners.a = {side = "cta", sends = ["bilan.send"]}', "did you mean 'bilan.sent'"),
        ('partners.a = {side = "cta", rules_off = ["bilan_lat"]}', "did you mean 'bilan_late'"),
        ('territories.a.timezone = "Paris"', "territories.a.timezone: invalid timezone"),
        ('territories.a.pack = "sdis36"', "territories.a.pack: .*did you mean 'sdis63'"),
        (
            'kafka = {password = 3, username = "u"}',
            "kafka.password: Input should be a valid string",
        ),
    ],
)
def test_a_mistake_is_named(load, text, message):
    with pytest.raises(GatewayError, match=message):
        load_policies(load(text))


def test_the_examples_of_the_manual_load(load):
    examples = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)
    assert examples
    for example in examples:
        assert load_policies(load(example)).keys() == tomllib.loads(example)["territories"].keys()


def test_the_manual_names_every_section():
    for name, field in Config.model_fields.items():
        is_section = isinstance(field.default, BaseModel) or name == "webhooks"
        assert (f"`[{name}]`" if is_section else name) in PAGE


def test_an_endless_duration_is_named(load):
    with pytest.raises(GatewayError, match=r"retention\.case_hours: .*finite"):
        load("[retention]\ncase_hours = inf")
