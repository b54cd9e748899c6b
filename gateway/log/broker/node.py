"""One Kafka process."""

import os
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from gateway.errors import GatewayError

_START_SECONDS = 180
_STOP_SECONDS = 20

_JAVA = [
    "java",
    "-Xms128m",
    "-Xmx512m",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:-UsePerfData",
    "-Djava.net.preferIPv4Stack=true",
    f"-Dlog4j2.configurationFile={Path(__file__).with_name('log4j2.properties').as_uri()}",
]
# Standard input is a pipe that only we hold. However we die it closes, and this ends the node.
_TETHER = ["sh", "-c", 'exec 3<&0; (read -r _ <&3; kill -KILL 0) & exec "$@"', "kafka"]


class Node:
    def __init__(self, folder: Path, classpath: str, properties: Mapping[str, object]) -> None:
        self.output = folder / "kafka.log"
        self.data = folder / "data"
        self._settings = folder / "server.properties"
        self._java = [*_JAVA, "-cp", classpath]
        self._process: subprocess.Popen[bytes] | None = None
        self._earlier_output = 0
        folder.mkdir(mode=0o700, exist_ok=True)
        self._settings.write_text(
            "".join(
                f"{name}={_escaped(value)}\n"
                for name, value in {**properties, "log.dirs": self.data}.items()
            )
        )

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def format(self, cluster_id: str, options: Sequence[str]) -> None:
        if (self.data / "meta.properties").exists():
            return
        process = self._spawn(
            "kafka.tools.StorageTool",
            "format",
            f"--cluster-id={cluster_id}",
            f"--config={self._settings}",
            *options,
        )
        with suppress(subprocess.TimeoutExpired):
            process.wait(_START_SECONDS)
        self.kill()
        if process.returncode:
            raise self.failure("did not start")

    def start(self, *, wait: bool = True) -> None:
        """Start it, or start it again with its data. In a cluster, waiting needs a majority up."""
        if not self.running:
            self.kill()
            self._spawn("kafka.Kafka", str(self._settings))
        deadline = time.monotonic() + _START_SECONDS
        while wait and "Kafka Server started" not in self._said():
            if not self.running or time.monotonic() > deadline:
                raise self.failure("did not start")
            time.sleep(0.05)

    def stop(self) -> None:
        """A clean shutdown, which hands its partitions to the other nodes."""
        try:
            if self._process and self.running:
                self._process.send_signal(signal.SIGTERM)
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(_STOP_SECONDS)
        finally:
            self.kill()

    def kill(self) -> None:
        """SIGKILL."""
        if process := self._process:
            self._process = None
            process.kill()
            process.communicate()

    def _spawn(self, *arguments: str) -> subprocess.Popen[bytes]:
        with self.output.open("ab") as output:
            self._earlier_output = output.seek(0, os.SEEK_END)
            self._process = subprocess.Popen(
                [*_TETHER, *self._java, *arguments],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        return self._process

    def _said(self) -> str:
        return self.output.read_bytes()[self._earlier_output :].decode(errors="replace")

    def failure(self, what: str) -> GatewayError:
        said = self._said()
        if "UnsupportedClassVersionError" in said:
            return GatewayError("a local Kafka needs Java 17 or later, and `java` is older")
        lines = [line for line in said.splitlines() if line and not line[0].isspace()]
        causes = [line for line in lines if "Exception" in line] or lines or ["it said nothing"]
        return GatewayError(f"the local Kafka {what}: {causes[-1][:500]}")


def _escaped(value: object) -> str:
    """Java reads a properties file as Latin-1, with backslash escapes."""
    units = memoryview(str(value).encode("utf-16")).cast("H")[1:]
    return "".join(chr(u) if 32 <= u < 127 and u != 92 else f"\\u{u:04x}" for u in units)
