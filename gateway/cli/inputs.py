"""The files that a command reads: a bad row is named on standard error, and the rest goes on."""

import io
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

from gateway.cli.options import STANDARD_STREAM, naming
from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent
from gateway.formats.files.mapping import load_mapping
from gateway.formats.files.reader import SUFFIXES, FileReader, Place
from gateway.formats.files.sorting import sorted_on_disk
from gateway.formats.hubsante import History
from gateway.text import printable

FILES_HELP = (
    "Events as JSON, JSON Lines, CSV or xlsx, or Hub Santé messages: "
    "files, folders, or - for standard input."
)
FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE", help=FILES_HELP)]
MappingOption = Annotated[
    Path | None,
    typer.Option(
        "--mapping",
        metavar="FILE",
        help="A TOML file that says how an export's columns and values become our fields.",
    ),
]

_RECALLED = 1_000

# The time in seconds, the file, the line, and the event.
_Found = tuple[float, str, Place, PartnerEvent]


class Inputs:
    def __init__(self, paths: Sequence[Path], config: Config, mapping: Path | None = None) -> None:
        """Raises GatewayError for a missing file, before anything is read."""
        self.rejected = 0
        self._config = config
        self._history = History()
        self._paths = [file for path in paths for file in _files(Path(path))]
        self._reader = FileReader(config, load_mapping(mapping, config) if mapping else None)
        self._progress = Progress()
        self._recent: deque[_Found] = deque(maxlen=_RECALLED)
        self._count = 0

    def events(self) -> Iterator[PartnerEvent]:
        """In file order, as they come. Raises GatewayError for a wholly unreadable file."""
        for item in self._read():
            self._recent.append(item)
            yield item[3]

    def by_time(self) -> Iterator[PartnerEvent]:
        """Sorted by time, then in file order. Every file is read before the first event comes."""
        ordered = sorted_on_disk(self._read(), key=itemgetter(0))
        first = list(islice(ordered, 1))
        with self._progress.counting(f"of {self._count:,} events run") as count:
            for item in chain(first, ordered):
                count()
                self._recent.append(item)
                yield item[3]

    def history(self) -> tuple[Iterator[PartnerEvent], Config]:
        """`by_time`, and what to replay it under: Hub messages alone come from Hub partners."""
        events = self.by_time()
        first = list(islice(events, 1))
        return chain(first, events), self._history.configure(self._config)

    def reject(self, refusal: Refusal) -> None:
        """Report an event that was read well but refused later, at its own file and line."""
        named = (refusal.case_id, refusal.event_id)
        places = (
            f"{name}:{line}"
            for _, name, line, event in reversed(self._recent)
            if (event.case_id, event.id) == named or named == (None, None)
        )
        self.rejected += 1
        self._progress.say(
            f"{next(places, f'case {named[0]}, event {named[1]}')}: {refusal.detail}"
        )

    def _read(self) -> Iterator[_Found]:
        self._count = 0
        with self._progress.counting("events read") as count:
            for path in self._paths:
                for item in self._read_file(path):
                    count()
                    yield item

    def _read_file(self, path: Path) -> Iterator[_Found]:
        name = "<stdin>" if path == STANDARD_STREAM else str(path)
        before = self._count + self.rejected
        try:
            with _open(path) as stream:
                for line, found in self._reader.read(stream, name):
                    if isinstance(found, PartnerEvent):
                        self._count += 1
                        self._history.note(found)
                        yield found.time.timestamp(), name, line, found
                    elif isinstance(found, Refusal):
                        self.rejected += 1
                        self._progress.say(f"{name}:{line}: {found.detail}")
                    else:
                        self._progress.say(f"{name}:{line}: note: {found.text}")
        except OSError as error:
            raise GatewayError(f"{name}: {error.strerror}") from None
        if self._count + self.rejected == before:
            self._progress.say(f"{name}: note: no event in this file")


class Progress:
    """A count on standard error once a run is long: redrawn on a terminal, sparse in a log."""

    def __init__(self) -> None:
        self._redraws = sys.stderr.isatty()
        self._drawn = False

    @contextmanager
    def counting(self, what: str) -> Iterator[Callable[[], None]]:
        """Gives a function to call for each item."""
        count, due = 0, monotonic() + 2

        def step() -> None:
            nonlocal count, due
            count += 1
            if count % 1000 == 0 and (now := monotonic()) >= due:
                self.say(f"{count:,} {what}", passing=self._redraws)
                due = now + (0.2 if self._redraws else 10)

        try:
            yield step
        finally:
            self._erase()

    def say(self, line: str, *, passing: bool = False) -> None:
        self._erase()
        self._drawn = passing
        # The cursor goes back, so that results on the same terminal start at the margin.
        print(printable(line), end="\r" if passing else "\n", file=sys.stderr, flush=True)

    def _erase(self) -> None:
        if self._drawn:
            print("\x1b[K", end="", file=sys.stderr, flush=True)
            self._drawn = False


def _open(path: Path) -> io.BufferedReader:
    if path == STANDARD_STREAM:
        return open(sys.stdin.fileno(), "rb", closefd=False)
    return path.open("rb")


def _files(path: Path) -> list[Path]:
    if path == STANDARD_STREAM:
        return [path]
    with naming(path):
        path.stat()
    if not path.is_dir():
        return [path]
    found = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in SUFFIXES
        and file.is_file()
        # Hidden files, and the lock that Excel leaves beside an open workbook.
        and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
    )
    if not found:
        raise GatewayError(f"{path}: this folder has no file named *{', *'.join(SUFFIXES)}")
    return found
