"""A pack's YAML files as plain data, remembering where each value was written.

Every scalar stays text, and the model decides what it means: to YAML 1.1, `010` is eight, `07:00`
is 420 and `no` is false.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

import yaml

from gateway import limits, text
from gateway.errors import GatewayError

FILE_BYTES = 2 * 1024 * 1024
Where = tuple[str | int, ...]
# What comes with a paste: a Markdown fence, and no-break spaces as indentation or around a colon.
_PASTED = re.compile(r"(?m)^```\w*|^[ \xa0]+|(?<=:)\xa0|[\xa0\u202f](?=:)")
_EXAMPLES = re.compile(r"(?m)^examples:\n(?:[ #].*\n|\n)*")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(slots=True)
class Source:
    path: Path
    data: dict[str, Any] = field(default_factory=dict)
    lines: dict[Where, str] = field(default_factory=dict)
    """file:line by the keys that lead to it."""

    def locate(self, where: Sequence[str | int], word: str | None = None) -> str:
        """The nearest written place, or that of `word` below it, then the keys."""
        keys = tuple(where)
        below = (path for path, value in _walk(self.at(keys), keys) if word in (path[-1], value))
        above = (keys[:n] for n in range(len(keys), 0, -1))
        written = (self.lines.get(path) for path in chain(below if word else (), above))
        place = next(filter(None, written), str(self.path))
        return f"{place}: {'.'.join(map(str, keys))}" if keys else place

    def at(self, where: Where) -> Any:
        """What is written there, or None."""
        value: Any = self.data
        try:
            for key in where:
                value = value[key]
        except (LookupError, TypeError):
            return None
        return value


def _walk(value: Any, where: Where) -> Iterator[tuple[Where, Any]]:
    """Everything below a value, with the keys that lead to it."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*where, key), item
            yield from _walk(item, (*where, key))


def read_source(path: Path, *, examples: bool = True) -> Source:
    """One file, or every YAML file under a folder, which then fill the same sections.

    Examples are half of a pack's text, and only checking it needs them.
    """
    source = Source(path)
    files = files_of(path)
    if not files:
        raise GatewayError(f"{path}: no YAML file in this folder")
    for file in files:
        _add(source, (), source.data, _read_file(file, examples))
    return source


def files_of(path: Path) -> list[Path]:
    """Without the hidden ones that editors, macOS and mounted volumes leave in a folder."""
    if not path.is_dir():
        return [path]
    return sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in (".yaml", ".yml")
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
    )


def _add(source: Source, where: Where, data: dict[str, Any], part: Source) -> None:
    for key, value in part.at(where).items():
        here = (*where, key)
        if key not in data:
            data[key] = value
            _copy_lines(part, here, source, here)
        elif isinstance(value, dict) and isinstance(data[key], dict) and not where:
            _add(source, here, data[key], part)
        elif isinstance(value, list) and isinstance(data[key], list) and not where:
            for index, item in enumerate(value):
                _copy_lines(part, (key, index), source, (key, len(data[key])))
                data[key].append(item)
        else:
            raise GatewayError(f"{part.locate(here)}: already written at {source.lines[here]}")


def _copy_lines(part: Source, old: Where, source: Source, new: Where) -> None:
    source.lines[new] = part.lines[old]
    for below, _ in _walk(part.at(old), ()):
        source.lines[new + below] = part.lines[old + below]


def _read_file(path: Path, examples: bool) -> Source:
    source = Source(path)
    try:
        with path.open("rb") as file:
            content = file.read(FILE_BYTES + 1)
        if len(content) > FILE_BYTES:
            raise GatewayError(f"{path}: larger than {FILE_BYTES // 1024**2} MB")
        written = _PASTED.sub(lambda run: " " * len(run[0]), _decoded(path, content))
        if not examples:
            written = _EXAMPLES.sub(lambda section: "\n" * section[0].count("\n"), written)
        events = (e for e in yaml.parse(written, _LOADER) if _is_content(e))
        first = next(events, None)
        data = _value(first, events, (), source) if first else None
        if extra := next(events, None):
            raise GatewayError(f"{_place(path, extra)}: a file holds one document")
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise GatewayError(f"{path}: not a text file; save it as UTF-8") from None
    except yaml.MarkedYAMLError as error:
        raise GatewayError(f"{path}:{_syntax_error(error, written)}") from None
    except yaml.YAMLError:
        raise GatewayError(f"{path}: not valid YAML: it has control characters") from None
    if not isinstance(data, dict | None):
        raise GatewayError(f"{path}: a pack is made of `key: value` lines")
    source.data = data or {}
    return source


def _decoded(path: Path, content: bytes) -> str:
    """One stray byte must not turn all the accents of a UTF-8 file into Windows-1252."""
    if not text.marked_encoding(content) and re.search(b"\xc3[\x80-\xbf]", content):
        try:
            content.decode()
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            raise GatewayError(f"{path}:{line}: a character here is not UTF-8; retype it") from None
    return text.decode(content)


def _syntax_error(error: yaml.MarkedYAMLError, written: str) -> str:
    lines = written.splitlines() or [""]
    index = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    hint = ""
    if lines[index].lstrip(" ").startswith("\t"):
        hint = "; indent with spaces, not tabs"
    elif "mapping values" in str(error.problem):
        hint = '; check the indentation, and put a text that contains ": " in quotes'
    elif error.context_mark and error.context_mark.line < index:
        hint = f", {error.context} that starts on line {error.context_mark.line + 1}"
    return f"{index + 1}: not valid YAML: {error.problem}{hint}"


def _is_content(event: yaml.Event) -> bool:
    return isinstance(event, yaml.NodeEvent | yaml.CollectionEndEvent)


def _is_blank(event: yaml.Event) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not (event.style or event.value)


def _place(path: Path, event: Any) -> str:
    return f"{path}:{event.start_mark.line + 1}"


def _value(event: yaml.Event, rest: Iterator[yaml.Event], where: Where, source: Source) -> Any:
    if isinstance(event, yaml.ScalarEvent):
        return None if not event.style and event.value in ("", "~", "null") else event.value
    place = _place(source.path, event)
    if isinstance(event, yaml.AliasEvent):
        raise GatewayError(f"{place}: YAML aliases are not read; name it under `conditions`")
    if len(where) >= limits.NESTING:
        raise GatewayError(f"{place}: nested more than {limits.NESTING} deep")
    is_list = isinstance(event, yaml.SequenceStartEvent)
    items: dict[Any, Any] = {}
    while not isinstance(item := next(rest), yaml.CollectionEndEvent):
        place = _place(source.path, item)
        key: str | int = len(items)
        if not is_list:
            if not isinstance(item, yaml.ScalarEvent):
                raise GatewayError(f"{place}: a key must be plain text")
            key, item = item.value, next(rest)
        if key in items:
            raise GatewayError(f"{place}: {key}: already written at {source.lines[(*where, key)]}")
        source.lines[(*where, key)] = place
        # A key whose lines are all commented out says nothing; only `null` removes.
        if is_list or not _is_blank(item):
            items[key] = _value(item, rest, (*where, key), source)
        elif getattr(event, "flow_style", False):
            hint = "inside { }, put a text with a comma in quotes, and a list in [ ]"
            raise GatewayError(f"{place}: {key!r} has no value; {hint}")
    return list(items.values()) if is_list else items
