"""gateway protocol"""

import heapq
import json
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import repeat, tee
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gateway.cases import replay as offline
from gateway.cli.inputs import FILES_HELP, Inputs, MappingOption, PartialOption, StrictOption
from gateway.cli.options import ConfigOption, command, configured, naming, print_table
from gateway.data import SAMPLE_PACKS
from gateway.engine.policy import Pack
from gateway.errors import GatewayError
from gateway.events.base import Word
from gateway.log.records import JournalEntry
from gateway.packs import find_pack, load_pack, shipped_packs
from gateway.packs.comparison import Alert, Comparison, Difference, Said
from gateway.packs.coverage import unexercised
from gateway.packs.entries import changes, dotted
from gateway.packs.loader import build_pack, load_parent, read_examples
from gateway.packs.review.mermaid import to_mermaid
from gateway.packs.review.outline import narrowed, outline
from gateway.packs.review.page import to_html
from gateway.packs.review.terminal import terminal_width, to_text
from gateway.packs.source import read_source
from gateway.text import printable

app = command(no_args_is_help=True, help="List, draw, check and compare protocol packs.")

_PACK = "A shipped pack's name, or the path of a YAML file or folder."
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON, one object a line.")]


class Drawing(Word):
    TEXT = "text"
    MERMAID = "mermaid"
    HTML = "html"


def _say(line: str) -> None:
    print(printable(line))


@app.command("list")
def list_packs(as_json: JsonOption = False, config: ConfigOption = None) -> None:
    """List the shipped packs, and those that the configuration names."""
    settings = configured(config)
    users: dict[str, list[str]] = {name: [] for name in shipped_packs()}
    for name, territory in settings.territories.items():
        users.setdefault(territory.pack, []).append(name)
    table = [["NAME", "VERSION", "EXTENDS", "TERRITORIES", "TITLE"]]
    for name, territories in users.items():
        pack = load_pack(name, settings.base_dir)
        if as_json:
            heading = pack.model_dump(include={"name", "version", "title", "extends", "country"})
            print(json.dumps(heading | {"digest": pack.digest, "territories": territories}))
        table.append([name, pack.version, pack.extends or "", ",".join(territories), pack.title])
    if not as_json:
        print_table(table)


@app.command()
def sample() -> None:
    """Print a small pack to start your own from."""
    sys.stdout.buffer.write((SAMPLE_PACKS / "sdis00.yaml").read_bytes())


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="PACK", help=_PACK)],
    topic: Annotated[
        str | None, typer.Argument(help="Only what is about this keyword, name or code.")
    ] = None,
    drawing: Annotated[
        Drawing | None,
        typer.Option("--format", case_sensitive=False, help="Default: by --output, else text."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a .html, .md or text file.")
    ] = None,
    own: Annotated[bool, typer.Option("--own", help="Leave out what it inherits.")] = False,
) -> None:
    """Draw a pack in French, each entry beside its source, for a doctor to review."""
    pack = load_pack(name)
    sections = narrowed(pack, outline(pack, load_parent(pack, find_pack(name))), topic, own)
    if topic and not sections:
        raise GatewayError(f"nothing in {pack.name} is about {topic!r}")
    by_suffix = {".html": Drawing.HTML, ".htm": Drawing.HTML, ".md": Drawing.MERMAID}
    match drawing or by_suffix.get(output.suffix.lower() if output else ""):
        case Drawing.HTML:
            drawn = to_html(pack, sections)
        case Drawing.MERMAID:
            drawn = to_mermaid(pack, sections)
        case _:
            drawn = to_text(pack, sections, terminal_width())
    if output is None:
        sys.stdout.buffer.write(drawn.encode())
        return
    with naming(output):
        output.write_text(drawn, encoding="utf-8")


@app.command()
def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="PACK", help=f"{_PACK} Default: every shipped pack."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on an entry that no example exercises, too.")
    ] = False,
) -> None:
    """Load packs, run their examples, and list the entries that no example exercises.

    Exit status 1 for a mistake in a pack or a failed example, 2 for a wrong call.
    """
    sound = True
    for path in [find_pack(name) for name in names or shipped_packs()]:
        try:
            sound &= _check(path, strict=strict)
        except GatewayError as error:
            sound = False
            for line in (*str(error).splitlines(), f"{path}: does not pass"):
                _say(line)
    raise typer.Exit(0 if sound else 1)


def _check(path: Path, *, strict: bool) -> bool:
    source = read_source(path)
    pack, examples = build_pack(source), read_examples(source)
    passed = []
    for index, example in enumerate(examples):
        differences = offline.check_example(example, pack)
        for difference in differences:
            _say(f"{source.locate(['examples', index])}: {example.name}: {difference}")
        passed += [] if differences else [example]
    idle = unexercised(pack, passed, load_parent(pack, path))
    for where in idle:
        _say(f"{source.locate(where)}: no example exercises this entry")
    _say(
        f"{pack.name} {pack.version}: loads. Examples: {len(passed)} of {len(examples)} pass. "
        f"Entries with no example: {len(idle)}."
    )
    return len(passed) == len(examples) and not (strict and idle)


