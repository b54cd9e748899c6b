"""Bytes and files to events, and back: JSON, Avro, tables and Hub Santé."""
