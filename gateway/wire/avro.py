"""Events to and from Avro, for partners' own Kafka clients."""

from gateway.formats.avro import decode, encode

__all__ = ["decode", "encode"]
