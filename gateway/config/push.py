"""Webhooks: where the push role sends a partner's deliveries, or a role's escalations."""

from base64 import b64decode
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from pydantic import Field, SecretStr, field_validator, model_validator

from gateway import text
from gateway.config.base import Section
from gateway.config.sites import Id, Partner, Territory

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_KEY_BYTES = 24


class Webhook(Section):
    url: str = Field(repr=False, description="https://, or http:// on loopback.")
    secret: SecretStr = Field(
        description="whsec_ and a key in base64. Two, with a space between, while you change it."
    )
    partner: Id | None = Field(None, description="It gets this partner's deliveries.")
    roles: frozenset[str] = Field(
        frozenset(), description="Or the escalations to these roles, as the pack names them."
    )
    territory: Id | None = Field(None, description="With roles: of this territory alone.")
    ca_file: Path | None = Field(None, description="Its authority. Default: the system's.")
    timeout_seconds: float = Field(5, gt=0, le=60, description="For one attempt.")
    give_up_hours: float | None = Field(
        None,
        gt=0,
        description="An older message is dropped. Default: retention.case_hours; 1 with roles.",
    )

    @field_validator("url")
    @classmethod
    def _reachable_in_private(cls, given: str) -> str:
        import httpx  # The parser that will send to it. Every command reads this module.

        try:
            url = httpx.URL(given)
        except httpx.InvalidURL:
            url = httpx.URL()
        if url.scheme not in ("https", "http") or not url.host or not 0 < (url.port or 1) < 65536:
            raise ValueError("must look like https://HOST/PATH")
        if url.scheme == "http" and url.host not in _LOOPBACK:
            raise ValueError("http:// is not encrypted, so it is for loopback only")
        if url.userinfo:
            raise ValueError("takes no user or password: the signature says who is calling")
        return given

    @field_validator("secret")
    @classmethod
    def _strong(cls, secret: SecretStr) -> SecretStr:
        _keys(secret)
        return secret

    @field_validator("roles", mode="before")
    @classmethod
    def _one_or_several(cls, roles: object) -> object:
        return [roles] if isinstance(roles, str) else roles

    @model_validator(mode="after")
    def _one_purpose(self) -> Self:
        if bool(self.partner) == bool(self.roles):
            raise ValueError("give either partner, for its deliveries, or roles, for escalations")
        if self.partner and self.territory:
            raise ValueError("territory goes with roles: a partner has its own")
        return self

    @property
    def keys(self) -> list[bytes]:
        return _keys(self.secret)

    def concerns(self, partner: Partner) -> bool:
        """Whether that partner's room should know that this webhook is down."""
        if self.partner:
            return self.partner == partner.id
        return self.territory in (None, partner.territory)


def _keys(secret: SecretStr) -> list[bytes]:
    words = [word.removeprefix("whsec_") for word in secret.get_secret_value().split()]
    try:
        keys = [b64decode(word + "=" * (-len(word) % 4), validate=True) for word in words]
    except ValueError:
        keys = []
    if min(map(len, keys), default=0) < _KEY_BYTES:
        raise ValueError(
            f"must be whsec_ and at least {_KEY_BYTES} bytes in base64, "
            'as from: echo "whsec_$(openssl rand -base64 32)"'
        )
    return keys


def check_webhooks(
    webhooks: Mapping[str, Webhook],
    partners: Mapping[str, Partner],
    territories: Mapping[str, Territory],
) -> None:
    """Raises ValueError."""
    for name, webhook in webhooks.items():
        for setting, known in ("partner", partners), ("territory", territories):
            if (given := getattr(webhook, setting)) and given not in known:
                hint = text.suggestion(given, known)
                raise ValueError(f"webhooks.{name}.{setting}: unknown {setting} {given!r}; {hint}")
