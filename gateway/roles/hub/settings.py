"""What the configuration must hold for the hub role, and what follows from it."""

from urllib.parse import unquote, urlsplit

from gateway.config import Config, Partner
from gateway.errors import GatewayError
from gateway.formats.hubsante import identifiers
from gateway.formats.hubsante.envelope import Route
from gateway.roles.hub import migration
from gateway.roles.hub.link import tls_context


def check(config: Config) -> list[str]:
    """What deserves a warning. Raises GatewayError for what would stop the role."""
    if config.hub.url is None:
        raise GatewayError("the hub role needs hub.url in the configuration")
    hub_partners(config)
    tls_context(config)
    if (path := config.data_file(migration.FILE)).exists():
        return [f"{path} is not on the log yet: start the hub role here before any standby"]
    return []


def hub_partners(config: Config) -> dict[str, Partner]:
    """By Hub client id. Raises GatewayError."""
    found: dict[str, Partner] = {}
    for partner in config.partners.values():
        if partner.format.is_hub:
            if partner.hub_id in (None, config.hub.client_id, *found):
                raise GatewayError(f"partners.{partner.id}.hub_id: a Hub partner needs its own")
            found[partner.hub_id or ""] = partner
    if not found:
        raise GatewayError("the hub role needs a partner whose format is hub-json or hub-xml")
    return found


def vhost_of(partner: Partner, config: Config) -> str:
    return partner.hub_vhost or default_vhost(config)


def default_vhost(config: Config) -> str:
    return unquote(urlsplit(config.hub.url or "").path[1:]) or "/"


def route_to(partner: Partner, config: Config) -> Route:
    return Route(identifiers.organisation(config), partner.hub_id or "", partner.format)