@app.command()
def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help=_PACK)],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The pack to compare it with.")],
    files: Annotated[list[Path] | None, typer.Argument(metavar="FILE", help=FILES_HELP)] = None,
    as_json: JsonOption = False,
    mapping: MappingOption = None,
    strict: StrictOption = False,
    partial: PartialOption = False,
    config: ConfigOption = None,
) -> None:
    """Replay a history under two packs, and list the verdicts and alerts that would change.

    With no file, list the entries that behave differently.

    Exit status 1 if an input was rejected, 2 for a wrong call.
    """
    before, after = load_pack(old), load_pack(new)
    if not files:
        _list_changes(before, after, as_json=as_json)
        return
    settings = configured(config)
    inputs = Inputs(files, settings, mapping, protocol=before, strict=strict, partial=partial)
    comparison = _compare(inputs, before, after)
    differences = list(comparison.differences())
    for case in differences:
        if as_json:
            print(json.dumps(_as_json(case)))
        else:
            _tell(case)
    if not as_json:
        _summarise(differences, len(comparison.cases))
    raise typer.Exit(1 if inputs.rejected else 0)


def _list_changes(before: Pack, after: Pack, *, as_json: bool) -> None:
    found = changes(before, after)
    for where, old, new in found:
        if as_json:
            print(json.dumps({"entry": dotted(where), "old": old, "new": new}))
        elif old is None or new is None:
            _say(f"{'+' if old is None else '-'} {dotted(where)}")
        else:
            for key in (key for key in old | new if old.get(key) != new.get(key)):
                was, now = (json.dumps(side.get(key), ensure_ascii=False) for side in (old, new))
                _say(f"~ {dotted(where)}.{key}: {was} -> {now}")
    if not as_json:
        print(f"Entries that differ: {len(found)}.")


def _compare(inputs: Inputs, before: Pack, after: Pack) -> Comparison:
    events, config = inputs.history()
    first, second = tee(events)
    journals: dict[Literal["old", "new"], Iterator[JournalEntry]] = {
        "old": offline.replay(first, config, before, inputs.reject, deadlines=False),
        # No refusal depends on the pack, so each is reported once.
        "new": offline.replay(second, config, after, lambda refusal: None, deadlines=False),
    }
    comparison = Comparison()
    # Side by side, so that the history is never held whole in memory.
    tagged = (zip(repeat(under), journal) for under, journal in journals.items())
    for under, entry in heapq.merge(*tagged, key=lambda item: item[1].event.time):
        if not entry.repeat:
            comparison.add(under, entry.territory, entry.event)
    return comparison


def _as_json(case: Difference) -> dict[str, Any]:
    def triage(said: Said) -> dict[str, Any]:
        return {"verdicts": [step._asdict() for step in said.steps], "grounds": said.grounds}

    def alerts(listed: list[Alert]) -> list[dict[str, Any]]:
        return [alert._asdict() | {"time": alert.time.isoformat()} for alert in listed]

    return {
        "case_id": case.case_id,
        "territory": case.territory,
        "old": triage(case.old),
        "new": triage(case.new),
        "alerts_removed": alerts(case.alerts_removed),
        "alerts_added": alerts(case.alerts_added),
    }


def _verdicts(said: Said) -> str:
    steps = (f"{s.verdict} level {s.level}" if s.level else s.verdict for s in said.steps)
    return ", then ".join(steps)


def _tell(case: Difference) -> None:
    _say(case.case_id)
    for sign, said in (("-", case.old), ("+", case.new)) if case.verdict_changed else ():
        grounds = f" ({', '.join(said.grounds)})" if said.grounds else ""
        _say(f"  {sign} verdict {_verdicts(said)}{grounds}")
    for sign, alerts in ("-", case.alerts_removed), ("+", case.alerts_added):
        for alert in alerts:
            about = " ".join(filter(None, (alert.rule, alert.subject)))
            to = f", to {alert.escalate_to}" if alert.escalate_to else ""
            _say(f"  {sign} alert {about} at {alert.time:%Y-%m-%d %H:%M:%S} ({alert.severity}{to})")


def _summarise(differences: list[Difference], cases: int) -> None:
    changed = [case for case in differences if case.verdict_changed]
    verdicts = Counter(f"{_verdicts(case.old)} -> {_verdicts(case.new)}" for case in changed)
    alerts = Counter(f"- {alert.rule}" for case in differences for alert in case.alerts_removed)
    alerts.update(f"+ {alert.rule}" for case in differences for alert in case.alerts_added)
    print("\n" * bool(differences) + f"Cases that would change: {len(differences)} of {cases}.")
    for what, count in (*verdicts.most_common(), *alerts.most_common()):
        print(f"{count:>7}  {what}")
