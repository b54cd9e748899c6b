"""The files that a command reads: a bad row is named on standard error, and the rest goes on."""

import io
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from pathlib import Path
from time import monotonic
from typing import Annotated, TypeVar

import typer

from gateway.config import Config
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent
from gateway.files.mapping import load_mapping
from gateway.files.reader import SUFFIXES, FileReader, Place
from gateway.files.sorting import sorted_on_disk
from gateway.text import printable

T = TypeVar("T")

FILES_HELP = (
    "Events as JSON, JSON Lines, CSV or xlsx, or Hub Santé messages: "
    "files, folders, or - for standard input."
)
FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE...", help=FILES_HELP)]
MappingOption = Annotated[
    Path | None,
    typer.Option(
        "--mapping",
        metavar="FILE",
        help="A TOML file that says how an export's columns and values become our fields.",
    ),
]

_STANDARD_INPUT = Path("-")
_RECALLED = 1_000

# The time in seconds, the file, the line, and the event.
_Found = tuple[float, str, Place, PartnerEvent]


class Inputs:
    def __init__(self, paths: Sequence[Path], config: Config, mapping: Path | None = None) -> None:
        """Raises GatewayError for a missing file, before anything is read."""
        self.rejected = 0
        self._paths = [file for path in paths for file in _files(Path(path))]
        self._reader = FileReader(config, load_mapping(mapping, config) if mapping else None)
        self._progress = Progress()
        self._recent: deque[_Found] = deque(maxlen=_RECALLED)
        self._count = 0

    def events(self) -> Iterator[PartnerEvent]:
        """In file order, as they come. Raises GatewayError for a wholly unreadable file."""
        return self._handed(self._read())

    def by_time(self) -> Iterator[PartnerEvent]:
        """Sorted by time, then in file order. Every file is read before the first event comes."""
        ordered = sorted_on_disk(self._read(), key=itemgetter(0))
        return self._handed(self._progress.over(ordered, "events run", of=lambda: self._count))

    def reject(self, refusal: Refusal) -> None:
        """Report an event that was read well but refused later, at its own file and line."""
        named = (refusal.case_id, refusal.event_id)
        places = (
            f"{name}:{line}"
            for _, name, line, event in reversed(self._recent)
            if (event.case_id, event.id) == named or named == (None, None)
        )
        self.rejected += 1
        self._say(f"{next(places, f'case {named[0]}, event {named[1]}')}: {refusal.detail}")

    def _handed(self, items: Iterator[_Found]) -> Iterator[PartnerEvent]:
        for item in items:
            self._recent.append(item)
            yield item[3]

    def _read(self) -> Iterator[_Found]:
        self._count = 0
        every = (item for path in self._paths for item in self._read_file(path))
        return self._progress.over(every, "events read")

    def _read_file(self, path: Path) -> Iterator[_Found]:
        name = "<stdin>" if path == _STANDARD_INPUT else str(path)
        before = self._count + self.rejected
        try:
            with _open(path) as stream:
                for line, found in self._reader.read(stream, name):
                    if isinstance(found, PartnerEvent):
                        self._count += 1
                        yield found.time.timestamp(), name, line, found
                    elif isinstance(found, Refusal):
                        self.rejected += 1
                        self._say(f"{name}:{line}: {found.detail}")
                    else:
                        self._say(f"{name}:{line}: note: {found.text}")
        except OSError as error:
            raise GatewayError(f"{name}: {error.strerror}") from None
        if self._count + self.rejected == before:
            self._say(f"{name}: note: no event in this file")

    def _say(self, message: str) -> None:
        self._progress.clear()
        print(printable(message), file=sys.stderr)


class Progress:
    """A count on standard error once a run is long: redrawn on a terminal, sparse in a log."""

    def __init__(self) -> None:
        # Results that scroll on the same terminal would be written over the redrawn line.
        self._redraws = sys.stderr.isatty() and not sys.stdout.isatty()
        self._drawn = False

    def over(
        self, items: Iterable[T], what: str, of: Callable[[], int] | None = None
    ) -> Iterator[T]:
        due = None
        try:
            for count, item in enumerate(items):
                if count % 1000 == 0:
                    now = monotonic()
                    if due is None:
                        due = now + 2
                    elif now >= due:
                        self._show(f"{count:,}{f' of {of():,}' if of else ''} {what}")
                        due = now + (0.2 if self._redraws else 5)
                yield item
        finally:
            self.clear()

    def _show(self, line: str) -> None:
        self.clear()
        self._drawn = self._redraws
        print(line, end="" if self._redraws else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._drawn = False


def _open(path: Path) -> io.BufferedReader:
    if path == _STANDARD_INPUT:
        return open(sys.stdin.fileno(), "rb", closefd=False)
    return path.open("rb")


def _files(path: Path) -> list[Path]:
    if path == _STANDARD_INPUT:
        return [path]
    try:
        path.stat()
    except OSError as error:
        raise GatewayError(f"{path}: {error.strerror}") from None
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
