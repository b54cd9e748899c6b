import itertools
import os
import sys
import weakref
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.cli.inputs import Inputs
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.formats.files.sorting import sorted_on_disk


def export(path, *rows):
    path.parent.mkdir(exist_ok=True)
    lines = (f"{name},case.closed,1,cta,2026-03-02T{time}\n" for name, time in rows)
    path.write_text("id,type,case_id,source,time\n" + "".join(lines))
    return path


def test_a_folder_is_read_by_name_and_sorted_by_instant(tmp_path, capsys):
    export(tmp_path / "a.CSV", ("late", "09:30Z"), ("tie1", "10:00+01:00"))
    export(tmp_path / "b/b.csv", ("tie2", "09:00Z"), ("early", "09:45+01:00"))
    for ignored in ("~$a.xlsx", ".git/c.csv", "map.toml"):
        export(tmp_path / ignored, ("ignored", "10:00Z"))
    inputs = Inputs([tmp_path], Config())
    assert [event.id for event in inputs.events()] == ["late", "tie1", "tie2", "early"]
    (note,) = capsys.readouterr().err.splitlines()
    assert note.startswith(f"{tmp_path}/map.toml: note: not read")
    assert [event.id for event in inputs.by_time()] == ["early", "tie1", "tie2", "late"]


def test_a_missing_file_or_empty_folder_is_found_before_anything_is_read(tmp_path):
    with pytest.raises(GatewayError, match="has no file named"):
        Inputs([tmp_path], Config())
    with pytest.raises(GatewayError, match=r"b\.csv: No such file"):
        Inputs([export(tmp_path / "a.csv"), tmp_path / "b.csv"], Config())


def test_a_later_refusal_is_named_by_its_own_line(tmp_path, capsys):
    path = export(tmp_path / "a.csv", ("e1", "10:05Z"), ("e1", "10:00Z"), ("e2", "10:10Z"))
    inputs = Inputs([path], Config())
    assert len(list(inputs.by_time())) == 3
    inputs.reject(Refusal("conflict", "id: already used", case_id="1", event_id="e1"))
    assert capsys.readouterr().err == f"{path}:2: id: already used\n"
    assert inputs.rejected == 1


def test_an_event_on_standard_input_comes_before_the_pipe_closes(monkeypatch):
    reading, writing = os.pipe()
    with os.fdopen(reading) as stdin, os.fdopen(writing, "w") as pipe:
        monkeypatch.setattr(sys, "stdin", stdin)
        events = Inputs([Path("-")], Config()).events()
        for name in ("e1", "e2"):
            rest = '"type":"case.closed","case_id":"1","source":"cta","time":"2026-03-02T10:00Z"'
            print(f'{{"id":"{name}",{rest}}}', file=pipe, flush=True)
            assert next(events).id == name


@pytest.mark.parametrize(
    ("seconds_a_step", "shown"),
    [(0, ""), (1, "2,000 events read\n2,000 of 3,000 events run\n")],
)
def test_only_a_long_run_shows_progress(tmp_path, monkeypatch, capsys, seconds_a_step, shown):
    monkeypatch.setattr("gateway.cli.inputs.monotonic", itertools.count(0, seconds_a_step).__next__)
    path = export(tmp_path / "a.csv", *[("e", "10:00Z")] * 3000)
    assert len(list(Inputs([path], Config()).by_time())) == 3000
    assert capsys.readouterr().err == shown


@settings(max_examples=50, deadline=None)
@given(st.lists(st.integers(0, 5)), st.integers(1, 6))
def test_sorting_on_disk_is_a_stable_sort(keys, in_memory):
    items = list(zip(keys, itertools.count()))
    assert list(sorted_on_disk(items, lambda item: item[0], in_memory)) == sorted(items)


ALIVE = weakref.WeakSet()


class Item:
    def __new__(cls):
        ALIVE.add(item := super().__new__(cls))
        return item


def test_sorting_holds_only_part_of_the_items():
    items = (Item() for _ in range(10_000))
    held = [len(ALIVE) for _ in sorted_on_disk(items, id, in_memory=1000)]
    assert len(held) == 10_000 and max(held) < 3000
