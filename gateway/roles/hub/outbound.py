"""What the hub role does with its partners' deliveries, apart from the network."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

import structlog

from gateway import events as ev
from gateway.config import Config, Partner
from gateway.engine.policy import Pack
from gateway.errors import Refusal
from gateway.events import Event, derived_id
from gateway.formats.hubsante import identifiers, relay, writer
from gateway.formats.hubsante.dossier import Author, Dossier
from gateway.formats.hubsante.envelope import Outgoing
from gateway.formats.hubsante.kinds import too_large
from gateway.formats.hubsante.reading import is_name
from gateway.formats.hubsante.recipient import Recipient, Types
from gateway.log import Record
from gateway.log.layout import INPUT_BYTES
from gateway.roles.hub.metrics import HubMetrics
from gateway.roles.hub.notices import UNSENT, notices
from gateway.roles.hub.settings import route_to, vhost_of
from gateway.roles.hub.store import TRANSLATED, Change, Key, Translated, Waiting

log = structlog.get_logger()


@dataclass(slots=True)
class Translation:
    notices: list[ev.EventRejected] = field(default_factory=list)
    """To append before the change is committed."""
    transfers: list[str] = field(default_factory=list)
    """Those that release 0.1.0 left to append once its outbox is empty."""


class Outbound:
    """For one Hub partner."""

    def __init__(
        self, config: Config, partner: Partner, packs: Mapping[str, Pack], metrics: HubMetrics
    ) -> None:
        route = route_to(partner, config)
        types = Types.between(route.sender, partner.side, config)
        self.vhost = vhost_of(partner, config)
        self._config = config
        self._partner = partner
        self._recipient = Recipient(config, partner, route, types, packs[partner.territory])
        self._metrics = metrics

    def translate(self, records: Sequence[Record], change: Change, now: datetime) -> Translation:
        """Queue the messages for a batch of deliveries, once however often the batch comes."""
        done = Translation()
        earlier = Translated.model_validate_json(change.get(TRANSLATED) or "{}").records
        fresh = []
        for record in records:
            name = derived_id(record.topic, record.partition, record.offset, record.value)
            if name not in earlier:
                fresh.append(record)
            elif (transfer := earlier[name]) and transfer not in done.transfers:
                done.transfers.append(transfer)
        for group in self._groups(fresh):
            done.notices += self._write(group, change, now)
        return done

    def _groups(self, records: Sequence[Record]) -> Iterator[dict[str, Event]]:
        """The events of each message to write, by a digest of their delivery."""
        group: dict[str, Event] = {}
        for record in records:
            try:
                event = ev.parse_event(json.loads(record.value or b""))
            except (Refusal, ValueError, RecursionError):
                self._metrics.unwritten.inc()
                log.error("hub_delivery_unreadable", topic=record.topic, offset=record.offset)
                continue
            if isinstance(event, writer.TOLD):
                if group and not writer.joins(next(iter(group.values())), event):
                    yield group
                    group = {}
                group[derived_id(record.value)] = event
        if group:
            yield group

    def _write(
        self, group: dict[str, Event], change: Change, now: datetime
    ) -> list[ev.EventRejected]:
        first = next(iter(group.values()))
        dossiers: dict[Key, Dossier] = {}

        def dossier(number: str) -> Dossier:
            key = Key(self._partner.id, ev.is_exercise(first), number)
            return dossiers.get(key) or dossiers.setdefault(key, change.dossier(key))

        own = dossier(first.case_id)
        events = [event for digest, event in group.items() if own.first_time(digest)]
        if not events:
            return []
        first = events[0]
        known = any(dossier(number).has_call for number in (first.case_id, *(first.aliases or ())))
        try:
            messages = writer.write(self._recipient, dossier, events, now)
            sizes = [len(one.model_dump_json()) for one in dossiers.values()]
            if max([*sizes, *(len(message.body) for message in messages)]) > INPUT_BYTES // 2:
                raise too_large(f"the case would take more than {INPUT_BYTES // 2} bytes")
        except Exception as error:
            return self._unwritten(group, error, change, now)
        for message in messages:
            author = _author(first, message.kind.name, message.opens)
            sent = identifiers.recall(message.distribution_id)
            dossier(sent.case_id if sent else first.case_id).wrote(message.distribution_id, author)
            shares = sent.shares_case if sent else message.opens
            transfer = self._transfer(first, message, now) if shares and not known else None
            more = {"partner": self._partner.id, "author": author, "transfer": transfer}
            change.post(Waiting.of(message, self.vhost, now.timestamp(), **more))
        for key, one in dossiers.items():
            change.save(key, one)
        return []

    def _unwritten(
        self, group: dict[str, Event], error: Exception, change: Change, now: datetime
    ) -> list[ev.EventRejected]:
        """One event must not stop the other cases. A bug's own words may quote personal data."""
        digest, first = next(iter(group.items()))
        self._metrics.unwritten.inc()
        log.error("hub_event_unwritten", case_id=first.case_id, error=type(error).__name__)
        dossier = change.dossier(key := Key(self._partner.id, ev.is_exercise(first), first.case_id))
        for each in group:
            dossier.first_time(each)
        change.save(key, dossier)
        if isinstance(first, ev.EventRejected):
            return []
        cause = error.detail if isinstance(error, Refusal) else "the gateway failed to write it"
        author = _author(first, first.type, False)
        return notices(self._config, self._partner, author, UNSENT, cause, digest, now)

    def _transfer(self, first: Event, message: Outgoing, now: datetime) -> str | None:
        """Sharing the case is the transfer, so from then on its RC-REF is awaited."""
        source = self._config.partners.get(first.source)
        facing = source is not None and source.side is not self._partner.side
        if not (isinstance(first, ev.Call) and facing):
            return None
        return ev.TransferStarted(
            id=f"hub-{derived_id(message.distribution_id)}",
            case_id=first.original_case_id or first.case_id,
            source=first.source,
            time=max(now, first.time),
            exercise=first.exercise,
        ).to_json()


def _author(event: Event, kind: str, opens: bool) -> Author:
    """The event as its sender knows it."""
    number = getattr(event, "original_case_id", None) or event.case_id
    name = event.id
    if isinstance(event, ev.MessageRelayed):
        with suppress(Refusal):
            given = relay.original(event)[1].distribution_id
            name = given if given and is_name(given) else name
    kind += " (exercise)" * ev.is_exercise(event)
    return Author(event.source, number, name, kind, opens)
