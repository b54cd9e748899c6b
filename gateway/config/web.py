"""The HTTP API and the board."""

from ipaddress import ip_address
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from gateway.config.base import Section


class Web(Section):
    host: str = Field("127.0.0.1", description="Any but loopback is refused until a token exists.")
    port: int = Field(8080, ge=0, le=65535, description="0: any.")
    cert_file: Path | None = Field(None, description="PEM, with its chain. Turns TLS on.")
    key_file: Path | None = Field(None, description="PEM. Unset: the key is in cert_file.")
    requests_per_second: float = Field(
        100, ge=1, description="For each token. A burst may be twice that."
    )
    refusals_per_second: float = Field(
        50, ge=1, description="Requests without a valid token, from all clients together."
    )
    waits_per_token: int = Field(32, ge=1, description="Long polls and streams open at once.")

    @model_validator(mode="after")
    def _key_has_a_certificate(self) -> Self:
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs cert_file")
        return self

    @property
    def is_loopback(self) -> bool:
        try:
            return ip_address(self.host).is_loopback
        except ValueError:
            return self.host.lower() == "localhost"

    def url(self, port: int) -> str:
        host = "localhost" if self.host in ("", "0.0.0.0", "::") else self.host
        scheme = "https" if self.cert_file else "http"
        return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"
