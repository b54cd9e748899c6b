"""The demo's traffic: scenes told line by line, over a background that never ends.

What is told is read back from the journal, so it is what the gateway really did.
"""

import asyncio
import itertools
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from random import Random

from gateway import events as ev
from gateway.log import Log, Message, Reader, Topics
from gateway.log.records import JournalEntry, as_message
from gateway.log.tasks import together
from gateway.simulator.live import when_due
from gateway.simulator.scenes import Scene, left_to_the_visitor
from gateway.simulator.simulation import Simulation

_HISTORY = timedelta(hours=1)
_CASES_PER_HOUR = 90
_LAPSE_RATE = 0.2
_ACKNOWLEDGED = 0.7
_SENT_TWICE = 0.02
_GARBLED = 0.003
_TICK_SECONDS = 0.05
_VISITOR_SECONDS = 600


class Show:
    """`play` publishes. Beside it, the other methods read the journal and tell what it says."""

    def __init__(
        self,
        log: Log,
        topics: Topics,
        journal: Reader,
        tell: Callable[[ev.Event], None],
        pace: float,
    ) -> None:
        self._log = log
        self._topics = topics
        self._journal = journal
        self._tell = tell
        self._pace = timedelta(seconds=pace)
        self._random = Random(0)
        self._settled = datetime.now(UTC) + timedelta(minutes=3)
        """Nothing is refused before this, so that the first screen is a calm one."""
        self._agenda: dict[str, tuple[datetime, ev.PartnerEvent]] = {}
        """What is still to be published, and when: the scenes, and acknowledgements by alert."""

    async def play(self) -> None:
        await together(self._background(), self._for_the_visitor(), self._keep_to_agenda())

    async def begun(self) -> None:
        """Returns once events are getting through."""
        while not await self._read():
            pass

    async def scene(self, scene: Scene, case_id: str) -> None:
        """Tell it up to its alert's clearance, or to its end. The rest plays on unseen."""
        now = datetime.now(UTC)
        stands = 1 + (2 * self._pace).seconds
        story = scene.story(case_id, now, stands)
        past = sum(event.time < now for event in story.events)
        if story.alerts:
            deadline = now + timedelta(seconds=1) + (past + 2) * self._pace
            story = scene.story(case_id, deadline, stands)
        for number, event in enumerate(story.events):
            due = now + number * self._pace if number < past else event.time
            self._agenda[f"{case_id} {event.id}"] = due, event

        last, over = ev.AlertCleared if story.alerts else ev.CaseClosed, False
        while not over:
            for said in await self._read():
                if said.case_id == case_id:
                    self._tell(said)
                    over = over or isinstance(said, last)
        await asyncio.sleep(2 * self._pace.total_seconds())

    async def alerts(self) -> None:
        """Tell the alerts of every case, for ever."""
        while True:
            for event in await self._read():
                if isinstance(event, ev.AlertRaised | ev.AlertCleared | ev.AlertAcknowledged):
                    self._tell(event)

    async def _read(self) -> list[ev.Event]:
        events = [JournalEntry.from_record(r).event for r in await self._journal.poll(5)]
        for event in events:
            if isinstance(event, ev.AlertRaised) and not event.case_id.startswith("VOUS-"):
                if self._random.random() < _ACKNOWLEDGED:
                    self._acknowledge_later(event)
            elif isinstance(event, ev.AlertCleared | ev.AlertAcknowledged):
                self._agenda.pop(event.alert_id, None)
        return [event for event in events if not isinstance(event, ev.DeadlineUpdated)]

    def _acknowledge_later(self, alert: ev.AlertRaised) -> None:
        event = ev.AlertAcknowledged(
            id=f"seen-{alert.alert_id}",
            case_id=alert.case_id,
            source=ev.Side.CRRA if alert.owner is ev.Owner.CRRA else ev.Side.CTA,
            time=datetime.now(UTC) + timedelta(seconds=self._random.uniform(20, 90)),
            alert_id=alert.alert_id,
        )
        self._agenda[alert.alert_id] = event.time, event

    async def _keep_to_agenda(self) -> None:
        while True:
            now = datetime.now(UTC)
            if due := [key for key, (time, _) in self._agenda.items() if time <= now]:
                events = [self._agenda.pop(key)[1] for key in due]
                await self._log.append([as_message(event, self._topics) for event in events])
            await asyncio.sleep(_TICK_SECONDS)

    async def _for_the_visitor(self) -> None:
        for turn in itertools.count(1):
            events = left_to_the_visitor(f"VOUS-{turn}", datetime.now(UTC))
            await self._log.append([as_message(event, self._topics) for event in events])
            await asyncio.sleep(_VISITOR_SECONDS)

    async def _background(self) -> None:
        simulation = Simulation(
            cases=None,
            start=datetime.now(UTC) - _HISTORY,
            cases_per_hour=_CASES_PER_HOUR,
            rhythm=False,
            lapse_rate=_LAPSE_RATE,
        )
        async for batch in when_due(simulation.events()):
            await self._log.append([m for event in batch for m in self._as_really_sent(event)])

    def _as_really_sent(self, event: ev.PartnerEvent) -> list[Message]:
        """Now and then a message comes twice, or a first try is cut short and refused."""
        message, luck = as_message(event, self._topics), self._random.random()
        if luck < _GARBLED and event.time > self._settled:
            return [message._replace(value=(message.value or b"")[:40]), message]
        return [message, message] if luck < _GARBLED + _SENT_TWICE else [message]
