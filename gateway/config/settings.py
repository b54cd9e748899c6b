"""The whole configuration: one gateway.toml, overridden by GATEWAY_* variables."""

import os
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from gateway import text
from gateway.config.base import Section, read_toml, wrong_settings
from gateway.config.hub import Hub
from gateway.config.kafka import Kafka
from gateway.config.push import Webhook, check_webhooks
from gateway.config.registry import Registry
from gateway.config.service import Monitoring, Retention, Timers
from gateway.config.sites import DEFAULT_TERRITORY, Id, Partner, Territory
from gateway.config.web import Web
from gateway.errors import GatewayError
from gateway.events import GATEWAY, Side

DEFAULT_FILE = Path("gateway.toml")
_PREFIX = "GATEWAY_"


class Config(Section):
    version: Literal[1, "1"] = Field(1, description="The format of this file.")
    base_dir: Path = Field(Path(), description="Relative paths start here: the file's folder.")
    data_dir: Path = Field(Path("gateway-data"), description="Holds the SQLite files.")
    topic_prefix: Id = "gateway"
    territories: dict[Id, Territory] = Field({DEFAULT_TERRITORY: Territory()}, min_length=1)
    partners: dict[Id, Partner] = Field(
        {side.value: Partner(id=side.value, side=side) for side in Side}, min_length=1
    )
    timers: Timers = Timers()
    retention: Retention = Retention()
    monitoring: Monitoring = Monitoring()
    kafka: Kafka = Kafka()
    registry: Registry = Registry()
    web: Web = Web()
    hub: Hub = Hub()
    webhooks: dict[Id, Webhook] = {}

    @model_validator(mode="before")
    @classmethod
    def _complete_partners(cls, data: Any) -> Any:
        """A partner takes its id from its table, and the territory if there is only one."""
        if not isinstance(data, dict):
            return data
        territories = data.get("territories")
        alone = isinstance(territories, dict) and len(territories) == 1
        implied = {"territory": next(iter(data["territories"]))} if alone else {}
        partners = data.get("partners", {side.value: {"side": side} for side in Side})
        if not isinstance(partners, dict):
            return data
        return data | {
            "partners": {
                name: implied | table | {"id": name} if isinstance(table, dict) else table
                for name, table in partners.items()
            }
        }

    @field_validator("partners")
    @classmethod
    def _not_reserved(cls, partners: dict[str, Partner]) -> dict[str, Partner]:
        if GATEWAY in partners:
            raise ValueError(f"the id {GATEWAY!r} is the source of the gateway's own events")
        return partners

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for partner in self.partners.values():
            if partner.territory not in self.territories:
                raise ValueError(
                    f"partners.{partner.id}.territory: unknown territory {partner.territory!r}; "
                    + text.suggestion(partner.territory, self.territories)
                )
        for name, territory in self.territories.items():
            if self.kafka.bootstrap and territory.partition >= self.kafka.partitions:
                raise ValueError(
                    f"territories.{name}.partition: must be below kafka.partitions, "
                    f"which is {self.kafka.partitions}"
                )
        check_webhooks(self.webhooks, self.partners, self.territories)
        self.web.check_users(self.partners)
        return self

    def partition_of(self, partner_id: str) -> int:
        """Where that partner's events are judged. The embedded log has one partition."""
        territory = self.territories[self.partners[partner_id].territory]
        return territory.partition if self.kafka.bootstrap else 0

    def path(self, path: Path | str) -> Path:
        """A configured path, resolved against the configuration file's folder."""
        return self.base_dir / Path(path).expanduser()

    def data_file(self, name: str) -> Path:
        return self.path(self.data_dir) / name

    def partner(self, partner_id: str) -> Partner:
        if partner_id not in self.partners:
            hint = text.suggestion(partner_id, self.partners)
            raise GatewayError(f"unknown partner {partner_id!r}; {hint}")
        return self.partners[partner_id]


def config_file(path: Path | None) -> Path | None:
    """`path`, else $GATEWAY_CONFIG, else ./gateway.toml if there is one."""
    if path is None and (named := os.environ.get("GATEWAY_CONFIG")):
        return Path(named)
    return path or (DEFAULT_FILE if DEFAULT_FILE.exists() else None)


def load_config(path: Path | None = None, **overrides: Any) -> Config:
    """Read the `config_file`, if there is one.

    Variables such as GATEWAY_KAFKA__BOOTSTRAP override the file, and `overrides` both.
    """
    path = config_file(path)
    variables = _variables()
    data = {"base_dir": path.parent} | read_toml(path) if path else {}
    try:
        return Config.model_validate(_merged(_merged(data, variables), overrides))
    except ValidationError as error:
        where = [str(path)] * bool(path) + ["GATEWAY_* variables"] * bool(variables)
        problems = wrong_settings(error).removeprefix("value: ")
        raise GatewayError(f"{' or '.join(where) or 'options'}: {problems}") from None


def _variables() -> dict[str, Any]:
    if not any(name.upper().startswith(_PREFIX) for name in os.environ):
        return {}
    # It is a tenth of a command's start-up, so it is loaded only when there is work for it.
    from pydantic_settings import BaseSettings, EnvSettingsSource, SettingsError

    class Variables(BaseSettings, Config):  # type: ignore[misc]
        """Tells pydantic-settings which variables to look for."""

    try:
        return EnvSettingsSource(Variables, env_prefix=_PREFIX, env_nested_delimiter="__")()
    except SettingsError as error:
        raise GatewayError(f"GATEWAY_* variables: {error}; name a key: SECTION__KEY") from None


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    return base | {
        key: _merged(base[key], value)
        if isinstance(value, dict) and isinstance(base.get(key), dict)
        else value
        for key, value in over.items()
    }
