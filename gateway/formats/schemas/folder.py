"""The files under schemas/: writing them, and checking them against the models."""

import json
from pathlib import Path
from typing import Any

import yaml

from gateway.errors import GatewayError
from gateway.formats import avro
from gateway.formats.avro import catalogue, compatibility
from gateway.formats.avro.models import NAMESPACE, Schema
from gateway.formats.schemas import specification


def generate(folder: Path, *, reset: bool = False) -> list[str]:
    """Write the files and return those that changed. `reset` forgets the released schemas."""
    released = {} if reset else catalogue.load(folder)
    if problems := _breaks(released):
        raise GatewayError("\n  ".join(["nothing written: partners would break", *problems]))
    files = _files(released)
    try:
        stale, strays = _stale(folder, files), _strays(folder, files)
        (folder / "avro").mkdir(parents=True, exist_ok=True)
        for name in stale:
            (folder / name).write_bytes(files[name].encode())
        for name in strays:
            (folder / name).unlink()
    except OSError as error:
        raise GatewayError(f"{error.filename}: {error.strerror}") from None
    return stale + strays


def check(folder: Path) -> list[str]:
    """Each break of backward compatibility, then each file that differs from the models."""
    if not folder.is_dir():
        raise GatewayError(f"{folder}: no such folder")
    released = catalogue.load(folder)
    files = _files(released)
    return [
        *(f"incompatible: {problem}" for problem in _breaks(released)),
        *(f"out of date: {name}" for name in _stale(folder, files)),
        *(f"not an event type: {name}" for name in _strays(folder, files)),
    ]


def _breaks(released: dict[str, Schema]) -> list[str]:
    current = [layout.schema for layout in avro.CURRENT.values()]
    return compatibility.breaks(released.values(), current)


def _files(released: dict[str, Schema]) -> dict[str, str]:
    layouts = avro.CURRENT.values()
    return {
        **{specification.avro_file(layout.type): _json(layout.schema) for layout in layouts},
        "events.avsc": _json(specification.avro_union()),
        catalogue.FILE_NAME: catalogue.dumps(
            released | {layout.fingerprint: layout.schema for layout in layouts}
        ),
        specification.JSON_SCHEMA_FILE: _json(specification.json_schema()),
        "asyncapi.yaml": "# Written by `gateway schemas generate`.\n"
        + yaml.safe_dump(specification.asyncapi(), sort_keys=False, allow_unicode=True, width=100),
    }


def _json(document: Any) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False) + "\n"


def _stale(folder: Path, files: dict[str, str]) -> list[str]:
    # Git may have changed the line ends on Windows.
    return [
        name
        for name, content in files.items()
        if not (path := folder / name).is_file()
        or path.read_bytes().replace(b"\r\n", b"\n") != content.encode()
    ]


def _strays(folder: Path, files: dict[str, str]) -> list[str]:
    """Our own schemas only: the folder may hold somebody else's too."""
    return [
        name
        for path in sorted(folder.glob("avro/*.avsc"))
        if (name := f"avro/{path.name}") not in files
        and f'"namespace": "{NAMESPACE}"'.encode() in path.read_bytes()
    ]
