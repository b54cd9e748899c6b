"""What the push role says of itself, so that the boards can show a webhook that is down."""

from typing import ClassVar

from pydantic import BaseModel, ConfigDict

from gateway.log import Message, Topics


class PushStatus(BaseModel):
    """On the status topic, as JSON, from each process at each heartbeat."""

    model_config = ConfigDict(frozen=True)
    KEY: ClassVar[bytes] = b"push"

    version: int = 1
    process: str
    time: float
    failing: dict[str, float]
    """By webhook: since when it has taken nothing, in seconds since the epoch."""

    def to_message(self, topics: Topics) -> Message:
        return Message(topics.status, self.KEY, self.model_dump_json().encode())
