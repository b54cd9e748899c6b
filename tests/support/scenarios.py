"""The engine's scenario files. `openings` are shared first events, which `after` names."""

from pathlib import Path

from gateway.packs.examples import Example
from gateway.packs.source import read_source

FOLDER = Path(__file__).parents[1] / "engine" / "scenarios"


def _scenarios():
    openings = read_source(FOLDER / "openings.yaml").data
    for path in sorted(FOLDER.glob("*.yaml")):
        for pack, examples in read_source(path).data.items() if path.stem != "openings" else ():
            for example in examples:
                opening = openings[example.pop("after")] if "after" in example else []
                yield pack, Example(**example | {"events": opening + example.get("events", [])})


SCENARIOS = list(_scenarios())
