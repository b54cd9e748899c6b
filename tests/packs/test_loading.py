from datetime import time
from pathlib import Path

import pytest

from gateway.engine.policy import Pack
from gateway.packs import load_pack, shipped_packs

GROUND = "grounds:\n  mine:\n    label: Essai\n    basis: local_default\n"


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("rulez: {}", 6, "rulez: unknown key; did you mean 'rules'?"),
        ("exemples: []", 6, "did you mean 'examples'?"),
        ("rules:\n  bilan_late:\n    Délai: 5 min", 8, "unknown key; did you mean 'delay'?"),
        (GROUND + "    delay: 5 min", 10, "unknown key; known: advice, also_when"),
        ("rules:\n  bilan_lat: {delay: 5 min}", 7, "did you mean 'bilan_late'?"),
        ("rules:\n  bilan_lat: null", 7, "nothing to remove; did you mean 'bilan_late'?"),
        ("grounds:\n  severe_burns: {also_when: choking}", 7, "did you mean 'severe_burn'?"),
        ("rules:\n  bilan_late: {severity: critcal}", 7, "did you mean 'critical'?"),
        ("rules:\n  bilan_late: {escalate_to: room_chef}", 7, "did you mean 'room_chief'?"),
        ("rules:\n  bilan_late: {delay: 15}", 7, "write a delay with its unit"),
        ("rules:\n  bilan_late: {delay: 13 h}", 7, "at most 12 h"),
        ("rules:\n  bilan_late: {enabled: maybe}", 7, "write yes or no"),
        ("rules:\n  refusal_invalid: {delay: 5 s}", 7, "takes no delay"),
        ("rules:\n  bilan_late:\n    escalate_to: [{to: regulator, from: 25h}]", 8, "time of day"),
        ("bilans:\n  colours:\n    bleu: {label: Bleu, ref: x}", 8, "did you mean 'blue'?"),
        (
            GROUND + "    when:\n      any:\n        - choking\n        - swetting",
            13,
            "'sweating'?",
        ),
        (GROUND + "    when: {place: hom}", 10, "did you mean 'home'?"),
        (GROUND + "    when: {complaint: burns}", 10, "did you mean 'burn'?"),
        (GROUND + "    when:\n      nott: speaks", 11, "did you mean 'not'?"),
        (GROUND + "    when: {age: {undr: 3}}", 10, "did you mean 'under'?"),
        (GROUND + "    when: {age: {under: nan}}", 10, "under takes a number"),
        (GROUND + "    when: {has: grounds}", 10, "did you mean 'ground'?"),
        (GROUND + "    when: {has: ground}", 10, "cannot depend on the ground"),
        (GROUND + "    when: {place: home, erp}", 10, "'erp' has no value"),
        (GROUND + "    advice: [presure]", 10, "did you mean 'pressure'?"),
        (GROUND + "    advice: pressure", 10, "write a list"),
        ("grounds:\n  mine: {label: Essai}", 7, "give its paragraph in `ref`"),
        ("grounds:\n  mine: {ref: x}", 7, "grounds.mine.label: this key is required"),
        ("conditions:\n  a: {not: a}", 7, "goes in a circle"),
        ("title: Autre", 6, "already written at"),
        ("rules:\n\tbilan_late: null", 7, "indent with spaces, not tabs"),
        (GROUND + "    note: Attention : lire", 10, 'contains ": " in quotes'),
        ("rules: *others", 6, "aliases are not read"),
        ("rules: " + "[" * 40, 6, "nested more than 32 deep"),
    ],
)
def test_a_mistake_names_its_file_line_and_remedy(body, line, words, write_pack, refusal):
    path = write_pack(body)
    message = refusal(path)
    assert message.startswith(f"{path}:{line}: ")
    assert words in message


