"""Every figure that a release exported is still exported, under its name and with its value."""

import csv
import io
import json
from importlib import import_module
from pathlib import Path

import pytest

SAMPLES = Path(__file__).with_name("samples")
RELEASED, CURRENT = SAMPLES / "report-0.1.0", SAMPLES / "0.2.0" / "report"
EXPORTS = sorted(
    path for folder in (RELEASED, CURRENT) for path in folder.iterdir() if path.stem != "events"
)
WORDING = {"label", "protocols", "summary"}


def holds(today, stored):
    if isinstance(stored, dict):
        return all(
            name in today and (name in WORDING or holds(today[name], value))
            for name, value in stored.items()
        )
    if isinstance(stored, list):
        return all(any(holds(item, wanted) for item in today) for wanted in stored)
    return today == stored


@pytest.mark.parametrize("export", EXPORTS, ids=lambda path: str(path.relative_to(SAMPLES)))
def test_an_export_keeps_its_names_and_meaning(export, tmp_path, monkeypatch):
    """Each was made from the same events, by the command and in the format of its name."""
    monkeypatch.chdir(tmp_path)
    command = import_module(f"gateway.cli.{export.stem}").app
    command([str(RELEASED / "events.jsonl"), "-o", export.name], standalone_mode=False)
    texts = [path.read_text(encoding="utf-8-sig") for path in (tmp_path / export.name, export)]
    if export.suffix == ".json":
        today, stored = map(json.loads, texts)
        assert not [name for name in stored if not holds(today, {name: stored[name]})]
    else:
        assert texts[0].startswith(texts[1].splitlines()[0])
        today, stored = (list(csv.DictReader(io.StringIO(t), delimiter=";")) for t in texts)
        assert stored and not [row for row in stored if not holds(today, [row])]
