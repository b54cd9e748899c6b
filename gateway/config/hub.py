"""The link to the Hub Santé."""

from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, model_validator

from gateway.config.base import Section
from gateway.config.sites import HubId

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Hub(Section):
    url: str | None = Field(
        None, repr=False, description="amqps://HOST:5671/VHOST. Setting it starts the hub role."
    )
    client_id: HubId | None = Field(None, description="Our client id: the certificate's CN.")
    cert_file: Path | None = Field(None, description="Our certificate and its chain, as PEM.")
    key_file: Path | None = Field(
        None, description="Its private key, unless it is in the same file."
    )
    key_password: SecretStr | None = None
    ca_file: Path | None = Field(None, description="The Hub's authority. Default: the system's.")
    direct_cisu: bool = Field(
        False, description="ANS has set this SAMU's client to send RC types to the fire side."
    )
    exchange: str = "hubsante"
    timeout_seconds: float = Field(
        10, gt=0, description="How long to wait for a connection or for a publisher confirm."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.url is None:
            return self
        url = urlsplit(self.url)
        if url.scheme not in ("amqps", "amqp") or not url.hostname or url.port == 0:
            raise ValueError("url must look like amqps://HOST:5671/VHOST")
        if url.scheme == "amqp" and url.hostname not in _LOOPBACK:
            raise ValueError("url: amqp:// is not encrypted, so it is for loopback only")
        if self.client_id is None:
            raise ValueError("client_id is required with url")
        if url.scheme == "amqps" and self.cert_file is None:
            raise ValueError("cert_file is required with amqps://: it is the login")
        return self
