"""The Kafka cluster."""

import re
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, SecretStr, field_validator, model_validator

from gateway.config.base import Section

_ADDRESS = re.compile(r"(?:\[(?P<v6>[0-9A-Fa-f:]+)\]|(?P<host>[\w.-]+))(?::(?P<port>[0-9]{1,5}))?")


def addresses(bootstrap: str) -> list[tuple[str, int]]:
    found = []
    for text in bootstrap.split(","):
        match = _ADDRESS.fullmatch(text.strip())
        if not match or not 0 < (port := int(match["port"] or 9092)) < 65536:
            raise ValueError("expected HOST:PORT, or several with commas, and no scheme")
        found.append((match["v6"] or match["host"], port))
    return found


class Kafka(Section):
    bootstrap: str | None = Field(None, description="HOST:PORT[,…]. Unset: the embedded log.")
    partitions: int = Field(4, ge=1, description="Of the events and state topics. Never change it.")
    replicas: int | None = Field(
        None, ge=1, description="Copies of each new topic. Unset: one a broker, up to 3."
    )
    session_seconds: float = Field(6, ge=1, description="A silent worker is replaced after this.")
    timeout_seconds: float = Field(
        10, ge=1, description="How long a call to the brokers, or a transaction, may take."
    )
    principal: str = Field("User:gateway", description="The gateway's own, for its ACLs.")

    tls: bool | None = Field(None, description="Unset: on with a username or a certificate file.")
    ca_file: Path | None = Field(None, description="PEM. Unset: the system's authorities.")
    cert_file: Path | None = Field(None, description="PEM, for mutual TLS.")
    key_file: Path | None = Field(None, description="PEM. Unset: the key is in cert_file.")
    key_password: SecretStr | None = Field(None, description="If the key is encrypted.")
    mechanism: Literal["SCRAM-SHA-512", "SCRAM-SHA-256"] = "SCRAM-SHA-512"
    username: str | None = Field(None, description="For SASL/SCRAM.")
    password: SecretStr | None = Field(None, description="Wins over password_file.")
    password_file: Path | None = Field(None, description="A file that holds the password.")

    @field_validator("bootstrap")
    @classmethod
    def _well_formed(cls, bootstrap: str | None) -> str | None:
        if bootstrap:
            addresses(bootstrap)
        return bootstrap

    @field_validator("mechanism", mode="before")
    @classmethod
    def _any_case(cls, mechanism: object) -> object:
        return mechanism.upper() if isinstance(mechanism, str) else mechanism

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if bool(self.username) != bool(self.password or self.password_file):
            raise ValueError("username and password (or password_file) go together")
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs cert_file")
        if self.tls is False and (self.ca_file or self.cert_file):
            raise ValueError("ca_file and cert_file need tls")
        return self

    @property
    def encrypted(self) -> bool:
        implied = bool(self.username or self.ca_file or self.cert_file)
        return implied if self.tls is None else self.tls
