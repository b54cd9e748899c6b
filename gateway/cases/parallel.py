"""A replay shared among the machine's cores, with the same result on any number of them."""

import gc
import heapq
import multiprocessing
import multiprocessing.connection
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import chain, count, islice
from typing import Any, Generic, NamedTuple, TypeVar

from gateway.cases.alone import Alone
from gateway.cases.batches import Batch, batches
from gateway.cases.open_cases import OpenCases
from gateway.cases.replay import play, refuse, replay_policies
from gateway.cases.tally import LinkTally
from gateway.config import Config
from gateway.engine.instants import SECOND
from gateway.engine.policy import Pack
from gateway.engine.policy.territory import Policy
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent
from gateway.log.records import JournalEntry

__all__ = ["LinkTally", "replay_shared"]

T = TypeVar("T")
Digest = Callable[[Iterator[JournalEntry]], Iterable[T]]
Order = tuple[float, float, str, str]
"""The time; then an event's rank, or for a timer, which follows them, its case."""

_MOST_WORKERS = 8
"""One process reads for them all, and cannot feed more."""
_WAVE = 60
"""Batches that are held for the workers at once."""
_TIMER = float("inf")
_START: Order = 0, 0, "", ""


def replay_shared(
    events_by_time: Iterable[PartnerEvent],
    config: Config,
    digest: Digest[T],
    protocol: Pack | str | None = None,
    on_refusal: Callable[[Refusal], None] = refuse,
    *,
    deadlines: bool = True,
    accept_suggestions: bool = False,
    links: LinkTally | None = None,
    hindsight: bool = False,
) -> Iterator[T]:
    """As `replay`, but gives what `digest` makes of the journal.

    `digest` is called for each batch of whole cases, maybe in another process: what it yields must
    pickle, and whatever else it changes is lost. Only each case's entries come to it in order, and
    each item takes the place, in the whole journal, of the entry that it had last read. `links` is
    filled in. `hindsight` is for a `digest` that wants only how each case ended, and in no order:
    see `gateway.cases.alone`.
    """
    policies = replay_policies(config, protocol, deadlines=deadlines)
    job = _Job(config, policies, digest, accept_suggestions, hindsight and not accept_suggestions)
    waiting: list[tuple[Order, int, T]] = []
    serial = count()
    for done in _results(job, batches(events_by_time, config)):
        for reason, detail, case_id, event_id in done.refusals:
            on_refusal(Refusal(reason, detail, case_id=case_id, event_id=event_id))
        if links is not None:
            links.add(done.links)
        for order, item in done.items:
            heapq.heappush(waiting, (order, next(serial), item))
        while waiting and waiting[0][0][0] < done.rest:
            yield heapq.heappop(waiting)[2]


class _Done(NamedTuple, Generic[T]):
    items: list[tuple[Order, T]]
    refusals: list[tuple[str, str, str | None, str | None]]
    links: LinkTally
    rest: float
    """No item of a later batch comes before this time."""


@dataclass(frozen=True)
class _Job(Generic[T]):
    config: Config
    policies: Mapping[str, Policy]
    digest: Digest[T]
    accepts: bool
    hindsight: bool

    def run(self, batch: Batch) -> _Done[T]:
        cases = OpenCases(self.config, self.policies, accept_suggestions=self.accepts)
        done: _Done[T] = _Done([], [], LinkTally(), batch.rest / SECOND)
        order = _START

        def refused(why: Refusal) -> None:
            done.refusals.append((why.reason, why.detail, why.case_id, why.event_id))

        def stories() -> Iterator[Iterable[tuple[int | None, list[JournalEntry]]]]:
            alone, filed = Alone(self.config, self.policies), [*batch.together]
            for events in batch.alone:
                if steps := alone.judge(events, batch.end, hindsight=self.hindsight):
                    yield steps
                else:
                    filed += events
            yield play(
                cases, ((rank, event) for rank, _, event in sorted(filed)), refused, batch.end
            )

        def journal() -> Iterator[JournalEntry]:
            nonlocal order
            for steps in stories():
                order = _START
                for rank, entries in steps:
                    if entries and rank is not None:
                        order = entries[0].received, rank, "", ""
                    elif entries:
                        first = entries[0]
                        timer = first.received, _TIMER, first.case.case_id, first.territory
                        order = max(order, timer)
                    yield from entries

        entries = done.links.count(journal()) if self.accepts else journal()
        done.items.extend((order, item) for item in self.digest(entries))
        for event, why in cases.incidents.not_linked:
            done.links.refuse(event, why)
        return done


def _results(job: _Job[T], work: Iterator[Batch]) -> Iterator[_Done[T]]:
    # Forking gives a worker the events, the packs and `digest` for nothing, where sending an event
    # would cost a third of judging it. Only Linux does it well.
    workers = min(len(os.sched_getaffinity(0)), _MOST_WORKERS) if sys.platform == "linux" else 1
    wave = list(islice(work, _WAVE if workers > 1 else 0))
    while len(wave) > 1:
        pool = ProcessPoolExecutor(
            workers, multiprocessing.get_context("fork"), _start, (job, wave)
        )
        try:
            results = pool.map(_run, range(len(wave)))
            wave = list(islice(work, _WAVE))
            yield from results
        except BrokenProcessPool:
            cause = "a process of the replay was killed, maybe for want of memory"
            raise GatewayError(cause) from None
        finally:
            pool.shutdown(cancel_futures=True)
    yield from map(job.run, chain(wave, work))


_job: _Job[Any]
_wave: list[Batch]


def _start(job: _Job[Any], wave: list[Batch]) -> None:
    global _job, _wave
    _job, _wave = job, wave
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.disable()  # It lives for one wave.


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        multiprocessing.connection.wait([parent.sentinel])
        os._exit(1)


def _run(index: int) -> _Done[Any]:
    return _job.run(_wave[index])
