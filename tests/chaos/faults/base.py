"""What the faults share."""

from collections.abc import Callable
from dataclasses import dataclass

from tests.support.waiting import until


@dataclass(frozen=True)
class Fault:
    kind: str
    action: Callable
    arguments: tuple

    @property
    def name(self):
        return ", ".join([self.kind, *map(str, self.arguments)])

    async def __call__(self, stage):
        return await self.action(stage, *self.arguments)


def fault(kind):
    return lambda action: lambda *arguments: Fault(kind, action, arguments)


async def logged(stage, *words, since):
    await until(lambda: stage.fleet.said(*words, since=since), f"{words} in a worker's log")


def shuffled(stage):
    return stage.random.sample(workers := stage.fleet.alive(), len(workers))


def victim(stage):
    workers = stage.fleet.alive("rules")
    if stage.config.kafka.bootstrap:
        return stage.random.choice(workers)
    return max(workers, key=lambda worker: worker.said("partition restored"))  # not a standby
