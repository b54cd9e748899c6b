"""Bringing each territory's cases and unread events to its partition, before any case runs.

Release 0.1.0 spread them by case id, and `territories.*.partition` may change between two starts.
Every worker moves what is not its own to the right partition of the state topic, in transactions,
and then tells all the others. None begins until all have, so an event meets its case, follows the
events that came before it, and is read before a timer fires. A crash only repeats some moves.

    moved  NUL partition                                 version (1 byte), then JSON: the
                                                         `placement`, and the events offset `until`
    unread NUL territory NUL partition NUL offset        version (1 byte), a line of JSON with the
                                                         record's time and headers, then its value
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import structlog

from gateway.errors import GatewayError, Refusal
from gateway.log import Lease, Message, Partition, Record
from gateway.log.records import Accepted
from gateway.log.tasks import in_turns
from gateway.runtime.context import Context

State = dict[bytes, bytes]

_VERSION = b"\x01"
_MOVED, _UNREAD = b"moved\0", b"unread\0"
_BYTES_PER_SHARE = 2_000

logger = structlog.get_logger()


def in_commits(messages: Iterable[Message], lease: Lease) -> Iterator[list[Message]]:
    """As much at a time as the log takes. A deletion stays with the message before it."""
    part: list[Message] = []
    size = 0
    for message in messages:
        if message.value is not None and size >= lease.share * _BYTES_PER_SHARE:
            yield part
            part, size = [], 0
        part.append(message)
        size += len(message.key or b"") + len(message.value or b"")
    if part:
        yield part


def _content(value: bytes) -> bytes:
    if not value.startswith(_VERSION):
        raise GatewayError(f"a handover of cases is in format {value[0]}: it needs a newer gateway")
    return value[1:]


class Handover:
    def __init__(self, context: Context, lease: Lease) -> None:
        self._context = context
        self._lease = lease
        config = context.config
        self._count = config.kafka.partitions if config.kafka.bootstrap else 1
        places = config.territories.items()
        self._homes = {name: place.partition if self._count > 1 else 0 for name, place in places}
        self._placement = {name: home for name, home in self._homes.items() if home}
        self._state: State = {}
        self._position = 0
        self._until = 0

    async def restore(self) -> State:
        """This partition's state, once it is whole."""
        async for record in self._lease.restore():
            self._take(record)
        if self._count > 1:
            if not self._has_moved(self._lease.partition):
                await self._give()
            await self._wait()
            self._until = self._mark(self._lease.partition)["until"]
        state, self._state = self._state, {}
        return state

    def unread(self, state: State) -> list[tuple[Record, Message]]:
        """The events handed over, in order, each with the message that deletes it once read."""
        found = []
        for key in sorted(key for key in state if key.startswith(_UNREAD)):
            _, territory, partition, offset = key.decode().split("\0")
            if territory in self._homes:
                line, _, value = _content(state[key]).partition(b"\n")
                appended, texts = json.loads(line)
                headers = {name: text.encode("latin-1") for name, text in texts.items()}
                place = self._context.topics.events, int(partition), int(offset)
                found.append((Record(*place, appended, None, value, headers), self._write(key)))
        return found

    def redirect(self, record: Record, accepted: Accepted) -> list[Message] | None:
        """None for an event of this partition; else what sends it on, if it has not been yet."""
        config, source = self._context.config, accepted.event.source
        if self._count == 1 or source not in config.partners:
            return None
        if (home := config.partition_of(source)) == self._lease.partition:
            return None
        if record.offset < self._until:
            return []
        return [Message(record.topic, record.key, record.value, record.headers, home)]

    def marks(self) -> list[Message]:
        """Tell every partition that this one holds nothing of theirs."""
        mark = json.dumps({"placement": self._placement, "until": self._until}).encode()
        key = _MOVED + b"%d" % self._lease.partition
        return [self._write(key, _VERSION + mark, to) for to in range(self._count)]

    def _take(self, record: Record) -> None:
        self._position = record.offset + 1
        if record.value is None:
            self._state.pop(record.key or b"", None)
        else:
            self._state[record.key or b""] = record.value

    def _mark(self, partition: int) -> dict[str, Any]:
        if (value := self._state.get(_MOVED + b"%d" % partition)) is None:
            return {}
        return dict(json.loads(_content(value)))

    def _has_moved(self, partition: int) -> bool:
        return self._mark(partition).get("placement") == self._placement

    def _write(self, key: bytes, value: bytes | None = None, to: int | None = None) -> Message:
        partition = self._lease.partition if to is None else to
        return Message(self._context.topics.state, key, value, partition=partition)

    async def _give(self) -> None:
        lease, log, topic = self._lease, self._context.log, self._context.topics.events
        for part in in_commits(self._moves(), lease):
            await lease.commit(part)
        # The lease's own position must not move: this partition's events are read after the wait.
        own, ends = Partition(topic, lease.partition), await log.end_offsets([topic])
        async with log.read([topic], {**ends, own: lease.position}) as reader:
            while (until := reader.positions[own]) < ends[own]:
                records = (r for r in await reader.poll(1) if r.partition == lease.partition)
                copies = [copy async for r in in_turns(records) for copy in self._copy(r)]
                for part in in_commits(copies, lease):
                    await lease.commit(part)
        self._until = until
        await lease.commit(self.marks())

    def _moves(self) -> Iterator[Message]:
        here, moves = self._lease.partition, {}
        packs = []
        for key in self._state:
            kind, territory, *_ = key.decode().split("\0")
            if kind == "pack":
                packs.append(key)
            elif kind != "moved" and (home := self._homes.get(territory, here)) != here:
                moves[key] = home
        if moves:
            logger.info("handing cases over to their partition", partition=here, records=len(moves))
        for key in packs:
            yield from (self._write(key, self._state[key], home) for home in set(moves.values()))
        for key, home in moves.items():
            yield self._write(key, self._state[key], home)
            yield self._write(key)

    def _copy(self, record: Record) -> Iterator[Message]:
        with suppress(Refusal):  # it is refused here, in its turn
            partner = self._context.config.partners.get(Accepted.from_record(record).event.source)
            if partner and (home := self._homes[partner.territory]) != record.partition:
                place = f"{partner.territory}\0{record.partition}\0{record.offset:020}"
                headers = {name: value.decode("latin-1") for name, value in record.headers.items()}
                line = json.dumps([record.appended, headers]).encode()
                value = _VERSION + line + b"\n" + (record.value or b"")
                yield self._write(_UNREAD + place.encode(), value, home)

    async def _wait(self) -> None:
        """Read on in this partition's state, own deletions included, until every mark is there."""
        log, topic, here = self._context.log, self._context.topics.state, self._lease.partition
        if all(map(self._has_moved, range(self._count))):
            return
        start = {**await log.end_offsets([topic]), Partition(topic, here): self._position}
        async with log.read([topic], start) as reader:
            while not all(map(self._has_moved, range(self._count))):
                for record in await reader.poll(1):
                    if record.partition == here:
                        self._take(record)
