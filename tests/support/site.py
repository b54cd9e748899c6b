"""One gateway site for a test: its configuration file, its processes, and its partners' view."""

import json
import signal
import subprocess
import uuid
from contextlib import asynccontextmanager, contextmanager
from datetime import UTC, datetime

import httpx
from prometheus_client.parser import text_string_to_metric_families

from gateway.config import load_config
from gateway.formats.codec import Codec
from gateway.log import Message, Topics
from gateway.log.connect import open_log
from gateway.log.reading import read_all
from tests.support.command import GATEWAY
from tests.support.stories import document, of_type
from tests.support.waiting import until, wait_until


def live(type, ago=0, **fields):
    """An event of a moment ago, as a JSON document."""
    return document(type, -ago, start=datetime.now(UTC), **fields)


class Site:
    def __init__(self, folder, bootstrap=None, settings=""):
        """`settings` is TOML with dotted keys."""
        self.folder = folder
        self.file = folder / "gateway.toml"
        lines = [f'topic_prefix = "t{uuid.uuid4().hex[:8]}"', "monitoring.port = 0", "web.port = 0"]
        if bootstrap:
            lines += [f'kafka.bootstrap = "{bootstrap}"', "kafka.partitions = 2"]
            lines += ["kafka.session_seconds = 3"]
        self.file.write_text("\n".join([*lines, settings]))
        self.config = load_config(self.file)
        self.topics = Topics(self.config.topic_prefix)
        self.log = None

    @asynccontextmanager
    async def connected(self):
        async with open_log(self.config, setup=True) as self.log:
            yield self

    async def send(self, *messages, partner=None):
        await self.log.append(
            [
                Message(
                    self.topics.input(partner or one["source"]),
                    None,
                    json.dumps(one).encode() if isinstance(one, dict) else one,
                )
                for one in messages
            ]
        )

    async def records(self, topic):
        return [record async for record in read_all(self.log, topic)]

    async def received(self, partner=None):
        """By a partner; with none, the alerts topic."""
        topic = self.topics.output(partner) if partner else self.topics.alerts
        codec = Codec(self.config)
        return [await codec.decode_delivered(one.value) for one in await self.records(topic)]

    async def expect(self, partner, type, count=1):
        async def enough():
            found = of_type(await self.received(partner), type)
            return found if len(found) >= count else None

        return await until(enough, f"{count} {type} for {partner or 'the alerts topic'}")

    @contextmanager
    def serving(self, *roles):
        path = self.folder / f"{uuid.uuid4().hex[:8]}.log"
        command = [*GATEWAY, "serve", "--config", self.file, *(f"--role={role}" for role in roles)]
        with path.open("w") as output, subprocess.Popen(command, stderr=output) as process:
            try:
                yield Served(process, path)
            finally:
                process.kill()


class Served:
    def __init__(self, process, path):
        self.process = process
        self.path = path

    def logs(self):
        """Fails on a line that is not JSON."""
        return [json.loads(line) for line in self.path.read_text().split("\n")[:-1]]

    def logged(self, words):
        def found():
            line = next((line for line in self.logs() if words in line["event"]), None)
            assert line or self.process.poll() is None, self.path.read_text()
            return line

        return wait_until(found, f"{words!r} in the logs")

    def get(self, path):
        return httpx.get(self.logged("monitoring is served")["url"] + path, timeout=30)

    def metric(self, name, **labels):
        families = text_string_to_metric_families(self.get("/metrics").text)
        samples = (sample for family in families for sample in family.samples)
        return sum(
            s.value for s in samples if s.name == name and labels.items() <= s.labels.items()
        )

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.process.wait(60)
