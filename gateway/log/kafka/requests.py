"""The three requests of which aiokafka's versions are too old. Field names are the protocol's."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

from aiokafka.protocol.api import RequestStruct
from aiokafka.protocol.struct import Struct
from aiokafka.protocol.types import (
    Boolean,
    CompactArray,
    CompactBytes,
    CompactString,
    Int8,
    Int16,
    Int32,
    Int64,
    Schema,
    TaggedFields,
)

NO_ID = "0" * 32
_TEXT = CompactString()
_NUMBERS = CompactArray(Int32)


class _Id:
    encode = staticmethod(bytes.fromhex)

    @staticmethod
    def decode(data: BytesIO) -> str:
        return data.read(16).hex()


class _Row(Schema):  # type: ignore[misc]
    """Its tagged fields are left empty when it is written, and come last when it is read."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(*fields.items(), ("tags", TaggedFields))

    def encode(self, item: Sequence[Any]) -> Any:
        return super().encode((*item, {}))


def _rows(**fields: Any) -> Any:
    return CompactArray(_Row(**fields))


def _request(name: str, key: int, version: int, question: _Row, answer: _Row) -> Any:
    def keep(self: Any, *values: object) -> None:
        self.values = values

    members = {
        "API_KEY": key,
        "API_VERSION": version,
        "FLEXIBLE_VERSION": True,
        "SCHEMA": question,
        "RESPONSE_TYPE": type(f"{name}Response", (Struct,), {"SCHEMA": answer}),
        "__init__": keep,
        "prepare": lambda self, _versions: self,
        "encode": lambda self: question.encode(self.values),
    }
    return type(f"{name}Request", (RequestStruct,), members)


# With each topic's id, which changes when it is recreated, and each leader's epoch.
MetadataRequest = _request(
    "Metadata",
    3,
    12,
    _Row(topics=_rows(id=_Id, name=_TEXT), create=Boolean, operations=Boolean),
    _Row(
        throttle=Int32,
        brokers=_rows(node=Int32, host=_TEXT, port=Int32, rack=_TEXT),
        cluster=_TEXT,
        controller=Int32,
        topics=_rows(
            error=Int16,
            name=_TEXT,
            id=_Id,
            internal=Boolean,
            partitions=_rows(
                error=Int16,
                number=Int32,
                leader=Int32,
                leader_epoch=Int32,
                replicas=_NUMBERS,
                in_sync=_NUMBERS,
                offline=_NUMBERS,
            ),
            operations=Int32,
        ),
    ),
)

# The broker checks `last_fetched_epoch` against its log, and says where they part (KIP-320).
FetchRequest = _request(
    "Fetch",
    1,
    13,
    _Row(
        replica=Int32,
        max_wait_ms=Int32,
        min_bytes=Int32,
        max_bytes=Int32,
        isolation=Int8,
        session=Int32,
        session_epoch=Int32,
        topics=_rows(
            id=_Id,
            partitions=_rows(
                number=Int32,
                leader_epoch=Int32,
                offset=Int64,
                last_fetched_epoch=Int32,
                log_start=Int64,
                max_bytes=Int32,
            ),
        ),
        forgotten=_NUMBERS,
        rack=_TEXT,
    ),
    _Row(
        throttle=Int32,
        error_code=Int16,
        session=Int32,
        topics=_rows(
            id=_Id,
            partitions=_rows(
                number=Int32,
                error=Int16,
                high_watermark=Int64,
                last_stable=Int64,
                log_start=Int64,
                aborted=_rows(producer=Int64, first=Int64),
                preferred_replica=Int32,
                records=CompactBytes,
            ),
        ),
    ),
)

# With `require_stable`, an offset is not given while a transaction may still change it.
OffsetFetchRequest = _request(
    "OffsetFetch",
    9,
    7,
    _Row(group=_TEXT, topics=_rows(name=_TEXT, numbers=_NUMBERS), require_stable=Boolean),
    _Row(
        throttle=Int32,
        topics=_rows(
            name=_TEXT,
            partitions=_rows(number=Int32, offset=Int64, epoch=Int32, note=_TEXT, error=Int16),
        ),
        error_code=Int16,
    ),
)


def metadata(names: Sequence[str] | None) -> Any:
    """None asks for every topic that we may see."""
    topics = None if names is None else [(NO_ID, name) for name in names]
    return MetadataRequest(topics, False, False)
