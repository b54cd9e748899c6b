"""The Kafka cluster."""

from pydantic import Field

from gateway.config.base import Section


class Kafka(Section):
    bootstrap: str | None = Field(None, description="HOST:PORT[,…]. Unset: the embedded log.")
    partitions: int = Field(4, ge=1, description="Of the events and state topics. Never change it.")
    session_seconds: float = Field(10, ge=1, description="A silent worker is replaced after this.")
