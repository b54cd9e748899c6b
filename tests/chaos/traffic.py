"""The partners: they play the simulator's stories, and watch for what comes back."""

import asyncio
import itertools
import time
from collections import deque
from datetime import UTC, datetime, timedelta

from gateway import events as ev
from gateway.log import LogError, Message
from gateway.log.connect import open_log
from gateway.log.records import as_message
from gateway.log.tasks import together
from gateway.simulator import DELAYS, Alert, merge
from gateway.simulator.live import when_due
from gateway.simulator.oracle import scaled_second
from tests.chaos.history import Poison, Sent
from tests.support.stories import ARREST
from tests.support.waiting import until

_REPEATED = 0.02
"""The share of events that their partner sends again, once a takeover has had time to happen."""
_REPEAT_SECONDS = 4
_MOST_WAITING = 400
"""No story begins behind more events, or a slow machine would fall ever further behind."""
_GARBLED = 0.002
FAULT_SECONDS = 300
TERRITORIES = {"default": ("cta", "crra"), "other": ("cta2", "crra2")}
"""Each has a partition of its own on Kafka."""


class Traffic:
    def __init__(self, site, history, random, time_scale):
        self._site = site
        self._history = history
        self._random = random
        self._second = scaled_second(time_scale)
        self._linger = min(0.1, 10 * self._second.total_seconds())
        """Batches spare the processor, and this is well within the margin of any deadline."""
        self._queues = {name: asyncio.Queue() for name in site.config.partners}
        self.silenced = {name: asyncio.Lock() for name in site.config.partners}
        """A partner writes nothing while its lock is held."""
        self._numbers = itertools.count(1)
        self._under_way = set()
        self._played_to = self._journalled = 0
        self.keys = {}
        """By topic, the key of each committed record seen so far."""

    @property
    def long_delay(self):
        """A bilan's, which few deadlines exceed."""
        return DELAYS["bilan_late"] * self._second.total_seconds()

    async def run(self):
        await together(self._watch(), *map(self._publish, self._queues))

    async def _publish(self, name):
        """Like a good partner: in order, and again until the log confirms."""
        queue = self._queues[name]
        async with open_log(self._site.config) as log:
            while True:
                batch = [await queue.get()]
                await asyncio.sleep(self._linger)
                batch += (queue.get_nowait() for _ in range(queue.qsize()))
                while True:
                    try:
                        async with self.silenced[name]:
                            await log.append([message for message, _ in batch])
                        break
                    except LogError:
                        await asyncio.sleep(0.01)
                for _, sent in batch:
                    if sent:
                        sent.confirmed = time.time()
                    queue.task_done()

    async def _watch(self):
        topics = self._site.topics
        names = [*map(topics.output, self._queues), topics.alerts, topics.rejected, topics.journal]
        self.keys = {name: set() for name in names}
        async with self._site.log.read(names) as reader:
            while True:
                try:
                    for record in await reader.poll(1):
                        self.keys[record.topic].add(record.key)
                        self._journalled += bool(record.headers.get("side"))
                    position = reader.positions[topics.journal, 0]
                    self._history.progress.append((position, time.time()))
                    await asyncio.sleep(self._linger)
                except LogError:
                    await asyncio.sleep(0.1)

    def note(self, event):
        self._history.sent.append(sent := Sent(event, time.time()))
        return sent

    def send(self, event):
        message = as_message(event, self._site.topics)
        self._queues[event.source].put_nowait((message, self.note(event)))

    def send_unrecorded(self, partner, message):
        self._queues[partner].put_nowait((message, None))

    def send_garbled(self, partner, value, topic=None):
        """To the partner's input topic, unless another is named. Returns its key."""
        key = self.name("POISON").encode()
        self._history.poisons.append(Poison(key, value or b"", None if topic else partner))
        self.send_unrecorded(
            partner, Message(topic or self._site.topics.input(partner), key, value)
        )
        return key

    async def confirmed(self):
        await together(*(queue.join() for queue in self._queues.values()))

    async def play(self, stories):
        """Until cancelled. Call `cut_short` then."""

        def noted():
            for story in stories:
                upcoming.update((id(event), story) for event in story.events)
                yield story

        upcoming, repeats = {}, deque()
        async for batch in when_due(merge(noted())):
            for event in batch:
                story = upcoming.pop(id(event))
                waiting = len(self._history.sent) - self._journalled
                if event is story.events[0] and waiting < _MOST_WAITING:
                    self._history.expected += story.alerts
                    self._history.told.add(story.case_id)
                    self._under_way.add(story.case_id)
                if story.case_id not in self._under_way:
                    continue
                self.send(event)
                self._played_to = event.time.timestamp()
                if event is story.events[-1]:
                    self._under_way.remove(story.case_id)
                if (draw := self._random.random()) < _GARBLED:
                    self.send_garbled(event.source, event.to_json().encode()[:-9])
                elif draw < _GARBLED + _REPEATED:
                    repeats.append(event)
            while repeats and repeats[0].time.timestamp() < time.time() - _REPEAT_SECONDS:
                event = repeats.popleft()
                self.send_unrecorded(event.source, as_message(event, self._site.topics))
            await asyncio.sleep(0)

    def cut_short(self):
        self._history.unfinished = dict.fromkeys(self._under_way, self._played_to)

    def name(self, prefix):
        return f"{prefix}-{next(self._numbers)}"

    def closure(self, source, prefix):
        """An event that causes nothing but its delivery."""
        fields = {"case_id": self.name(prefix), "source": source, "time": datetime.now(UTC)}
        return ev.CaseClosed(id="e1", exercise=True, **fields)

    def call(
        self, case_id, *, source="cta", transferred=True, departs=False, clock_error=0, **more
    ):
        """A cardiac arrest at the CTA, all in one instant."""
        at = datetime.now(UTC) + timedelta(seconds=clock_error)
        lines = [(ev.CallReceived, ARREST | more)]
        if transferred:
            lines.append((ev.TransferStarted, {"mode": "information"}))
        if departs:
            lines.append((ev.DepartureTriggered, {"units": ["VSAV 1"]}))
            lines.append((ev.UnitStatus, {"unit": "VSAV 1", "status": "01"}))
        events = [
            kind(id=f"e{number}", case_id=case_id, source=source, time=at, **fields)
            for number, (kind, fields) in enumerate(lines)
        ]
        for event in events:
            self.send(event)
        return events[0]

    def expect(self, case_id, rule, since):
        self._history.expected.append(
            Alert(case_id, rule, None, since + DELAYS[rule] * self._second)
        )

    async def appear(self, topic, keys, what):
        wanted = {key.encode() if isinstance(key, str) else key for key in keys}
        await until(lambda: wanted <= self.keys.get(topic, set()), what, FAULT_SECONDS)

    async def probe(self):
        """Returns once a new event from each partner has crossed its partition."""
        awaited = {}
        for pair in TERRITORIES.values():
            for source, recipient in itertools.permutations(pair):
                self.send(event := self.closure(source, "PROBE"))
                awaited[self._site.topics.output(recipient)] = event.case_id
        for topic, case_id in awaited.items():
            await self.appear(topic, [case_id], "deliveries to resume")

    async def last_word(self):
        """Timers fire in order: once these have, no earlier alert is still to come."""
        await self.confirmed()
        self._history.horizon = time.time()
        await asyncio.sleep(self._site.config.timers.grace_seconds)
        calls = [self.call(self.name("LAST"), source=cta) for cta, _ in TERRITORIES.values()]
        await self.appear(self._site.topics.alerts, [c.case_id for c in calls], "the last timers")
