"""The files that a command reads: a bad row is named on standard error, and the rest goes on."""

import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

from gateway.config import Config, Partner
from gateway.engine.evidence import Off, Why, rules_off
from gateway.engine.policy import Pack
from gateway.engine.rules import rules_of
from gateway.errors import GatewayError, Refusal
from gateway.events import PartnerEvent
from gateway.formats.defects import Defect, Kind
from gateway.formats.files.content import File
from gateway.formats.files.reader import FileReader, NoHeader, Place
from gateway.formats.files.sorting import sorted_on_disk
from gateway.formats.files.sources import Mappings, Sources
from gateway.formats.files.twins import Twins
from gateway.formats.hubsante import History
from gateway.formats.tables.rows import Skipped
from gateway.formats.tables.table import Note
from gateway.packs.territories import load_policies
from gateway.text import printable

FILES_HELP = (
    "Events as JSON, JSON Lines, CSV or xlsx, or Hub Santé messages: "
    "files, gz or zip archives, folders, or - for standard input."
)
FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE", help=FILES_HELP)]
MappingOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--mapping",
        metavar="FILE",
        help="A TOML file that says how an export's columns and values become our fields. "
        "Repeat it for several kinds of file.",
    ),
]
AcceptOption = Annotated[
    bool,
    typer.Option(
        "--accept-suggestions",
        help="Link each call that has exactly one suggested twin, as an operator would.",
    ),
]
StrictOption = Annotated[
    bool, typer.Option("--strict", help="Refuse an untidy event instead of repairing it.")
]
PartialOption = Annotated[
    bool,
    typer.Option(
        "--partial",
        help="The history cannot hold the event types and statuses that it lacks: "
        "turn off the rules that need them.",
    ),
]

_RECALLED = 100_000
_TELLING_CASES = 20
"""With so many, a type that never occurs is probably one that the source cannot hold."""
_MOST_LINES = 20
"""Of each kind of remark, so that they do not bury the refusals."""

# The time in seconds, the file, the line, and the event.
_Found = tuple[float, str, Place, PartnerEvent]


