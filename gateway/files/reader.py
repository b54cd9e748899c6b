"""Tell a file's format from its content, and read its events."""

import io
from collections.abc import Iterator
from functools import partial
from itertools import chain

from gateway.config import Config
from gateway.errors import Refusal
from gateway.events import PartnerEvent
from gateway.files.decoding import decoded
from gateway.files.jsonfile import json_texts
from gateway.wire.codec import Codec
from gateway.wire.documents import parse_json

SUFFIXES = (".json", ".jsonl", ".ndjson", ".xml")


class FileReader:
    def __init__(self, config: Config) -> None:
        self._codec = Codec(config)

    def read(
        self, stream: io.BufferedReader, name: str
    ) -> Iterator[tuple[int, PartnerEvent | Refusal]]:
        start = stream.read1(1 << 18)
        blocks = chain([start], iter(partial(stream.read1, 1 << 18), b""))
        if start.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<"):
            documents = iter([(1, b"".join(blocks))])
        else:
            documents = json_texts(decoded(blocks, start, None))
        for line, found in documents:
            try:
                if isinstance(found, Refusal):
                    raise found
                events = self._codec.read(
                    parse_json(found.encode()) if isinstance(found, str) else found
                )
            except Refusal as refusal:
                yield line, refusal
            else:
                for event in events:
                    yield line, event
