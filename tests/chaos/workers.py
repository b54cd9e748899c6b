"""The `gateway serve` processes of one run."""

import asyncio
import compileall
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlsplit

from tests.support.waiting import until

ROOT = Path(__file__).parents[2]
BOTH = ("ingest", "rules")
RELEASE = "6f60cf1"
"""The commit of 0.1.0."""


def snapshot(folder):
    """Workers start all through a run, and must all be the same program."""
    for name in ("gateway", "protocols", "schemas"):
        shutil.copytree(ROOT / name, folder / name)
    compileall.compile_dir(folder / "gateway", quiet=1)
    return Path(shutil.copy(Path(__file__).with_name("launcher.py"), folder))


def released(folder):
    """The same for the last release, taken from git."""
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    assert not archive.returncode, f"git does not have {RELEASE}: {archive.stderr.decode()}"
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return Path(shutil.copy(folder / "tests/chaos/launcher.py", folder))


class Worker:
    def __init__(self, name, roles, process, path):
        self.name = name
        self.roles = roles
        self.process = process
        self.doomed = False
        """The harness is the cause of its end."""
        self._lines = []
        self._listening = asyncio.create_task(self._listen(path))

    async def _listen(self, path):
        with path.open("wb", buffering=0) as file:
            async for line in self.process.stderr:
                file.write(line)
                self._lines.append((time.time(), line.decode()))

    def lines(self, words):
        return [line for _, line in self._lines if words in line]

    def said(self, *words, since=0):
        """When it last logged a line with all these words; 0 if it has not."""
        for at, line in reversed(self._lines):
            if at < since:
                break
            if all(word in line for word in words):
                return at
        return 0

    def url(self, served):
        return next((json.loads(line)["url"] for line in self.lines(served)), None)

    async def is_ready(self):
        if not (url := self.url("monitoring is served")):
            return False
        with suppress(OSError):
            reader, writer = await asyncio.open_connection("127.0.0.1", urlsplit(url).port)
            with closing(writer):
                writer.write(b"GET /readyz HTTP/1.0\r\n\r\n")
                async with asyncio.timeout(10):  # Prometheus's own patience
                    return b" 200 " in await reader.readline()
        return False

    @property
    def alive(self):
        return self.process.returncode is None

    @property
    def frozen(self):
        return ") T " in Path(f"/proc/{self.process.pid}/stat").read_text()

    async def freeze(self):
        self.process.send_signal(signal.SIGSTOP)
        await until(lambda: self.frozen, f"{self.name} to freeze")

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    async def end(self, number=signal.SIGKILL):
        self.doomed = True
        with suppress(ProcessLookupError):
            self.process.send_signal(number)
        await self._listening
        return await self.process.wait()


class Fleet:
    def __init__(self, launcher, site):
        self.launcher = launcher
        self.environment = dict(os.environ)
        self._site = site
        self._traps = site.folder / "traps"
        self._traps.mkdir()
        self.all = []

    def alive(self, role=None):
        return [w for w in self.all if w.alive and (role is None or role in w.roles)]

    def crashed(self):
        return [worker for worker in self.all if not (worker.alive or worker.doomed)]

    def said(self, *words, since):
        return any(worker.said(*words, since=since) for worker in self.all)

    async def start(self, roles=BOTH):
        name = f"worker-{len(self.all) + 1}"
        # Each web replica has a disk of its own.
        disk = {"GATEWAY_DATA_DIR": f"{name}-data"} if "web" in roles else {}
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, self.launcher, name, self._traps),
            *("serve", "--config", self._site.file, *(f"--role={role}" for role in roles)),
            stdin=asyncio.subprocess.DEVNULL,
            stderr=asyncio.subprocess.PIPE,
            process_group=0,
            env=self.environment | disk,
        )
        self.all.append(Worker(name, roles, process, self._site.folder / f"{name}.log"))
        return self.all[-1]

    async def joined(self):
        def ready(worker):
            if "web" in worker.roles:
                return worker.said("the API and the board are served")
            if self._site.config.kafka.bootstrap:
                return all(worker.said("partitions assigned", f'.{r}"') for r in worker.roles)
            return worker.said("gateway started")

        await until(lambda: all(map(ready, self.alive())), "every worker to join")

    async def all_green(self):
        """As Prometheus would see it."""
        running = all(self.alive(role) for role in BOTH)
        return running and all(await asyncio.gather(*(w.is_ready() for w in self.alive())))

    def set_trap(self, step, number=signal.SIGKILL):
        for mark in self._traps.iterdir():
            mark.unlink()
        (draft := self._traps / "draft").write_text(number.name)
        draft.rename(self._traps / step)

    async def trapped(self):
        """The worker that has sprung the trap."""
        [mark] = await until(lambda: list(self._traps.glob("sprung by *")), "the trap to spring")
        return next(worker for worker in self.all if mark.name == f"sprung by {worker.name}")

    async def close(self):
        await asyncio.gather(*(worker.end() for worker in self.alive()))
