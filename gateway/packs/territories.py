"""From the configuration to the policy of each territory."""

from gateway import text
from gateway.config import Config
from gateway.engine.instants import from_seconds
from gateway.engine.messages import TITLES
from gateway.engine.policy import Pack
from gateway.engine.policy.territory import Party, Policy
from gateway.errors import GatewayError
from gateway.packs import load_pack


def load_policies(config: Config, pack: Pack | str | None = None) -> dict[str, Policy]:
    """`pack`, or its name, is used everywhere instead of the configured ones."""
    chosen = load_pack(pack) if isinstance(pack, str) else pack
    grace = from_seconds(config.timers.grace_seconds)
    policies = {}
    for name, territory in config.territories.items():
        try:
            own = chosen or load_pack(territory.pack, config.base_dir)
        except GatewayError as error:
            raise GatewayError(f"territories.{name}.pack: {error}") from None
        # A case can be passed only to a neighbour whose events reach the same worker.
        parties = {
            one.id: Party(one.side, one.territory, one.sends, one.rules_off, one.statuses)
            for one in config.partners.values()
            if config.territories[one.territory].partition == territory.partition
        }
        policies[name] = Policy(
            own,
            name,
            territory.timezone,
            parties,
            territory.language,
            grace,
            hospitals=territory.hospital_names,
        )
    known = set(TITLES).union(*(policy.pack.rules for policy in policies.values()))
    for name, partner in config.partners.items():
        # Another pack than the configured one lacks that one's own rules.
        for rule in () if chosen else sorted(partner.rules_off - known):
            hint = text.suggestion(rule, known)
            raise GatewayError(f"partners.{name}.rules_off: unknown rule {rule!r}; {hint}")
    return policies
