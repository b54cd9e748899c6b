"""Events in the Confluent wire format: a zero, a 4-byte schema id, then the Avro record."""

import time
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from gateway.config import Config, Format
from gateway.errors import GatewayError, Refusal
from gateway.events import Event
from gateway.formats import avro
from gateway.formats.avro import compatibility
from gateway.formats.avro.single_object import Layout, UnionLayout
from gateway.formats.documents import parse_json
from gateway.formats.logger import logger

if TYPE_CHECKING:
    from gateway.formats.avro.registry import RegistryClient

MARKER = b"\x00"
_HEADER_BYTES = 5
# Look-ups hold up ingest, so neither a registry that is down nor a partner that sends
# wrong ids may cause many.
_PAUSE_SECONDS = 30
_MISSES_PER_SENDER = 5
_MOST_SCHEMAS = 1_000


class Confluent:
    def __init__(self, config: Config, clock: Callable[[], float] = time.monotonic) -> None:
        self._config = config
        self._clock = clock
        self.ids: dict[str, int] = {}
        """The id of each event type's current schema, once known."""
        self._layouts: dict[int, Layout | UnionLayout] = {}
        self._writers: dict[str, tuple[int, Layout]] = {}
        """By event type: its current schema if that has an id, else a released one that has."""
        self._misses: dict[str, dict[int, tuple[float, str]]] = {}
        """By sender and id: until when the answer stands, and the answer."""
        self._down_until = 0.0
        for fingerprint, schema_id in config.registry.ids.items():
            if (layout := avro.find(fingerprint)) is None:
                raise GatewayError(
                    f"registry.ids.{fingerprint}: not the fingerprint of one of our schemas; "
                    "`gateway schemas ids` lists them"
                )
            self._learn(schema_id, layout)

    async def start(self) -> None:
        """Find the ids that a recipient needs. Raises GatewayError."""
        partners = self._config.partners.values()
        recipient = next((p for p in partners if p.format is Format.CONFLUENT), None)
        if recipient is None or not (missing := self._missing()):
            return
        if self._config.registry.url is None and self._writers.keys() - self.ids.keys():
            logger().warning(
                "registry.ids are those of an earlier release: run `gateway schemas ids`"
            )
            return
        if self._config.registry.url is None:
            raise GatewayError(
                f"partners.{recipient.id}.format: confluent needs registry.url, or an id in "
                f"[registry.ids] for each schema; {len(missing)} have none, which "
                "`gateway schemas ids` lists"
            )
        await self.look_up_ids()

    async def look_up_ids(self) -> None:
        """Ask the registry for each id that the configuration does not give."""
        for layout in self._missing():
            schema_id = await self._registry.id_of(layout.schema)
            known = self._layouts.get(schema_id, layout)
            if not isinstance(known, Layout) or known.fingerprint != layout.fingerprint:
                raise GatewayError(
                    f"registry.ids: the registry gives the id {schema_id} to {layout.type}, "
                    "and it already stands for another schema"
                )
            self._learn(schema_id, layout)

    def encode(self, event: Event) -> bytes:
        """Until the id is known, the same record under a header that needs no registry."""
        if event.type not in self._writers:
            logger().warning("no_schema_id_sent_as_single_object", type=event.type)
            return avro.encode(event)
        schema_id, layout = self._writers[event.type]
        return MARKER + schema_id.to_bytes(4) + layout.write(event)

    async def decode(self, payload: bytes, sender: str) -> Event:
        """Raises Refusal."""
        layout, body = await self.unframe(payload, sender)
        return layout.read(body)

    async def unframe(self, payload: bytes, sender: str) -> tuple[Layout, bytes]:
        """A message's layout, and its bare record. Raises Refusal."""
        if len(payload) < _HEADER_BYTES:
            raise Refusal("unreadable", "message: its Confluent header is cut short")
        schema_id = int.from_bytes(payload[1:_HEADER_BYTES])
        layout = self._layouts.get(schema_id) or await self._fetch(schema_id, sender)
        body = payload[_HEADER_BYTES:]
        return layout.branch(body) if isinstance(layout, UnionLayout) else (layout, body)

    def _missing(self) -> list[Layout]:
        return [layout for name, layout in avro.CURRENT.items() if name not in self.ids]

    def _learn(self, schema_id: int, layout: Layout) -> None:
        self._layouts[schema_id] = layout
        if layout is avro.CURRENT[layout.type]:
            self.ids[layout.type] = schema_id
            self._writers[layout.type] = schema_id, layout
        else:
            self._writers.setdefault(layout.type, (schema_id, layout))

    async def _fetch(self, schema_id: int, sender: str) -> Layout | UnionLayout:
        now = self._clock()
        misses = self._misses[sender] = {
            key: miss for key, miss in self._misses.get(sender, {}).items() if miss[0] > now
        }
        outage = "the schema registry is not available; send it again later, or as JSON"
        if self._config.registry.url is None:
            cause = "the gateway has no schema with this id, and no registry to ask"
        elif schema_id in misses:
            cause = misses[schema_id][1]
        elif now < self._down_until:
            cause = outage
        elif len(misses) >= _MISSES_PER_SENDER or len(self._layouts) >= _MOST_SCHEMAS:
            cause = "not looked up, after too many other ids"
        else:
            try:
                layout = self._layouts[schema_id] = _trusted(await self._registry.schema(schema_id))
                return layout
            except Refusal as refusal:
                cause = refusal.detail
                misses[schema_id] = (now + _PAUSE_SECONDS, cause)
            except GatewayError as error:
                logger().warning("schema_registry_unavailable", cause=str(error))
                self._down_until = self._clock() + _PAUSE_SECONDS
                cause = outage
        raise Refusal("unsupported", f"schema id {schema_id}: {cause}")

    @cached_property
    def _registry(self) -> "RegistryClient":
        # Most sites have no registry, and need not wait for httpx to load.
        from gateway.formats.avro.registry import RegistryClient

        return RegistryClient(self._config)


def _trusted(entry: dict[str, Any] | None) -> Layout | UnionLayout:
    """Checked even with one of our fingerprints, which do not tell milliseconds from micro."""
    if entry is None:
        raise Refusal("unsupported", "the schema registry does not know it")
    source = entry.get("schema")
    if entry.get("schemaType", "AVRO") != "AVRO" or not isinstance(source, str):
        raise Refusal("unsupported", "not an Avro schema")
    if entry.get("references"):
        raise Refusal("unsupported", "it refers to other subjects; register it whole")
    schema = parse_json(source.encode())
    current = [layout.schema for layout in avro.CURRENT.values()]
    if problems := compatibility.objections(schema, current):
        raise Refusal("unsupported", "; ".join(problems[:5]))
    try:
        return UnionLayout(schema) if isinstance(schema, list) else Layout(schema)
    except Exception:  # such as a name that its canonical form cannot hold
        raise Refusal("unsupported", "it is not a valid Avro schema") from None
