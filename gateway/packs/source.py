"""A pack's YAML files as plain data, remembering where each value was written.

Every scalar stays text, and the model decides what it means: to YAML 1.1, `010` is eight, `07:00`
is 420 and `no` is false.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from gateway import limits, text
from gateway.errors import GatewayError

FILE_BYTES = 2 * 1024 * 1024
Where = tuple[str | int, ...]
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(slots=True)
class Source:
    path: Path
    data: dict[str, Any] = field(default_factory=dict)
    lines: dict[Where, str] = field(default_factory=dict)
    """file:line by the keys that lead to it."""

    def locate(self, where: Sequence[str | int]) -> str:
        """The nearest written place, then the keys."""
        keys = tuple(where)
        found = next((keys[:n] for n in range(len(keys), 0, -1) if keys[:n] in self.lines), None)
        place = self.lines[found] if found else str(self.path)
        return f"{place}: {'.'.join(map(str, keys))}" if keys else place


def read_source(path: Path) -> Source:
    """One file, or every YAML file under a folder, which then fill the same sections."""
    source = Source(path)
    files = sorted(path.rglob("*.y*ml")) if path.is_dir() else [path]
    if not files:
        raise GatewayError(f"{path}: no YAML file in this folder")
    for file in files:
        _add(source, (), source.data, _read_file(file))
    return source


def _add(source: Source, where: Where, data: dict[str, Any], part: Source) -> None:
    written: Any = part.data
    for key in where:
        written = written[key]
    for key, value in written.items():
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
    value: Any = part.data
    for key in old:
        value = value[key]
    source.lines[new] = part.lines[old]
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            _copy_lines(part, (*old, key), source, (*new, key))


def _read_file(path: Path) -> Source:
    source = Source(path)
    try:
        with path.open("rb") as file:
            content = file.read(FILE_BYTES + 1)
        if len(content) > FILE_BYTES:
            raise GatewayError(f"{path}: larger than {FILE_BYTES // 1024**2} MB")
        events = (e for e in yaml.parse(text.decode(content), _LOADER) if _is_content(e))
        first = next(events, None)
        data = _value(first, events, (), source) if first else None
        if extra := next(events, None):
            raise GatewayError(f"{_place(path, extra)}: a file holds one document")
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise GatewayError(f"{path}: not a text file; save it as UTF-8") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise GatewayError(f"{path}:{line}: not valid YAML: {error.problem}") from None
    except yaml.YAMLError:
        raise GatewayError(f"{path}: not valid YAML: it has control characters") from None
    if not isinstance(data, dict | None):
        raise GatewayError(f"{path}: a pack is made of `key: value` lines")
    source.data = data or {}
    return source


def _is_content(event: yaml.Event) -> bool:
    return isinstance(event, yaml.NodeEvent | yaml.CollectionEndEvent)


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
        items[key] = _value(item, rest, (*where, key), source)
    return list(items.values()) if is_list else items
