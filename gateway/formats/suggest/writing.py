"""A draft as a commented mapping file, which reads the export as it stands."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from gateway import text
from gateway.engine.policy import Pack
from gateway.events import PARTNER_TYPES
from gateway.formats.suggest import headers
from gateway.formats.suggest.draft import Draft
from gateway.formats.suggest.headers import Meaning

_COMMONEST = 30


def written(draft: Draft, source: str, pack: Pack, *, names_its_files: bool) -> str:
    """`source` is the partner that the export comes from."""
    parts = (
        _settings(draft, names_its_files),
        _columns(draft),
        _defaults(draft, source),
        _events(draft) if "type" in draft.columns else _milestones(draft),
        _places(draft.counts.get("place", Counter()), pack),
        _motives(draft.counts.get("code", Counter()), pack),
    )
    return "\n\n".join(filter(None, map("\n".join, parts))) + "\n"


def _quoted(value: str) -> str:
    line = json.dumps(value, ensure_ascii=False).encode(errors="replace")
    return text.printable_json(line).decode()


def _comment(words: str) -> Iterator[str]:
    plain = text.printable(words).encode(errors="replace").decode()
    return (f"# {line}" for line in textwrap.wrap(plain, 98))


def _meaning(meaning: Meaning) -> str:
    kind, status = meaning
    return f'{{ type = "{kind}", status = "{status}" }}' if status else f'"{kind}"'


def _settings(draft: Draft, names_its_files: bool) -> Iterator[str]:
    names = list(dict.fromkeys(PurePath(name).name for name in draft.files))
    yield from _comment(
        f"A draft for {', '.join(names[:5])}{', …' * (len(names) > 5)}. Check each line, then try "
        "it: gateway replay FILE --mapping THIS_FILE --alerts"
    )
    yield "version = 1"
    if names_its_files:
        yield f"files = [{', '.join(_quoted(name.replace('[', '[[]')) for name in names)}]"
    if draft.needs_encoding:
        yield f'encoding = "{draft.encoding}"  # a guess: check the accents below'
    elif draft.encoding:
        yield f'# encoding = "{draft.encoding}"  # is recognised without this line'
    if draft.dates:
        order, proved = draft.date_order()
        line = f'date_order = "{order}"'
        # Left to the default, the reading stops at the first date that proves it wrong.
        guess = f"{'# ' * (order == 'dmy')}{line}  # CHECK: a guess, which no date proves"
        yield line if proved else guess
    yield '# timezone = "UTC"  # if the times are not those of the territory'


def _columns(draft: Draft) -> Iterator[str]:
    yield "[columns]"
    if "case_id" not in draft.columns:
        yield "# CHECK: required, and no header looks like it. Several columns may be joined."
        yield '# case_id = ""'
    for field, (name,) in draft.columns.items():
        yield f"{field} = {_quoted(name)}"
    if draft.unused:
        yield from _comment(f"Not read: {', '.join(draft.unused)}")


def _defaults(draft: Draft, source: str) -> Iterator[str]:
    yield "[defaults]"
    yield f"source = {_quoted(source)}"
    meanings = (*draft.milestones.values(), *filter(None, draft.events.values()))
    fields = {field for kind, _ in meanings for field in PARTNER_TYPES[kind].model_fields}
    if {"unit", "units"} & fields and not {"unit", "units"} & {*draft.columns, *draft.own}:
        yield 'unit = "VSAV"  # CHECK: no column names the unit, so each case is given this one'


def _milestones(draft: Draft) -> Iterator[str]:
    yield from _comment("Each column of times gives one event. Rules that need another are off.")
    yield "[milestones]"
    if not draft.milestones:
        yield '# "" = "call.received"  # CHECK: required, and no column of times was recognised'
    for name, meaning in draft.milestones.items():
        yield f"{_quoted(name)} = {_meaning(meaning)}"
    for name, guess in draft.other_times.items():
        if guess == headers.MOTIVE:
            yield from _comment(
                "If this is when the motive was known, use it. Otherwise a departure's delay "
                "runs from the pick-up, and includes the whole conversation."
            )
        yield f"# {_quoted(name)} = {_meaning(guess or ('', None))}"


def _events(draft: Draft) -> Iterator[str]:
    if draft.events:
        yield "[values.type]"
    for cell, meaning in draft.events.items():
        if meaning:
            yield f"{_quoted(cell)} = {_meaning(meaning)}"
    if unknown := [_quoted(cell) for cell, meaning in draft.events.items() if not meaning]:
        yield "\n# CHECK: not recognised. Move above those that are events."
        yield f"[skip]\ntype = [{', '.join(unknown)}]"


def _places(cases: Counter[str], pack: Pack) -> Iterator[str]:
    if unknown := Counter({cell: n for cell, n in cases.items() if not pack.spell("places", cell)}):
        yield from _comment(
            f"Places that {pack.name} does not know. It has {', '.join(pack.places)}."
        )
        yield "[values.place]"
        yield from _commonest(unknown, dict.fromkeys(unknown, '""'))


def _motives(cases: Counter[str], pack: Pack) -> Iterator[str]:
    if not (
        unknown := Counter({cell: n for cell, n in cases.items() if not pack.spell_code(cell)})
    ):
        return
    yield from _comment(
        "The commonest motives, for somebody who knows them to classify. Until then they decide "
        "nothing. Each may give a place, grounds, complaints, or no person to rescue:"
    )
    yield '#   { place = "public_road", grounds = ["road_accident"] }    { rescue = false }'
    yield from _comment(f"`gateway protocol show {pack.name}` lists the pack's words.")
    yield "[values.code]"
    yield from _commonest(unknown, {cell: _labelled(cell, pack) for cell in unknown})
    yield "\n# To leave whole cases out:\n# [skip.cases]\n# code = []"


def _labelled(motive: str, pack: Pack) -> str:
    for section in "grounds", "complaints":
        if name := pack.spell(section, motive):
            return f"{{ {section} = [{_quoted(name)}] }}"
    return "{ }"


def _commonest(cases: Counter[str], meanings: dict[str, str]) -> Iterator[str]:
    for cell, count in cases.most_common(_COMMONEST):
        yield f"# {_quoted(cell)} = {meanings[cell]}  # {count:,} case{'s' * (count > 1)}"
    if len(cases) > _COMMONEST:
        yield f"# and {len(cases) - _COMMONEST:,} rarer ones"
