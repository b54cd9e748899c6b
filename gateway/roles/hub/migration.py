"""Release 0.1.0 kept the hub role's memory in a SQLite file. It moves to the log, once."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import structlog

from gateway.errors import GatewayError
from gateway.formats.hubsante.dossier import Dossier, Remark
from gateway.formats.hubsante.shapes import Json
from gateway.roles.hub.store import TRANSLATED, Change, Key, Store, Translated, Waiting
from gateway.storage import Schema, connect

FILE = "hub.sqlite"
_KEPT_AS_IT_WAS = re.compile(r"(?=.{5})[\w-]+(\.[\w-]+){2,9}", re.ASCII)
"""The case ids that it took for national ones."""
_LAST_TRANSLATED = 5_000
"""More than it can have translated without committing."""

log = structlog.get_logger()


async def migrate(path: Path, store: Store, vhost: str, since: float) -> None:
    """What the log already has is newer, and what was last touched before `since` has expired.

    Raises GatewayError, and LogError.
    """
    if not path.exists():  # noqa: ASYNC240 (once, at start)
        return
    try:
        with closing(connect(path, Schema(1, ""), exclusive=True)) as database:
            async with store.change() as change:
                _copy(database, change, vhost, since)
        # It holds personal data, to which nothing would apply retention any more.
        for suffix in ("", "-wal", "-shm", ".open.lock"):
            Path(f"{path}{suffix}").unlink(missing_ok=True)  # noqa: ASYNC240
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror or error}") from None
    except (sqlite3.Error, ValueError) as error:
        cause = error if isinstance(error, sqlite3.Error) else "a dossier cannot be read"
        raise GatewayError(
            f"{path}: {cause}; stop any earlier hub role, or move a damaged file away"
        ) from None
    log.info("hub_file_migrated", file=str(path), records=len(change.writes))


def _copy(database: sqlite3.Connection, change: Change, vhost: str, since: float) -> None:
    query = "SELECT partner, exercise, case_id, dossier FROM dossiers WHERE at >= ?"
    for partner, exercise, number, stored in database.execute(query, (since,)):
        if change.get(bytes(key := Key(partner, bool(exercise), number))) is None:
            change.save(key, _dossier(json.loads(stored), number))
    query = "SELECT distribution_id, kind, format, body, at FROM outbox ORDER BY rank"
    for distribution, kind, form, body, at in database.execute(query):
        # The Hub would refuse its spelling of UTC.
        text = re.sub(r'(?<=T\d\d:\d\d:\d\d)-00:00(?=["<])', "+00:00", body.decode())
        fields = {"distribution_id": distribution, "kind": kind, "format": form, "body": text}
        change.post(Waiting(**fields, vhost=vhost, at=at))
    query = "SELECT record, transfer FROM translated ORDER BY at DESC LIMIT ?"
    if records := dict(database.execute(query, (_LAST_TRANSLATED,))):
        change.put(TRANSLATED, Translated(records=records))


def _dossier(stored: Json, number: str) -> Dossier:
    dossier = Dossier.model_validate(stored | {"version": 2, "remarks": []})
    if _KEPT_AS_IT_WAS.fullmatch(number):
        dossier.case_id = dossier.case_id or number
    time = dossier.shared or dossier.opened
    for text in stored["remarks"] if time else ():
        dossier.note(Remark(text=text, time=time))
    return dossier
