"""What has waited too long on the log, whatever the cause.

Each look notes where every partition ends. A record has waited for as long as the oldest noted end
that its readers have not passed, so no two machines' clocks are compared.
"""

import asyncio
import math
import time
from collections import defaultdict, deque
from typing import NamedTuple

from gateway.config import Config
from gateway.log import Log, Offsets, Partition
from gateway.log.layout import Layout

OVERDUE_SECONDS = 8
"""Longer than a takeover. With a look every 2 s, three stages together stay under 30 s."""
_MOST_ENDS = 1000
_WAY = ("ingest", "rules", "readers")

_Ends = deque[tuple[float, int]]
"""When each end was first seen, oldest first."""


class Wait(NamedTuple):
    stage: str
    """Who is late: "ingest", "rules", "hub", or the "readers" of what rules writes."""
    topic: str
    partner: str | None
    """Whose input it is, or for whom it waits at the hub stage."""
    seconds: float
    blocked: bool
    """Behind an open transaction, where no reader can see it."""

    def __str__(self) -> str:
        waited = f"{self.topic}: records have waited {self.seconds:.0f} s"
        if self.stage == "hub":
            return f"{waited} for the Hub Santé; reach {self.partner} by phone"
        if not self.blocked:
            return f"{waited} for the {self.stage} role, which is down or behind"
        if self.partner:
            return f"{waited} behind an open transaction; {self.partner} must restart its producer"
        return f"{waited} behind an open transaction; see `kafka-transactions.sh find-hanging`"


class Backlog:
    def __init__(self, config: Config, log: Log) -> None:
        self._log = log
        layout = Layout(config)
        self._topics = topics = layout.topics
        outputs = {topics.output(name): partner for name, partner in config.partners.items()}
        on_hub = {name: partner for name, partner in outputs.items() if partner.format.is_hub}
        self._partners = {name: partner.id for name, partner in (layout.senders | on_hub).items()}
        self._groups = {"ingest": list(layout.senders), "rules": [topics.events]}
        if config.hub.url and on_hub:
            self._groups["hub"] = list(on_hub)
        self._outputs = [*outputs, topics.alerts, topics.journal]
        self.stages = [*self._groups, "readers"]
        self._ends: dict[tuple[str, Partition], _Ends] = defaultdict(deque)
        self._looked = -math.inf
        self._to_pass: Offsets = {}
        self.draining: list[str] = []
        """The stages still ahead of records that were overdue, or that came while nobody looked."""
        self.waits: list[Wait] = []
        """As of the last look: the longest on each topic that has any."""
        self.lag = dict.fromkeys(self._groups, 0)
        """How many offsets each group has yet to pass."""

    @property
    def overdue(self) -> list[Wait]:
        return [wait for wait in self.waits if wait.seconds >= OVERDUE_SECONDS]

    def problem(self) -> str | None:
        if time.monotonic() - self._looked > OVERDUE_SECONDS:
            return "not looked at lately"
        return "; ".join(map(str, self._held_up)) or ("catching up" if self.draining else None)

    @property
    def _held_up(self) -> list[Wait]:
        """The Hub's outages are the hub role's to report."""
        return [wait for wait in self.overdue if wait.stage in _WAY]

    async def look(self) -> None:
        """Raises LogError."""
        log, names = self._log, [*self._groups["ingest"], self._topics.events, *self._outputs]
        asked = time.monotonic()
        ends = await log.end_offsets(names, uncommitted=True)
        seen = time.monotonic()
        stable = await log.end_offsets(names)
        passed: dict[str, Offsets] = {}
        for role, topics in self._groups.items():
            passed[role] = await log.committed(self._topics.group(role), topics)
            self.lag[role] = sum(max(0, ends.get(p, 0) - at) for p, at in passed[role].items())
        passed["readers"] = {p: end for p, end in stable.items() if p.topic in self._outputs}
        waits = []
        for stage, positions in passed.items():
            for partition, position in positions.items():
                noted = self._ends[stage, partition]
                _update(noted, seen, ends.get(partition, 0), position)
                if noted:
                    partner = None if stage == "readers" else self._partners.get(partition.topic)
                    seconds = max(0, asked - noted[0][0])
                    blocked = stable.get(partition, 0) <= position
                    waits.append(Wait(stage, partition.topic, partner, seconds, blocked))
        waits.sort(key=lambda wait: wait.seconds)
        self.waits = list({(wait.stage, wait.topic): wait for wait in waits}.values())
        self._follow_late_records(ends, passed)

    def _follow_late_records(self, ends: Offsets, passed: dict[str, Offsets]) -> None:
        """A late record is no less late for having reached the next stage, where it looks new."""
        if self._held_up or time.monotonic() - self._looked > OVERDUE_SECONDS:
            self.draining, self._to_pass = list(_WAY), ends
        while self.draining and all(
            position >= min(self._to_pass.get(partition, 0), ends.get(partition, 0))
            for partition, position in passed[self.draining[0]].items()
        ):
            self.draining, self._to_pass = self.draining[1:], ends
        self._looked = time.monotonic()


def _update(noted: _Ends, now: float, end: int, position: int) -> None:
    while noted and noted[-1][1] > end:  # The log has lost them.
        noted.pop()
    if not noted or (noted[-1][1] < end and len(noted) < _MOST_ENDS):
        noted.append((now, end))
    while noted and noted[0][1] <= position:
        noted.popleft()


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
