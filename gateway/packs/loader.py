"""Find a pack, merge in what it extends, and validate it."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from gateway import text
from gateway.data import PROTOCOLS
from gateway.engine.pack import Pack
from gateway.errors import GatewayError
from gateway.packs import consistency
from gateway.packs.examples import Example
from gateway.packs.source import Source, Where, read_source

NATIONAL = "fr-national"
_NOT_INHERITED = ("format", "name", "version", "title", "extends", "examples")
_MOST_SHOWN = 20


def shipped_packs() -> list[str]:
    return sorted(folder.name for folder in PROTOCOLS.iterdir() if folder.is_dir())


def find_pack(name: str, base: Path = Path()) -> Path:
    """A shipped pack by its name, or a file or folder by its path from `base`."""
    if name.lower() in shipped_packs():
        return PROTOCOLS / name.lower()
    if name and (path := base / Path(name).expanduser()).exists():
        return path
    hint = text.suggestion(name, shipped_packs())
    raise GatewayError(f"no pack or file named {name!r}; {hint}")


def load_pack(name: str, base: Path = Path()) -> Pack:
    """Raises GatewayError, with the file and line of each mistake."""
    path = find_pack(name, base)
    return _shipped(path) if path.parent == PROTOCOLS else build_pack(read_source(path))


@cache
def _shipped(path: Path) -> Pack:
    return build_pack(read_source(path))


def build_pack(own: Source) -> Pack:
    source = _resolved(own, ())
    if source.data.get("format", "1") != "1":
        raise GatewayError(f"{source.locate(['format'])}: this gateway reads pack format 1")
    try:
        pack = Pack.model_validate({k: v for k, v in source.data.items() if k != "examples"})
    except ValidationError as error:
        raise mistakes(source, validation_problems(error, _keys(Pack))) from None
    found = list(consistency.problems(pack))
    if pack.country.lower() == "fr" and own.path != PROTOCOLS / NATIONAL:
        found[:0] = consistency.below_minimum(pack, load_pack(NATIONAL))
    if found:
        raise mistakes(source, found)
    return pack


def mistakes(source: Source, problems: Iterable[tuple[Where, str]]) -> GatewayError:
    lines = list(dict.fromkeys(f"{source.locate(where)}: {what}" for where, what in problems))
    more = [f"and {len(lines) - _MOST_SHOWN} more"] if len(lines) > _MOST_SHOWN else []
    return GatewayError("\n".join(lines[:_MOST_SHOWN] + more))


def validation_problems(error: ValidationError, keys: Iterable[str]) -> list[tuple[Where, str]]:
    """`keys` are those that exist anywhere in the format, to suggest the nearest."""
    problems = []
    for problem in error.errors(include_url=False):
        what = problem["msg"].removeprefix("Value error, ")
        if problem["type"] == "extra_forbidden":
            what = f"unknown key; {text.suggestion(str(problem['loc'][-1]), keys)}"
        elif problem["type"] == "tuple_type":
            what = "write a list, such as [a, b]"
        problems.append((problem["loc"], what))
    return problems


def _keys(annotation: Any) -> set[str]:
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return set().union(*map(_keys, get_args(annotation)))
    fields = annotation.model_fields.items()
    return {
        key for name, field in fields for key in (field.alias or name, *_keys(field.annotation))
    }


def _resolved(source: Source, children: tuple[Path, ...]) -> Source:
    name = source.data.get("extends")
    if name is None:
        return Source(source.path, _merged({}, source.data, ()), source.lines)
    where = source.locate(["extends"])
    try:
        path = find_pack(str(name), source.path if source.path.is_dir() else source.path.parent)
    except GatewayError as error:
        raise GatewayError(f"{where}: {error}") from None
    children = (*children, source.path.resolve())
    if path.resolve() in children:
        raise GatewayError(f"{where}: the packs extend each other in a circle")
    parent = _resolved(read_source(path), children)
    inherited = {key: value for key, value in parent.data.items() if key not in _NOT_INHERITED}
    if inherited.get("country") != source.data.get("country", inherited.get("country")):
        raise GatewayError(f"{source.locate(['country'])}: must be that of the pack it extends")
    lines = {keys: line for keys, line in parent.lines.items() if keys[0] in inherited}
    return Source(source.path, _merged(inherited, source.data, ()), lines | source.lines)


def _merged(base: dict[str, Any], over: dict[str, Any], where: Where) -> dict[str, Any]:
    """Mappings merge key by key and null removes; a list or a condition is replaced whole."""
    merged = dict(base)
    if "delay" in over:
        merged.pop("delay_ref", None)  # the text that set the old delay did not set this one
    if "ref" in over:
        merged.pop("basis", None)
    for key, value in over.items():
        whole = key.endswith("when") or where == ("conditions",)
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict) and not whole:
            inherited = base.get(key)
            merged[key] = _merged(
                inherited if isinstance(inherited, dict) else {}, value, (*where, key)
            )
        else:
            merged[key] = value
    return merged


def read_examples(source: Source) -> list[Example]:
    """The pack's own `examples`; those of a pack that it extends are not included."""
    try:
        return _Examples.model_validate({"examples": source.data.get("examples") or []}).examples
    except ValidationError as error:
        raise mistakes(source, validation_problems(error, _keys(Example))) from None


class _Examples(BaseModel):
    examples: list[Example]