class Inputs:
    def __init__(
        self,
        paths: Sequence[Path],
        config: Config,
        mapping: Sequence[Path] | Path | None = None,
        *,
        protocol: Pack | str | None = None,
        strict: bool = False,
        partial: bool = False,
        sender: Partner | None = None,
    ) -> None:
        """Raises GatewayError for a missing file, before anything is read.

        `sender` is the source of the events that name none.
        """
        self.rejected = 0
        self._config, self._protocol, self._partial = config, protocol, partial
        mappings = [mapping] if isinstance(mapping, Path) else mapping or ()
        self._mappings = Mappings(mappings, config, sender)
        self._sources = Sources(paths, self._mappings.name_file)
        self._reader = FileReader(config, strict=strict)
        self._reader.codec.pack_of = cache(self._pack_of)
        self._history = History()
        self._twins, self._twins_told = Twins(), 0
        self._skipped: dict[str, set[str | None]] = {}
        self._progress = Progress()
        self._places: tuple[dict[object, tuple[str, Place]], ...] = {}, {}
        self._count = 0

    def events(self) -> Iterator[PartnerEvent]:
        """In file order, as they come. Raises GatewayError for a wholly unreadable file."""
        found = self._read()
        if self._mappings.skip_cases:  # The row that skips a case may be its last.
            found = sorted_on_disk(found, key=lambda _: 0)
        return self._given(found)

    def by_time(self) -> Iterator[PartnerEvent]:
        """Sorted by time, then in file order. Every file is read before the first event comes."""
        ordered = sorted_on_disk(self._read(), key=itemgetter(0))
        with _seldom_collecting():
            first = list(islice(ordered, 1))
        with self._progress.counting(f"of {self._count:,} events run") as count:
            for event in self._given(chain(first, ordered)):
                count()
                yield event

    def history(self) -> tuple[Iterator[PartnerEvent], Config]:
        """`by_time`, and what to judge it under: each partner sends only what it can show."""
        events = self.by_time()
        first = list(islice(events, 1))
        for path in self._mappings.unused:
            self._progress.say(f"{path}: warning: its `files` match none of those given")
        coverage, config = self._reader.coverage, self._history.configure(self._config)
        config = coverage.as_seen(config) if self._partial else coverage.as_declared(config)
        if len(self._twins.ids) >= _TELLING_CASES:
            self._suggest_partial(config)
        return chain(first, events), config

    def rules_off(self, config: Config) -> list[Off]:
        """Under the configuration that `history` gave, those that are on in their pack."""
        policies = load_policies(config, self._protocol)
        every = (
            off
            for territory, sides in self._reader.coverage.sides(config).items()
            for off in rules_off(policies[territory])
            if off.why is not Why.DISABLED and (off.side in sides or not off.partly)
        )
        return list(dict.fromkeys(every))

    def _suggest_partial(self, config: Config) -> None:
        already = {off.rule for off in self.rules_off(config)}
        lacking = self.rules_off(self._reader.coverage.by_type(config))
        # A rule that nothing starts blames nobody.
        starts = {
            name: {kind for _, kind in rule.starts}
            for policy in load_policies(config, self._protocol).values()
            for name, rule in rules_of(policy.pack).items()
        }
        if blind := [o for o in lacking if o.rule not in already and {*o.missing} - starts[o.rule]]:
            types = dict.fromkeys(kind.partition(":")[0] for off in blind for kind in off.missing)
            self._progress.say(
                f"note: this history has no {', '.join(types)}, needed by "
                f"{', '.join(dict.fromkeys(off.rule for off in blind))}. If its source cannot "
                "hold them, --partial turns those rules off"
            )

    def reject(self, refusal: Refusal) -> None:
        """Report an event that was read well but refused later, at its own file and line."""
        named = refusal.case_id, refusal.event_id
        place = next((places[named] for places in self._places if named in places), None)
        where = f"{place[0]}:{place[1]}" if place else f"case {named[0]}, event {named[1]}"
        self.rejected += 1
        self._progress.say(f"{where}: {refusal.detail}")

    def _pack_of(self, territory: str) -> Pack | None:
        # A command that judges reports a bad pack itself, and the others can do without.
        with suppress(GatewayError):
            return load_policies(self._config, self._protocol)[territory].pack
        return None

    def _given(self, found: Iterator[_Found]) -> Iterator[PartnerEvent]:
        for _, name, line, event in found:
            if event.case_id in self._skipped and self._is_skipped(event):
                continue
            if len(self._places[0]) >= _RECALLED:
                self._places = {}, self._places[0]
            self._places[0][event.case_id, event.id] = name, line
            yield event

    def _is_skipped(self, event: PartnerEvent) -> bool:
        scopes = self._skipped[event.case_id]
        return None in scopes or self._numbering(event.source) in scopes

    def _numbering(self, source: str | None) -> str | None:
        """Whose case numbers these are."""
        if (partner := self._config.partners.get(source or "")) is None:
            return None
        return f"@{partner.id}" if partner.own_numbers else partner.territory

    def _read(self) -> Iterator[_Found]:
        self._count = 0
        say = self._progress.say
        with self._progress.counting("events read") as count:
            for file in self._sources.files():
                try:
                    yield from self._read_file(file, count)
                except OSError as error:
                    raise GatewayError(f"{file.name}: {error.strerror}") from None
                except GatewayError as error:
                    chosen = file.name in self._sources.named or not self._mappings.choose_files
                    if chosen or not isinstance(error, NoHeader) or self._mappings.of(file).files:
                        raise GatewayError(f"{file.name}: {error}") from None
                    say(f"{file.name}: note: not read, as no mapping's `files` match it")
        others = self._sources.passed_over
        for name in others[:_MOST_LINES]:
            say(f"{name}: note: not read, as its name is not that of a file of events")
        if others[_MOST_LINES:]:
            say(f"note: and {len(others) - _MOST_LINES:,} more files not read")
        if self._twins_told > _MOST_LINES:
            say(f"warning: and {self._twins_told - _MOST_LINES:,} more near twins among case ids")
        if self._skipped:
            say(f"note: cases skipped by the mapping: {len(self._skipped):,}")

    def _read_file(self, file: File, count: Callable[[], None]) -> Iterator[_Found]:
        name, say, known = file.name, self._progress.say, self._twins.ids
        before = self._count + self.rejected
        defects: dict[Defect, tuple[int, Place]] = {}
        for line, found in self._reader.read(file, self._mappings.of(file)):
            if isinstance(found, PartnerEvent):
                self._count += 1
                count()
                self._history.note(found)
                if found.case_id not in known:
                    self._check_twin(found.case_id, f"{name}:{line}")
                yield found.time.timestamp(), name, line, found
            elif isinstance(found, Refusal):
                self.rejected += 1
                say(f"{name}:{line}: {found.detail}")
            elif isinstance(found, Defect):
                times, first = defects.get(found, (0, line))
                defects[found] = times + 1, first
            elif isinstance(found, Note):
                say(f"{name}:{line}: {found.level}: {found.text}")
            else:
                self._skip(found)
        self._summarise(name, defects)
        if self._count + self.rejected == before:
            say(f"{name}: note: no event in this file")

    def _skip(self, row: Skipped) -> None:
        if row.case_id:
            self._skipped.setdefault(row.case_id, set()).add(self._numbering(row.source))

    def _check_twin(self, case_id: str, where: str) -> None:
        if twin := self._twins.add(case_id):
            self._twins_told += 1
            if self._twins_told <= _MOST_LINES:
                self._progress.say(
                    f"{where}: warning: the case ids {twin!r} and {case_id!r} are nearly the same, "
                    "and are judged as two cases"
                )

    def _summarise(self, name: str, defects: dict[Defect, tuple[int, Place]]) -> None:
        """What was lost comes first, then the commonest."""
        ranked = sorted(defects.items(), key=lambda one: (one[0].kind != Kind.UNREAD, -one[1][0]))
        for rank, (defect, (times, first)) in enumerate(ranked):
            if rank < _MOST_LINES:
                again = f" (here and {times - 1:,} more)" if times > 1 else ""
                self._progress.say(f"{name}:{first}: warning: {defect}{again}")
        if ranked[_MOST_LINES:]:
            self._progress.say(f"{name}: warning: and {len(ranked) - _MOST_LINES:,} other defects")


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """What is read is all kept, so looking for cycles in it, then or later, finds none."""
    usual = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*usual)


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
