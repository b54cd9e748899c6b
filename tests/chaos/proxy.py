"""A loopback proxy in front of one broker. It knows whose each request is, and of what kind."""

import asyncio
import math
import struct
import time
from collections import Counter, defaultdict
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

from gateway.config.kafka import addresses
from gateway.log.broker.local import HOST
from gateway.log.tasks import stop

REQUESTS = {
    "Produce": 0,
    "OffsetCommit": 8,
    "AddPartitionsToTxn": 24,
    "EndTxn": 26,
    "TxnOffsetCommit": 28,
}
_METADATA, _FIND_COORDINATOR = 3, 10
_PACKET = 4096
# Length, kind, version, correlation number, and the length of the client's name.
_HEADER = struct.Struct(">ihhih")


@dataclass
class _Ambush:
    kind: int
    late: float | None
    """Hang up, and deliver the request this much later. None: deliver it, and lose the answer."""
    answered: bool = False
    done: asyncio.Event = field(default_factory=asyncio.Event)


async def _frame(reader):
    length = await reader.readexactly(4)
    return length + await reader.readexactly(int.from_bytes(length))


class _Wire:
    """One direction of a link, which all connections share."""

    def __init__(self):
        self._free_at = 0

    async def carry(self, frame, writer, bits_per_second):
        if not bits_per_second:
            writer.write(frame)
            return
        for start in range(0, len(frame), _PACKET):
            packet, now = frame[start : start + _PACKET], time.monotonic()
            self._free_at = max(self._free_at, now) + 8 * len(packet) / bits_per_second
            await asyncio.sleep(self._free_at - now)
            writer.write(packet)
            await writer.drain()


class Proxy:
    def __init__(self, broker):
        [self._broker] = addresses(broker)
        self._port = None
        self._tasks = set()
        self._clients = defaultdict(set)
        self._ambush = None
        self._up, self._down = _Wire(), _Wire()
        self.delays = {}
        """Seconds added to each request and each answer, by client."""
        self.delayed = Counter()
        self.bits_per_second = None
        self.idle_seconds = math.inf
        """As a firewall does, it forgets a connection that is idle for longer, and tells nobody."""
        self.swallowed = 0
        """Requests that came on such a connection."""
        self.alter = lambda kind, answer: answer

    @property
    def bootstrap(self):
        return f"{HOST}:{self._port}"

    @asynccontextmanager
    async def listening(self):
        server = await asyncio.start_server(self._accept, HOST, 0)
        self._port = server.sockets[0].getsockname()[1]
        try:
            yield self
        finally:
            server.close()
            await stop(list(self._tasks))

    def cut(self, name):
        """Reset all of a client's connections. Returns how many there were."""
        for writer in self._clients[name]:
            writer.transport.abort()
        return len(self._clients[name])

    async def ambush(self, request, late=None):
        """Catch a worker's next request of this kind. Returns whether the broker answered it."""
        self._ambush = ambush = _Ambush(REQUESTS[request], late)
        await ambush.done.wait()
        return ambush.answered

    def _accept(self, reader, writer):
        self._tasks.add(task := asyncio.create_task(self._serve(reader, writer)))
        task.add_done_callback(self._tasks.discard)

    async def _serve(self, client, to_client):
        name = to_broker = ambush = None
        try:
            with suppress(OSError, asyncio.IncompleteReadError):
                broker, to_broker = await asyncio.open_connection(*self._broker)
                # A broker handles a connection's requests one at a time, so this costs nothing.
                while True:
                    since = time.monotonic()
                    request = await _frame(client)
                    if time.monotonic() - since > self.idle_seconds:
                        self.swallowed += 1
                        await client.read()
                        return
                    _, kind, _, _, length = _HEADER.unpack_from(request)
                    name = request[_HEADER.size : _HEADER.size + length].decode()
                    self._clients[name].add(to_client)
                    ambush = self._take_ambush(name, kind)
                    if ambush and ambush.late:
                        to_client.transport.abort()
                        await asyncio.sleep(ambush.late)
                    await self._hold(name)
                    await self._up.carry(request, to_broker, self.bits_per_second)
                    answer = self.alter(kind, await _frame(broker))
                    if kind in (_METADATA, _FIND_COORDINATOR):  # so that its clients come back here
                        answer = answer.replace(self._broker[1].to_bytes(4), self._port.to_bytes(4))
                    if ambush:
                        ambush.answered = True
                        return
                    await self._hold(name)
                    await self._down.carry(answer, to_client, self.bits_per_second)
        finally:
            if ambush:
                ambush.done.set()
            self._clients[name].discard(to_client)
            to_client.close()
            if to_broker:
                to_broker.close()

    def _take_ambush(self, name, kind):
        if self._ambush and self._ambush.kind == kind and name.startswith("worker"):
            ambush, self._ambush = self._ambush, None
            return ambush
        return None

    async def _hold(self, name):
        if delay := self.delays.get(name):
            self.delayed[name] += 1
            await asyncio.sleep(delay)
