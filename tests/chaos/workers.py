"""The `gateway serve` processes of one run."""

import asyncio
import shutil
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

from tests.support.waiting import until

ROOT = Path(__file__).parents[2]
BOTH = ("ingest", "rules")


def snapshot(folder):
    """Workers start all through a run, and must all be the same program."""
    for name in ("gateway", "protocols", "schemas"):
        shutil.copytree(ROOT / name, folder / name)
    return Path(shutil.copy(Path(__file__).with_name("launcher.py"), folder))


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
        self._launcher = launcher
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
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, self._launcher, name, self._traps),
            *("serve", "--config", self._site.file, *(f"--role={role}" for role in roles)),
            stdin=asyncio.subprocess.DEVNULL,
            stderr=asyncio.subprocess.PIPE,
            process_group=0,
        )
        self.all.append(Worker(name, roles, process, self._site.folder / f"{name}.log"))
        return self.all[-1]

    async def joined(self):
        def ready(worker):
            if self._site.config.kafka.bootstrap:
                return all(worker.said("partitions assigned", f'.{r}"') for r in worker.roles)
            return worker.said("gateway started")

        await until(lambda: all(map(ready, self.alive())), "every worker to join")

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
