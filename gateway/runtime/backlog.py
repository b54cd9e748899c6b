"""What has waited too long on the log, whatever the cause.

Each look notes where every partition ends. A record has waited for as long as the oldest noted end
that its readers have not passed, so no two machines' clocks are compared.
"""

import asyncio
import time
from collections import defaultdict, deque
from typing import NamedTuple

from gateway.config import Config
from gateway.log import Log, Offsets, Partition
from gateway.log.layout import Layout

OVERDUE_SECONDS = 8
"""Longer than a takeover. With a look every 2 s, three stages together stay under 30 s."""
STAGES = ("ingest", "rules", "readers")
_MOST_ENDS = 1000


class Wait(NamedTuple):
    stage: str
    """Who is late: "ingest", "rules", or the "readers" of what rules writes."""
    topic: str
    partner: str | None
    """Whose input it is."""
    seconds: float
    blocked: bool
    """Behind an open transaction, where no reader can see it."""

    def __str__(self) -> str:
        waited = f"{self.topic}: records have waited {self.seconds:.0f} s"
        if not self.blocked:
            return f"{waited} for the {self.stage} role, which is down or behind"
        if self.partner:
            return f"{waited} behind an open transaction; {self.partner} must restart its producer"
        return f"{waited} behind an open transaction; see `kafka-transactions.sh find-hanging`"


class Backlog:
    def __init__(self, config: Config, log: Log) -> None:
        self._log = log
        self._layout = Layout(config)
        topics = self._layout.topics
        self._outputs = [*map(topics.output, config.partners), topics.alerts, topics.journal]
        self._ends: dict[Partition, deque[tuple[float, int]]] = defaultdict(deque)
        self.waits: list[Wait] = []
        """As of the last look: the longest on each topic that has any."""
        self.records = dict.fromkeys(STAGES, 0)
        """How many offsets each stage has yet to pass."""

    @property
    def overdue(self) -> list[Wait]:
        return [wait for wait in self.waits if wait.seconds >= OVERDUE_SECONDS]

    def problem(self) -> str | None:
        return "; ".join(map(str, self.overdue)) or None

    async def look(self) -> None:
        """Raises LogError."""
        log, topics, senders = self._log, self._layout.topics, self._layout.senders
        names = [*senders, topics.events, *self._outputs]
        now = time.monotonic()
        ends = await log.end_offsets(names, uncommitted=True)
        seen = time.monotonic()
        stable = await log.end_offsets(names)
        passed: dict[str, Offsets] = {
            "ingest": await log.committed(topics.group("ingest"), list(senders)),
            "rules": await log.committed(topics.group("rules"), [topics.events]),
            "readers": {p: end for p, end in stable.items() if p.topic in self._outputs},
        }
        waits = []
        for stage, positions in passed.items():
            self.records[stage] = sum(max(0, ends.get(p, 0) - at) for p, at in positions.items())
            for partition, position in positions.items():
                if noted := self._unpassed(partition, position, seen, ends.get(partition, 0)):
                    since = noted[0][0]
                    partner = senders[partition.topic].id if stage == "ingest" else None
                    blocked = stable.get(partition, 0) <= position
                    seconds = max(0, now - since)
                    waits.append(Wait(stage, partition.topic, partner, seconds, blocked))
        waits.sort(key=lambda wait: wait.seconds)
        self.waits = list({wait.topic: wait for wait in waits}.values())

    def _unpassed(
        self, partition: Partition, position: int, now: float, end: int
    ) -> deque[tuple[float, int]]:
        noted = self._ends[partition]
        while noted and noted[-1][1] > end:  # The log has lost them.
            noted.pop()
        if not noted or (noted[-1][1] < end and len(noted) < _MOST_ENDS):
            noted.append((now, end))
        while noted and noted[0][1] <= position:
            noted.popleft()
        return noted


async def overdue_now(config: Config, log: Log) -> list[Wait]:
    """For a passing command: watches until what is waiting now has moved on, or is overdue."""
    backlog, started = Backlog(config, log), time.monotonic()
    await backlog.look()
    while backlog.waits and not backlog.overdue:
        await asyncio.sleep(0.5)
        await backlog.look()
        if all(wait.seconds < (time.monotonic() - started) / 2 for wait in backlog.waits):
            break
    return backlog.overdue
