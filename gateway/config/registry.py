"""Schema ids of the Confluent wire format: from this section, from a registry, or both."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, HttpUrl, SecretStr, StringConstraints, model_validator

from gateway.config.base import Section

Fingerprint = Annotated[str, StringConstraints(pattern=r"^[0-9a-fA-F]{16}$", to_lower=True)]


class Registry(Section):
    url: HttpUrl | None = Field(None, description="A Confluent-compatible schema registry.")
    username: str | None = None
    password: SecretStr | None = Field(None, description="Or GATEWAY_REGISTRY__PASSWORD.")
    ca_file: Path | None = Field(None, description="The authority of its certificate, in PEM.")
    auto_register: bool = Field(True, description="If false, our schemas must be there already.")
    timeout_seconds: float = Field(2, gt=0, le=30, description="For one request.")
    # By fingerprint, not by event type: after an upgrade an id must not pass to another schema.
    ids: dict[Fingerprint, Annotated[int, Field(ge=0, lt=2**31)]] = Field(
        {}, description="The id of each schema, as `gateway schemas ids` prints them."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.url and (self.url.username or self.url.password):
            raise ValueError("give the credentials as `username` and `password`, not in `url`")
        if (self.username is None) != (self.password is None):
            raise ValueError("`username` and `password` go together")
        if len(set(self.ids.values())) < len(self.ids):
            raise ValueError("two schemas in `ids` have the same id")
        return self
