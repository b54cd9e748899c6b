"""Find a pack, merge in what it extends, and validate it."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from gateway import text
from gateway.data import PROTOCOLS
from gateway.engine.policy import Pack
from gateway.engine.policy.rule_roles import without_roles
from gateway.errors import GatewayError
from gateway.packs import consistency
from gateway.packs.examples import Example
from gateway.packs.mistakes import mistakes, validation_problems
from gateway.packs.source import Source, Where, files_of, read_source

NATIONAL = "fr-national"
_NOT_INHERITED = ("format", "name", "version", "title", "extends", "examples")
_SECTIONS = {*Pack.model_fields, "examples"}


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
    """Its tests have checked it, and every command would pay for doing so again."""
    return _validated(*_resolved(_shipped_source(path), ()))


@cache
def _shipped_source(path: Path) -> Source:
    return read_source(path, examples=False)


def build_pack(own: Source) -> Pack:
    if not own.data:
        raise GatewayError(f"{own.path}: empty; a pack starts with format, name, version and title")
    if own.data.get("format", "1") != "1":
        raise GatewayError(f"{own.locate(['format'])}: this gateway reads pack format 1")
    if strays := [key for key in own.data if key not in _SECTIONS]:
        hints = {key: text.suggestion(text.fold(key), _SECTIONS) for key in strays}
        raise mistakes(own, (((key,), f"unknown key; {hint}") for key, hint in hints.items()))
    source, parent = _resolved(own, ())
    pack = _validated(source, parent)
    found = list(consistency.problems(pack))
    if pack.country.lower() == "fr" and own.path != PROTOCOLS / NATIONAL:
        found[:0] = consistency.below_minimum(pack, load_pack(NATIONAL))
    if found:
        raise mistakes(source, found)
    return pack


def _validated(source: Source, parent: Source | None) -> Pack:
    sections = {key: value for key, value in source.data.items() if key != "examples"}
    try:
        return Pack.model_validate({"reads_labels": True} | sections)
    except ValidationError as error:
        raise mistakes(source, validation_problems(error, Pack, parent)) from None


def load_parent(pack: Pack, path: Path) -> Pack | None:
    """The pack that the one at `path` extends."""
    return load_pack(pack.extends, _folder(path)) if pack.extends else None


def local_files(name: str, base: Path) -> Iterator[Path]:
    """Of a pack and of those that it extends, unless shipped. Raises GatewayError on the way."""
    seen = set()
    while (path := find_pack(name, base)).parent != PROTOCOLS and path.resolve() not in seen:
        seen.add(path.resolve())
        yield from files_of(path)
        if (parent := read_source(path, examples=False).data.get("extends")) is None:
            return
        name, base = str(parent), _folder(path)


def _folder(path: Path) -> Path:
    return path if path.is_dir() else path.parent


def _resolved(source: Source, children: tuple[Path, ...]) -> tuple[Source, Source | None]:
    """With what it inherits merged in, and the pack that it extends."""
    name = source.data.get("extends")
    if name is None:
        return Source(source.path, _merged({}, source.data, ()), source.lines), None
    where = source.locate(["extends"])
    try:
        path = find_pack(str(name), _folder(source.path))
    except GatewayError as error:
        raise GatewayError(f"{where}: {error}") from None
    children = (*children, source.path.resolve())
    if path.resolve() in children:
        raise GatewayError(f"{where}: the packs extend each other in a circle")
    read = _shipped_source if path.parent == PROTOCOLS else read_source
    parent, _ = _resolved(read(path), children)
    inherited = {key: value for key, value in parent.data.items() if key not in _NOT_INHERITED}
    if inherited.get("country") != source.data.get("country", inherited.get("country")):
        raise GatewayError(f"{source.locate(['country'])}: must be that of the pack it extends")
    if idle := list(_idle_removals(source, parent)):
        raise mistakes(source, idle)
    if isinstance(roles := source.data.get("roles"), dict):
        inherited = without_roles(inherited, [name for name in roles if roles[name] is None])
    lines = {keys: line for keys, line in parent.lines.items() if keys[0] in inherited}
    return Source(source.path, _merged(inherited, source.data, ()), lines | source.lines), parent


def _idle_removals(source: Source, parent: Source) -> Iterator[tuple[Where, str]]:
    """A misspelt `null` would leave in force the entry that it was meant to remove."""
    for section in (*((key,) for key in source.data), ("bilans", "colours")):
        written, known = source.at(section), parent.at(section)
        if isinstance(written, dict) and isinstance(known, dict):
            for name in written:
                if written[name] is None and name not in known:
                    yield (*section, name), f"nothing to remove; {text.suggestion(name, known)}"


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
        raise mistakes(source, validation_problems(error, _Examples)) from None


class _Examples(BaseModel):
    examples: list[Example]
