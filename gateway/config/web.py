"""The HTTP API and the board."""

from ipaddress import ip_address
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, model_validator

from gateway import text
from gateway.config.base import Section
from gateway.config.sites import Id, Partner
from gateway.events import Side

UserRole = Literal["operator", "regulator", "auditor", "wall"]


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _safe_url(url: str) -> str:
    parts = urlsplit(url)
    secure = parts.scheme == "https" or (
        parts.scheme == "http" and _is_loopback(parts.hostname or "")
    )
    if not (secure and parts.hostname) or parts.query or parts.fragment:
        raise ValueError("write it as https://HOST/PATH; plain http is for loopback only")
    return url


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Url = Annotated[str, AfterValidator(_safe_url)]
Values = Annotated[tuple[str, ...], BeforeValidator(_listed), Field(min_length=1)]


def check_role(role: str, partner: Partner) -> None:
    if role == "regulator" and partner.side is not Side.CRRA:
        raise ValueError(f"a regulator belongs to a CRRA, and {partner.id} is a CTA")


class Users(Section):
    """Those whose claims all match get this partner and role."""

    claims: dict[str, Values] = Field(
        min_length=1, description="Each claim, or dotted path in one, and the values accepted."
    )
    partner: Id
    role: UserRole


class Provider(Section):
    """An OpenID Connect provider."""

    issuer: Url
    client_id: str = Field(min_length=1)
    client_secret: SecretStr | None = Field(None, description="Unset: a public client.")
    acr: Values = Field(description="The levels of authentication that are accepted.")
    users: tuple[Users, ...] = Field(min_length=1, description="The first that matches counts.")
    label: str | None = Field(None, description="On the sign-in page.")
    scope: str = "openid profile"
    name_claims: Values = Field(("name",), description="Joined, they name the person.")
    ca_file: Path | None = Field(None, description="PEM, for a private authority.")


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
    session_hours: float = Field(
        12, gt=0, le=168, description="A person's sign-in lasts this long."
    )
    public_url: Url | None = Field(None, description="The board's address as browsers see it.")
    oidc: dict[Id, Provider] = {}

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.key_file and not self.cert_file:
            raise ValueError("key_file needs cert_file")
        if self.oidc and not (self.public_url or self.is_loopback):
            raise ValueError("oidc needs public_url, to which the provider sends people back")
        return self

    def check_users(self, partners: dict[str, Partner]) -> None:
        """Raises ValueError."""
        for name, provider in self.oidc.items():
            for number, users in enumerate(provider.users):
                place = f"web.oidc.{name}.users.{number}"
                if users.partner not in partners:
                    hint = text.suggestion(users.partner, partners)
                    raise ValueError(f"{place}.partner: unknown partner {users.partner!r}; {hint}")
                try:
                    check_role(users.role, partners[users.partner])
                except ValueError as error:
                    raise ValueError(f"{place}.role: {error}") from None

    @property
    def is_loopback(self) -> bool:
        return _is_loopback(self.host)

    def url(self, port: int) -> str:
        host = "localhost" if self.host in ("", "0.0.0.0", "::") else self.host
        scheme = "https" if self.cert_file else "http"
        return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"
