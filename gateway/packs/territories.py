"""From the configuration to the policy of each territory."""

from gateway import text
from gateway.config import Config
from gateway.engine.instants import from_seconds
from gateway.engine.policy import Pack
from gateway.engine.policy.territory import Party, Policy
from gateway.engine.rules import RULES
from gateway.errors import GatewayError
from gateway.packs import load_pack


def load_policies(config: Config, pack: Pack | str | None = None) -> dict[str, Policy]:
    """`pack`, or its name, is used everywhere instead of the configured ones."""
    chosen = load_pack(pack) if isinstance(pack, str) else pack
    for name, partner in config.partners.items():
        for rule in sorted(partner.rules_off - RULES.keys()):
            hint = text.suggestion(rule, RULES)
            raise GatewayError(f"partners.{name}.rules_off: unknown rule {rule!r}; {hint}")
    grace = from_seconds(config.timers.grace_seconds)
    parties = {
        name: Party(partner.side, partner.territory, partner.sends, partner.rules_off)
        for name, partner in config.partners.items()
    }
    policies = {}
    for name, territory in config.territories.items():
        try:
            own = chosen or load_pack(territory.pack, config.base_dir)
        except GatewayError as error:
            raise GatewayError(f"territories.{name}.pack: {error}") from None
        policies[name] = Policy(own, name, territory.timezone, parties, territory.language, grace)
    return policies
