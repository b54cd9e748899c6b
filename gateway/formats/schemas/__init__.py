"""The generator of schemas/: Avro, JSON Schema and AsyncAPI, from the event models."""
