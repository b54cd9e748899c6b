"""A site in one file, and back.

Format 1 is a zip: `manifest.json`, the configuration and the files that it names under `settings/`,
the SQLite files under `data/`, and for Kafka the topics' records under `topics/`.
"""

import os
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from pydantic import AwareDatetime, BaseModel, ValidationError

from gateway import __version__
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.maintenance import topic_copies
from gateway.packs.loader import local_files

VERSION = 1
_MANIFEST = "manifest.json"
_CONFIGURATION = "configuration.toml"
# The log last, so that it holds whatever the others have been told. web.sqlite is rebuilt from it.
_DATABASES = ("access.sqlite", "hub.sqlite", "log.sqlite")


class Manifest(BaseModel):
    version: int = VERSION
    gateway: str = __version__
    time: AwareDatetime
    kafka: bool


async def back_up(config: Config, config_file: Path | None, target: Path) -> list[str]:
    """Returns what was saved, and what was not. The file appears only once it is whole."""
    manifest = Manifest(time=datetime.now(UTC), kafka=bool(config.kafka.bootstrap))
    databases = [path for name in _DATABASES if (path := config.data_file(name)).exists()]
    if not (manifest.kafka or databases):
        raise GatewayError(f"{config.path(config.data_dir)}: no data here; check --config")
    with _private(target) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_MANIFEST, manifest.model_dump_json())
        notes = list(_save_settings(archive, config, config_file))
        for path in databases:
            _save_database(archive, path, target.parent)
            notes.append(f"saved {path}")
        if manifest.kafka:
            notes += await topic_copies.save(archive, config)
    return notes


@contextmanager
def _private(target: Path) -> Iterator[IO[bytes]]:
    """Readable by its owner alone, and in place only once it is on the disk."""
    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    handle, draft = tempfile.mkstemp(dir=target.parent, prefix=f".{target.name}.")
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(target)
    finally:
        Path(draft).unlink(missing_ok=True)


def _save_settings(archive: zipfile.ZipFile, config: Config, file: Path | None) -> Iterator[str]:
    if file:
        archive.writestr(_CONFIGURATION, file.read_bytes())
        yield f"saved {file}"
    named = [config.path(path) for path in _paths(config)]
    for name, territory in config.territories.items():
        try:
            named += local_files(territory.pack, config.base_dir)
        except GatewayError as error:  # which must not cost the cases their backup
            yield f"NOT saved whole, territories.{name}.pack: {error}"
    base = _plain(file.parent if file else config.base_dir)  # where a restore puts them
    for path in dict.fromkeys(map(_plain, named)):
        if not path.is_file():
            yield f"NOT saved, as there is no such file: {path}"
        elif not path.is_relative_to(base):
            yield f"NOT saved, as it is outside the configuration's folder: {path}"
        else:
            archive.writestr(f"settings/{path.relative_to(base).as_posix()}", path.read_bytes())
            yield f"saved {path}"


def _plain(path: Path) -> Path:
    """With no `..`, but its links kept: a mounted volume's files are all links."""
    return Path(os.path.normpath(path.absolute()))


def _paths(section: object) -> Iterator[Path]:
    """Every file that the settings name: mappings, certificates, keys."""
    if isinstance(section, Path):
        yield section
    elif isinstance(section, BaseModel):
        for name, value in section:
            if name not in ("base_dir", "data_dir"):
                yield from _paths(value)
    elif isinstance(section, dict):
        for value in section.values():
            yield from _paths(value)


def _save_database(archive: zipfile.ZipFile, path: Path, scratch: Path) -> None:
    """As of one instant while others write, and in whatever format it is."""
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        copy = Path(folder, path.name)
        try:
            with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(copy)) as db:
                source.backup(db)
        except sqlite3.Error as error:
            raise GatewayError(f"{path}: {error}") from None
        archive.write(copy, f"data/{path.name}")


class Backup:
    """One that has been checked whole."""

    def __init__(self, path: Path) -> None:
        try:
            self._archive = zipfile.ZipFile(path)
            self.manifest = Manifest.model_validate_json(self._archive.read(_MANIFEST))
            damaged = self._archive.testzip()
        except (zipfile.BadZipFile, zlib.error, KeyError, ValidationError, EOFError):
            raise GatewayError(f"{path}: not a backup of the gateway, or a damaged one") from None
        if damaged:
            raise GatewayError(f"{path}: damaged, in {damaged}")
        if self.manifest.version > VERSION:
            raise GatewayError(f"{path}: format {self.manifest.version} needs a newer gateway")
        for name in self._archive.namelist():
            if {"", ".."} & set(name.split("/")):
                raise GatewayError(f"{path}: {name[:100]} would be written outside the site")

    def close(self) -> None:
        self._archive.close()

    def restore_settings(self, config_file: Path) -> Iterator[str]:
        """A file that is already there is kept: it may have been adapted to this machine."""
        for name in self._archive.namelist():
            if name == _CONFIGURATION or name.startswith("settings/"):
                relative = name.removeprefix("settings/")
                path = config_file if name == _CONFIGURATION else config_file.parent / relative
                if not path.exists():
                    self._extract(name, path)
                    yield f"restored {path}"
                elif path.read_bytes() != self._archive.read(name):
                    yield f"kept {path}, which differs from the backup's"

    async def restore_data(self, config: Config, *, overwrite: bool) -> list[str]:
        """Checks all before it writes. With `overwrite`, what was there is moved aside."""
        if self.manifest.kafka != bool(config.kafka.bootstrap):
            kind = "Kafka" if self.manifest.kafka else "the embedded log"
            raise GatewayError(f"kafka.bootstrap: this backup is of {kind}, and restores to that")
        present = [
            p for name in (*_DATABASES, "web.sqlite") if (p := config.data_file(name)).exists()
        ]
        if present and not overwrite:
            raise GatewayError(f"{present[0]} exists; --overwrite moves it aside")
        for path in present:
            _check_unused(path)
        notes = await topic_copies.restore(self._archive, config) if self.manifest.kafka else []
        if present:
            aside = Path(tempfile.mkdtemp(prefix="before-restore-", dir=present[0].parent))
            for path in present:
                for part in path.parent.glob(f"{path.name}*"):
                    part.rename(aside / part.name)
            notes.append(f"moved the former data to {aside}")
        for name in _DATABASES:
            if f"data/{name}" in self._archive.namelist():
                self._extract(f"data/{name}", config.data_file(name))
                notes.append(f"restored {config.data_file(name)}")
        return notes

    def _extract(self, name: str, path: Path) -> None:
        with self._archive.open(name) as source, _private(path) as file:
            shutil.copyfileobj(source, file)


def _check_unused(path: Path) -> None:
    """No other connection may be open. A damaged file is a reason to restore, not to refuse."""
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(path, timeout=0)) as db:
        try:
            db.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise GatewayError(f"{path} is in use; stop the gateway first") from None
