"""The Kafka cluster."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, SecretStr, StringConstraints, field_validator, model_validator

from gateway.config.base import Section

_ADDRESS = re.compile(r"(?:\[(?P<v6>[0-9A-Fa-f:]+)\]|(?P<host>[\w.-]+))(?::(?P<port>[0-9]{1,5}))?")
_TOKEN_URL = re.compile(
    r"(https://[\w.-]+|http://(localhost|127\.0\.0\.1))(:[0-9]{1,5})?(/[!-~]*)?", re.ASCII
)
_Name = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]+$")]
_Value = Annotated[str, StringConstraints(pattern=r"^[ -~]+$")]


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

    tls: bool | None = Field(None, description="Unset: on with SASL or a certificate file.")
    ca_file: Path | None = Field(None, description="PEM. Unset: the system's authorities.")
    cert_file: Path | None = Field(None, description="PEM, for mutual TLS.")
    key_file: Path | None = Field(None, description="PEM. Unset: the key is in cert_file.")
    key_password: SecretStr | None = Field(None, description="If the key is encrypted.")
    mechanism: Literal["SCRAM-SHA-512", "SCRAM-SHA-256", "PLAIN", "OAUTHBEARER"] = "SCRAM-SHA-512"
    username: str | None = Field(None, description="For SASL. With token_url, the client id.")
    password: SecretStr | None = Field(None, description="Wins over password_file.")
    password_file: Path | None = Field(None, description="A file that holds the password.")
    token_url: str | None = Field(None, description="OAUTHBEARER: the issuer's token endpoint.")
    token_scope: str | None = Field(None, description="Asked of token_url.")
    token_file: Path | None = Field(None, description="OAUTHBEARER: a token that others renew.")
    token_extensions: dict[_Name, _Value] = Field({}, description="Sent with the token.")

    @field_validator("bootstrap")
    @classmethod
    def _well_formed(cls, bootstrap: str | None) -> str | None:
        if bootstrap:
            addresses(bootstrap)
        return bootstrap

    @field_validator("token_url")
    @classmethod
    def _encrypted(cls, url: str | None) -> str | None:
        if url and not _TOKEN_URL.fullmatch(url):
            raise ValueError("expected https://HOST/PATH; http is for loopback only")
        return url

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
        if bool(self.token_url or self.token_file) != (self.mechanism == "OAUTHBEARER"):
            raise ValueError("mechanism OAUTHBEARER and token_url (or token_file) go together")
        if self.token_file and (self.token_url or self.username):
            raise ValueError("token_file replaces token_url, username and password")
        if (self.token_url or self.mechanism == "PLAIN") and not self.username:
            raise ValueError("token_url and mechanism PLAIN need username and password")
        if self.tls is False and not self.mechanism.startswith("SCRAM"):
            raise ValueError(f"mechanism {self.mechanism} needs tls: it sends its secret as it is")
        return self

    @property
    def encrypted(self) -> bool:
        implied = bool(self.username or self.token_file or self.ca_file or self.cert_file)
        return implied if self.tls is None else self.tls
