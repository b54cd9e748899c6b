"""What a history can show. Evidence that it cannot hold is not measurable, and never a breach."""

from collections import defaultdict
from collections.abc import Iterable

from gateway.config import Config, Partner
from gateway.events import PartnerEvent, Side, Status, UnitStatus


class Coverage:
    def __init__(self) -> None:
        self._held: defaultdict[str, set[tuple[str, str | None]]] = defaultdict(set)
        """By source: the types and statuses that were seen, or that a milestone names."""
        self._unlisted: set[str] = set()
        """The sources of input that does not say what it holds."""
        self._wide = False

    def name(self, milestones: Iterable[tuple[str, str, str | None]]) -> None:
        for source, kind, status in milestones:
            self._wide = True
            self._held[source].add((kind, status))

    def see(self, event: PartnerEvent, *, listed: bool) -> None:
        """`listed`: its mapping names all the types that its file can hold."""
        status = event.status if type(event) is UnitStatus else None
        self._held[event.source].add((event.type, status))
        if not listed:
            self._unlisted.add(event.source)

    def as_declared(self, config: Config) -> Config:
        """Once milestones were read, a partner sends only what they name."""
        return self._narrowed(config, self._unlisted) if self._wide else config

    def as_seen(self, config: Config) -> Config:
        return self._narrowed(config, set())

    def by_type(self, config: Config) -> Config:
        """Each partner sends the types that were seen, whoever sent them and in whatever status."""
        seen = frozenset(kind for held in self._held.values() for kind, _ in held)
        partners = {
            name: one.model_copy(update={"sends": seen if one.sends is None else seen & one.sends})
            for name, one in config.partners.items()
        }
        return config.model_copy(update={"partners": partners})

    def sides(self, config: Config) -> dict[str, set[Side]]:
        """By territory, those that the history is about."""
        heard: dict[str, set[Side]] = {}
        for name, partner in config.partners.items():
            if self._held[name]:
                heard.setdefault(partner.territory, set()).add(partner.side)
        return heard

    def _narrowed(self, config: Config, spared: set[str]) -> Config:
        partners = {
            name: partner if name in spared else _limited(partner, self._held[name])
            for name, partner in config.partners.items()
        }
        return config.model_copy(update={"partners": partners})


def _limited(partner: Partner, held: set[tuple[str, str | None]]) -> Partner:
    sends = frozenset(kind for kind, _ in held)
    statuses = frozenset(Status(status) for _, status in held if status)
    return partner.model_copy(
        update={
            "sends": sends if partner.sends is None else sends & partner.sends,
            "statuses": statuses if partner.statuses is None else statuses & partner.statuses,
        }
    )
