"""gateway triage"""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated, Any

import typer
from pydantic import ValidationError
from rich.console import Console
from rich.text import Text

from gateway import text
from gateway.cli.options import ConfigOption, ProtocolOption, command, configured
from gateway.config import Config
from gateway.engine.policy import Pack
from gateway.engine.triage import Answers, assess
from gateway.errors import GatewayError, explain
from gateway.packs import load_pack
from gateway.packs.interview import Interview
from gateway.packs.questions import question, with_fields
from gateway.packs.review.terminal import terminal_width
from gateway.packs.review.tree import label
from gateway.packs.review.verdict import details, headline
from gateway.packs.search import Match, obvious, search

app = command()

_STYLES = {"reflex": "bold red", "undetermined": "bold yellow"}
_EXAMPLES = """Examples:

gateway triage --place home --no speaks,breathes

gateway triage brûlure --place home --yes speaks

gateway triage --protocol be-112 douleur thoracique --ask"""


def _names(flag: str, what: str) -> Any:
    return typer.Option(flag, metavar="NAME", help=f"{what} Repeat it, or use commas.")


@app.command(epilog=_EXAMPLES)
def triage(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="KEYWORD", help="What the call is about, in French."),
    ] = None,
    protocol: ProtocolOption = None,
    place: Annotated[
        str | None, typer.Option(metavar="NAME", help="home, workplace, public_road, erp…")
    ] = None,
    complaints: Annotated[list[str] | None, _names("--complaint", "A complaint.")] = None,
    code: Annotated[
        str | None,
        typer.Option("--code", metavar="CODE", help="The pack's code or protocol number."),
    ] = None,
    grounds: Annotated[list[str] | None, _names("--ground", "A ground that is stated.")] = None,
    yes: Annotated[list[str] | None, _names("--yes", "A finding that is true.")] = None,
    no: Annotated[list[str] | None, _names("--no", "A finding that is false.")] = None,
    measures: Annotated[
        list[str] | None, typer.Option("--measure", metavar="NAME=NUMBER", help="Such as pain=2.")
    ] = None,
    age: Annotated[str | None, typer.Option(metavar="YEARS", help="The victim's age.")] = None,
    victims: Annotated[int | None, typer.Option(metavar="COUNT", help="How many.")] = None,
    ask: Annotated[
        bool, typer.Option("--ask", help="Ask what is open, one question at a time.")
    ] = False,
    find: Annotated[
        bool, typer.Option("--search", help="Only list what the keywords match.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    config: ConfigOption = None,
) -> None:
    """Give the verdict for one call, with its advice, its open questions and its sources.

    An answer that is not given is unknown, never "no".
    """
    pack = load_pack(protocol) if protocol else _configured_pack(configured(config))
    typed = " ".join(words or ())
    if find:
        _list(_matches(pack, typed), as_json=as_json)
        return
    true, false = (set(_known(pack, "findings", f, n)) for f, n in (("--yes", yes), ("--no", no)))
    if both := true & false:
        raise GatewayError(f"{min(both)} is given with both --yes and --no")
    fields = {
        "place": next(_known(pack, "places", "--place", [place] if place else []), None),
        "complaints": list(_known(pack, "complaints", "--complaint", complaints)),
        "grounds": list(_known(pack, "grounds", "--ground", grounds)),
        "findings": {name: name in true for name in true | false},
        "measures": dict(_measure(pack, written) for written in measures or ()),
        "code": code and _code(pack, code),
        "age": age and age.replace(",", "."),
        "victims": victims,
    }
    try:
        answers = with_fields(Answers(), fields)
    except ValidationError as error:
        raise GatewayError(explain(error)) from None
    for name, value in answers.measures.items():
        if not pack.is_plausible(name, value):
            raise GatewayError(f"--measure: {value:g} is not a possible {name}")
    if typed:
        answers = _with_keywords(pack, answers, typed)
    if ask:
        answers = _interview(pack, answers, as_json=as_json)
    if as_json:
        print(json.dumps(_as_json(pack, answers)))
    else:
        _show(pack, answers)


def _configured_pack(config: Config) -> Pack:
    names = sorted({territory.pack for territory in config.territories.values()})
    if len(names) > 1:
        raise GatewayError(
            f"the territories use several packs: give --protocol {' or '.join(names)}"
        )
    return load_pack(names[0], config.base_dir)


def _known(pack: Pack, section: str, flag: str, written: list[str] | None) -> Iterator[str]:
    known = pack.ground_names if section == "grounds" else getattr(pack, section)
    for names in written or ():
        # A label may have a comma of its own.
        for word in [names] if pack.spell(section, names) else names.split(","):
            name = pack.spell(section, word) or word.strip().lower()
            if name not in known:
                raise GatewayError(f"{flag}: unknown name {name!r}; {text.suggestion(name, known)}")
            yield name


def _measure(pack: Pack, written: str) -> tuple[str, str]:
    name, _, number = written.partition("=")
    if not number:
        raise GatewayError(f"--measure: write NAME=NUMBER, not {written!r}")
    return next(_known(pack, "measures", "--measure", [name])), number.replace(",", ".")


def _code(pack: Pack, written: str) -> str:
    if code := pack.spell_code(written.strip()):
        return code
    hint = text.suggestion(written.upper(), [*pack.codes, *pack.protocols])
    raise GatewayError(f"--code: {pack.name} has no code {written!r}; {hint}")


def _matches(pack: Pack, typed: str) -> list[Match]:
    if not typed:
        raise GatewayError("--search needs a keyword")
    if matches := search(pack, typed):
        return matches
    raise GatewayError(f"nothing in {pack.name} matches {typed!r}; try another word, or --ask")


def _flag(match: Match) -> str:
    return f"--{match.field.removesuffix('s')} {match.name}"


def _list(matches: list[Match], *, as_json: bool) -> None:
    if as_json:
        print(json.dumps({"matches": [asdict(m) | {"fit": m.fit.name.lower()} for m in matches]}))
    else:
        print("\n".join(_lines(matches)))


def _lines(matches: list[Match]) -> list[str]:
    width = max(len(_flag(match)) for match in matches)
    return [text.printable(f"{_flag(match):<{width}}  {match.label}") for match in matches]


def _with_keywords(pack: Pack, answers: Answers, typed: str) -> Answers:
    matches = _matches(pack, typed)
    match = obvious(matches)
    if match is None:
        raise GatewayError("\n  ".join([f"for {typed!r}, choose among:", *_lines(matches)]))
    if match.field == "code" and answers.code not in (None, match.name):
        raise GatewayError(f"{typed!r} means {_flag(match)}, and --code says {answers.code}")
    return match.applied(answers)


def _interview(pack: Pack, answers: Answers, *, as_json: bool) -> Answers:
    out = sys.stderr if as_json else sys.stdout

    def read(prompt: str) -> str:
        print(prompt, end="", file=out, flush=True)
        line = sys.stdin.buffer.readline(1000).decode(sys.stdin.encoding, "replace")
        if not (line and sys.stdin.isatty()):
            print(text.printable(line.strip()), file=out)
        if not line:
            raise EOFError
        return line

    answers = Interview(pack, read, lambda line: print(line, file=out), terminal_width()).run(
        answers
    )
    print(file=out)
    return answers


def _as_json(pack: Pack, answers: Answers) -> dict[str, Any]:
    """The fields of `triage.assessed`, the wording of its questions, and the call as understood."""
    result = assess(pack, answers)
    return {
        "protocol": pack.name,
        "protocol_version": pack.version,
        **result.published(),
        "questions": {name: question(pack, name).text for name in result.ask},
        "call": {k: v for k, v in asdict(answers).items() if v not in (None, (), {})},
    }


def _show(pack: Pack, answers: Answers) -> None:
    result = assess(pack, answers)
    title = Text(text.printable(headline(pack, result)), _STYLES.get(result.verdict, "bold"))
    Console(soft_wrap=True).print(title)
    about = [label(pack, "code", answers.code)] if answers.code else []
    about += (label(pack, "complaint", name) for name in answers.complaints)
    if about:
        print(text.printable(f"Appel : {' ; '.join(about)}"))
    print("\n".join(details(pack, result, terminal_width())))
