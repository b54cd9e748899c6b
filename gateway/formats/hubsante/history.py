"""A replayed history that holds nothing but Hub messages is judged as Hub traffic."""

from gateway.config import Config, Format, Partner
from gateway.events import Event, MessageRelayed


class History:
    def __init__(self) -> None:
        self._from_hub: set[str] = set()
        self._mixed = False

    def note(self, event: Event) -> None:
        """In the order of reading, where a relayed message comes before its events."""
        if type(event) is MessageRelayed:
            self._from_hub.update(event.events, [event.id])
        elif event.id not in self._from_hub:
            self._mixed = True

    def configure(self, config: Config) -> Config:
        """Partners take the Hub defaults for `sends` and `rules_off`, unless they set their own."""
        if self._mixed or not self._from_hub:
            return config
        partners = {
            name: Partner(**partner.model_dump(exclude_unset=True) | {"format": Format.HUB_JSON})
            for name, partner in config.partners.items()
        }
        return config.model_copy(update={"partners": partners})