def test_what_is_extended_must_exist_and_end(write_pack, refusal):
    message = refusal(write_pack(extends="sdis-63"))
    assert (
        "mine.yaml:5: extends: no pack or file named 'sdis-63'; did you mean 'sdis63'?" in message
    )
    assert "in a circle" in refusal(write_pack(extends="mine.yaml"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"format: 2\nfuture: yes", "bad.yaml:1: format: this gateway reads pack format 1"),
        (b"- a list", "a pack is made of `key: value` lines"),
        (b"title: \xc3\xa9\nname: \xe9", "bad.yaml:2: a character here is not UTF-8"),
        (b"#" * (2 * 1024 * 1024 + 1), "larger than 2 MB"),
    ],
    ids=["empty", "newer", "list", "stray byte", "large"],
)
def test_a_file_that_is_no_pack(content, words, tmp_path, refusal):
    (tmp_path / "bad.yaml").write_bytes(content)
    assert words in refusal(tmp_path / "bad.yaml")


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace("  ", "\xa0\xa0").replace(": ", "\xa0:\xa0").encode(),
        lambda text: f"```yaml\n{text}\n```\n".encode(),
        lambda text: text.replace("20 min", "20 Minutes").encode(),
        lambda text: f"{text}\nadvice:\n  # none yet\n".encode(),
    ],
    ids=["bom", "utf-16", "windows", "no-break spaces", "fence", "unit", "empty section"],
)
def test_a_file_reads_the_same_however_it_was_saved(save, write_pack):
    path = write_pack("rules:\n  bilan_late:\n    delay: 20 min\n    note: Décidé en réunion")
    clean = load_pack(str(path))
    path.write_bytes(save(path.read_text(encoding="utf-8")))
    assert load_pack(str(path)).digest == clean.digest


def test_hours_as_people_write_them(write_pack):
    body = "rules: {bilan_late: {escalate_to: [{to: regulator, from: 7h30, until: '24:00'}]}}"
    (hours,) = load_pack(str(write_pack(body))).rules["bilan_late"].escalate_to
    assert (hours.since, hours.until) == (time(7, 30), time(0))


def test_a_folder_is_read_without_its_hidden_files(write_pack, tmp_path, refusal):
    write_pack()
    (tmp_path / "._mine.yaml").write_bytes(b"\x00\x05\x16\x07")
    (tmp_path / "RULES.YML").write_text("rules: {bilan_late: {delay: 1 h}}")
    assert load_pack(str(tmp_path)).rules["bilan_late"].delay == 3600
    (tmp_path / "twice.yaml").write_text("rules:\n  bilan_late: {delay: 2 h}")
    assert "twice.yaml:2: rules.bilan_late: already written at" in refusal(tmp_path)


def test_a_changed_delay_no_longer_cites_the_official_text(write_pack):
    mine = load_pack(str(write_pack("rules: {regulation_late: {delay: 10 min}}", "sdis91")))
    assert (
        load_pack("sdis91").rules["regulation_late"].reference.endswith("délai : FOps 91, COS §4")
    )
    assert mine.rules["regulation_late"].reference.endswith("délai : choix local")


@pytest.mark.parametrize("name", shipped_packs())
def test_a_pack_survives_being_stored(name):
    pack = load_pack(name)
    again = Pack.model_validate_json(pack.to_json())
    assert again.model_dump() == pack.model_dump()
    assert again.digest == pack.digest


def test_only_one_french_delay_claims_an_official_text():
    french = [pack for pack in map(load_pack, shipped_packs()) if pack.country == "fr"]
    cited = [(p.name, name) for p in french for name, rule in p.rules.items() if rule.delay_ref]
    assert cited == [("sdis91", "regulation_late")]


def test_the_manual_shows_the_example_packs_as_they_are():
    root = Path(__file__).parents[2]
    manual = (root / "docs/packs.md").read_text(encoding="utf-8")
    short = (root / "examples/packs/sdis00.yaml").read_text(encoding="utf-8")
    assert len(short.splitlines()) == 10
    assert short in manual
    assert (root / "examples/packs/sdis00-full/examples.yaml").read_text(encoding="utf-8") in manual
