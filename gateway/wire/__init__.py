"""Events as bytes: JSON, Avro, and the records that the gateway keeps on its own topics."""
