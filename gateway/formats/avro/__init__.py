"""Events in Avro: the single-object encoding, the Confluent framing, and the schemas' history."""

from gateway.formats.avro.single_object import (
    CURRENT,
    MARKER,
    Layout,
    decode,
    encode,
    find,
    unframe,
)

__all__ = ["CURRENT", "MARKER", "Layout", "decode", "encode", "find", "unframe"]
