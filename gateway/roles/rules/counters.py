"""What the rules role counts of links and of old input, once it is committed."""

from collections import Counter as Tally

import structlog
from prometheus_client import Counter

from gateway import events as ev
from gateway.cases import Incidents
from gateway.log.records import JournalEntry
from gateway.runtime.context import Context

logger = structlog.get_logger()


class Counters:
    def __init__(self, context: Context) -> None:
        def counter(name: str, text: str, *labels: str) -> Counter:
            return Counter(f"gateway_{name}_total", text, labels, registry=context.registry)

        self._links = counter("links", "Links made, undone or suggested.", "territory", "change")
        self._not_linked = counter("links_not_made", "Links that could not be made.", "partner")
        self._stale = counter("stale_events", "Events read after case_hours.", "partner")
        for territory in context.config.territories:
            for change in "linked", "unlinked", "suggested":
                self._links.labels(territory, change)
        for partner in context.config.partners:
            self._not_linked.labels(partner)
            self._stale.labels(partner)

    def committed(self, entries: list[JournalEntry], incidents: Incidents) -> None:
        for entry in entries:
            if entry.other and (entry.regrouped or not entry.side):
                change = _CHANGES.get(type(entry.event), "linked")
                self._links.labels(entry.territory, change).inc()
        refused = Tally((event.source, why) for event, why in incidents.not_linked)
        for (source, why), count in refused.items():
            self._not_linked.labels(source).inc(count)
            logger.warning("cases were not linked", partner=source, reason=why, count=count)
        for source, count in Tally(incidents.stale).items():
            self._stale.labels(source).inc(count)
            logger.error(
                "events older than case_hours were delivered, with no request and no alert",
                partner=source,
                count=count,
            )


_CHANGES: dict[type[ev.Event], str] = {ev.CaseUnlinked: "unlinked", ev.LinkSuggested: "suggested"}
