"""Gathering a case as one partner may see it, and auditing that."""

from collections.abc import Iterator
from contextlib import AsyncExitStack, closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from sqlite3 import Connection
from tempfile import TemporaryDirectory

from pydantic import BaseModel

from gateway.client import models
from gateway.config import Config, Partner
from gateway.errors import GatewayError
from gateway.events import Side
from gateway.log import Log, Partition, Topics
from gateway.log.connect import open_log
from gateway.log.reading import read_up_to
from gateway.packs.territories import load_policies
from gateway.roles.web import access, alerts, audit, follower, index, queries, replication
from gateway.roles.web.cases import Settings
from gateway.roles.web.database import Database, Unusable, named_errors
from gateway.roles.web.following import numbered
from gateway.roles.web.summary import Summary
from gateway.roles.web.viewer import NUMBERED, VISIBLE, Viewer
from gateway.storage import connect, transaction

_AT_ONCE = 500


class Export(BaseModel):
    version: int = 1
    exported: datetime
    exported_by: str
    partner: str
    """Whose view it is."""
    side: Side
    case: models.Case
    entries: list[models.TimelineEntry]
    alerts: list[models.Alert]
    readers: list[models.AuditRecord]
    """Oldest first, this export included."""


async def export(config: Config, case_id: str, partner: Partner | None, by: str) -> Export:
    """With no partner, as the case's own CRRA sees it, which is whole."""
    settings = Settings(config, load_policies(config))
    async with AsyncExitStack() as stack:
        log = await stack.enter_async_context(open_log(config))
        await replication.refresh(config, log)
        path = stack.enter_context(_copy_path(config))
        copy = await stack.enter_async_context(Database(path, index.SCHEMA))
        await _catch_up(config, log, copy, settings)
        made, viewer, case = await copy.run(_gather, config, case_id.strip(), partner, by)
        with access.opened(config) as db:
            reader = audit.Reader("shell", by, viewer.partner.id, "administrator")
            viewer.note(case.lead, "", "personal")
            audit.record(db, reader, "export", viewer.readings)
            since = min(entry.received for entry in made.entries)
            made.readers = audit.readers(db, viewer.partner, case.all_numbers, since)
        await replication.share(config, log, trail=True)
    return made


@contextmanager
def _copy_path(config: Config) -> Iterator[Path]:
    """The web role's copy if this host has one. Else a passing one, as nothing would sweep it."""
    path = config.data_file(index.FILE)
    try:
        with named_errors(path):
            ours = path.exists()
            if ours:
                with closing(connect(path, index.SCHEMA)) as db:
                    ours = index.origin(db) == follower.origin(config)
    except Unusable:
        ours = False
    if ours:
        yield path
    else:
        with TemporaryDirectory(dir=path.parent) as folder:
            yield Path(folder, index.FILE)


async def _catch_up(config: Config, log: Log, copy: Database, settings: Settings) -> None:
    journal = Topics(config.topic_prefix).journal
    before = await follower.resume(config, log, copy)
    start = {Partition(journal, part): at for part, at in before.items()}
    ends, batch = await log.end_offsets([journal]), []
    async for record in read_up_to(log, start, ends):
        batch.append(record)
        if len(batch) == _AT_ONCE:
            after = {**before, **{one.partition: one.offset + 1 for one in batch}}
            await copy.run(index.add, batch, before, after, settings)
            before, batch = after, []
    after = {**numbered(ends), **{one.partition: one.offset + 1 for one in batch}}
    await copy.run(index.add, batch, before, after, settings)


def _gather(
    db: Connection, config: Config, case_id: str, partner: Partner | None, by: str
) -> tuple[Export, Viewer, Summary]:
    with transaction(db, "DEFERRED"):
        viewer, case = _the_case(db, config, case_id, partner)
        made = Export(
            exported=datetime.now(UTC),
            exported_by=by,
            partner=viewer.partner.id,
            side=viewer.partner.side,
            case=case,
            entries=[entry for _, entry in queries.entries(db, viewer, case) if entry],
            alerts=alerts.of_case(db, viewer, case),
            readers=[],
        )
    if not made.entries:
        raise GatewayError(f"case {case_id!r}: its events are past retention.journal_days")
    return made, viewer, case


def _the_case(
    db: Connection, config: Config, case_id: str, partner: Partner | None
) -> tuple[Viewer, Summary]:
    """Never a guess: the wrong patient's file would be handed over."""
    readers = [partner] if partner else list(config.partners.values())
    found: dict[str, tuple[Viewer, Summary, str]] = {}
    for viewer in (
        Viewer(one, config) for one in sorted(readers, key=lambda p: p.side is Side.CTA)
    ):
        rows = db.execute(
            f"SELECT summary, address FROM numbers CROSS JOIN cases USING (key) WHERE {NUMBERED}"
            f" AND NOT away AND {VISIBLE if partner else 'territory = :territory'}",
            viewer.scope | {"case_id": case_id},
        )
        for stored, address in rows.fetchall():
            case = viewer.case(stored, address=True)
            found.setdefault(case.key, (viewer, case, address))
    if len(found) > 1:
        choices = ", ".join(sorted(address for _, _, address in found.values()))
        raise GatewayError(f"several cases have the number {case_id!r}; give one of {choices}")
    for viewer, case, _ in found.values():
        return viewer, case
    whose = f" that {partner.id} may see" if partner else ""
    days = f"{config.retention.journal_days:g}"
    raise GatewayError(f"the journal, kept for {days} days, has no case {case_id!r}{whose}")
