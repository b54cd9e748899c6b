"""When a reader cannot go on from where it was. Records were lost or repeat, so it is loud."""

import time
from enum import StrEnum
from typing import NamedTuple

import structlog

logger = structlog.get_logger()


class Cause(StrEnum):
    TRUNCATED = "truncated"
    RECREATED = "recreated"
    EXPIRED = "expired"
    NO_POSITION = "no_position"


_WORDS = {
    Cause.TRUNCATED: "the log has lost records that it had confirmed",
    Cause.RECREATED: "the topic was deleted and created again",
    Cause.EXPIRED: "records were deleted before they were read",
    Cause.NO_POSITION: "the stored position is gone; reading from the earliest record",
}


class Reset(NamedTuple):
    topic: str
    partition: int
    cause: Cause
    time: float

    def __str__(self) -> str:
        return f"{self.topic}: {_WORDS[self.cause]}"


class Resets(list[Reset]):
    def report(self, topic: str, partition: int, cause: Cause, **offsets: int) -> None:
        self.append(Reset(topic, partition, cause, time.time()))
        place = {"topic": topic, "partition": partition, **offsets}
        logger.error(f"log reset: {_WORDS[cause]}", cause=cause, **place)
