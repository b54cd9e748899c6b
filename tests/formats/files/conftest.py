import json
from dataclasses import dataclass

import pytest

from gateway.cli.inputs import Inputs
from gateway.config import Config


@dataclass
class Result:
    events: list
    """In their JSON form."""
    problems: list
    """The lines of standard error, without the folder's name."""
    rejected: int

    def column(self, field):
        return [event.get(field) for event in self.events]


@pytest.fixture
def read(tmp_path, capsys):
    def read(content, name="in.csv", mapping=None, config=None, **options):
        path, mapped = tmp_path / name, tmp_path / "map.toml"
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        if mapping is not None:
            mapped.write_bytes(mapping.encode() if isinstance(mapping, str) else mapping)
        given = None if mapping is None else mapped
        inputs = Inputs([path], Config(**config or {}), given, **options)
        events = [json.loads(event.to_json()) for event in inputs.events()]
        problems = capsys.readouterr().err.replace(f"{tmp_path}/", "").splitlines()
        return Result(events, problems, inputs.rejected)

    return read
