"""The cases of one batch of the journal: which numbers make each, as the journal states it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from sqlite3 import Connection

from pydantic import TypeAdapter

from gateway import events as ev
from gateway.client.models import Waiting
from gateway.config import Config
from gateway.engine.policy.territory import Policy
from gateway.log.numbering import Number, Numbering
from gateway.log.records import JournalEntry
from gateway.roles.web import search, wording
from gateway.roles.web.summary import Summary, fold, label, opens
from gateway.roles.web.tables import AMONG, Row, among, listed, unpacked, write

_SUMMARIES = TypeAdapter(list[Summary])
_WAITING = TypeAdapter(list[Waiting])


class Settings:
    """What summaries take from the configuration."""

    def __init__(self, config: Config, policies: Mapping[str, Policy]) -> None:
        self.partners = config.partners
        self.life = config.retention.case_hours * 3600
        self.zones = {name: one.timezone for name, one in config.territories.items()}
        self.vocabularies = {
            name: wording.vocabulary(policy.pack, config.territories[name])
            for name, policy in policies.items()
        }


class Cases:
    def __init__(self, db: Connection, settings: Settings, numbers: Iterable[Number]) -> None:
        self._db = db
        self._settings = settings
        self._by_number: dict[tuple[str, bool], Summary | None] = {}
        """By label, and whether it is what a number's own territory keeps of it."""
        self._changed: dict[str, Summary | None] = {}
        self._regrouped: set[str] = set()
        self._unwritten: dict[str, list[tuple[int, JournalEntry]]] = defaultdict(list)
        self._load(numbers)

    def take(self, entry: JournalEntry, position: int) -> Summary | None:
        number = entry.number
        self._unwritten[label(number)].append((position, entry))
        case = self._case(number)
        is_new = bool(entry.side) and (not case or case.gives_way_to(entry, self._settings.life))
        if is_new and not opens(entry):
            return None
        if is_new and not entry.regrouped:
            alone = not entry.numbering or len(entry.numbering.numbers) == 1
            if alone and not case:  # by far the commonest, and nothing to read again
                case = self._begin(entry.numbering, number, {label(number): position}, entry)
            else:
                self._regroup([entry.numbering], entry, position)
                return self._case(number)
        if entry.regrouped:
            self._regroup(entry.regrouped, entry, position)
        else:
            for one in filter(None, (case, self._case(number, away=True))):
                self._fold(one, entry, position)
        if entry.other:
            self._suggest(entry, entry.other, position)
        return self._case(number)

    def save(self) -> None:
        db, cases = self._db, [case for case in self._changed.values() if case]
        if self._regrouped:
            db.execute(f"DELETE FROM numbers WHERE key {AMONG}", (among(self._regrouped),))
            db.execute(f"DELETE FROM cases WHERE key {AMONG}", (among(self._regrouped),))
        write(db, "cases", [self._row(case) for case in cases])
        numbers: list[Row] = [
            (label(number), case.away, case.key, number.case_id, number.owner, number.address)
            for case in cases
            if case.key in self._regrouped
            for number in case.all_numbers
        ]
        write(db, "numbers", numbers)

    def _load(self, numbers: Iterable[Number]) -> None:
        if not (labels := {label(n) for n in numbers if (label(n), False) not in self._by_number}):
            return
        # Through all of a case's numbers, for what a neighbour's territory keeps of one.
        (found,) = self._db.execute(
            "SELECT group_concat(summary) FROM cases WHERE key IN (SELECT c.key FROM numbers AS a"
            " CROSS JOIN numbers AS b ON b.key = a.key CROSS JOIN numbers AS c ON c.label = b.label"
            f" WHERE a.label {AMONG})",
            (among(labels),),
        ).fetchone()
        for case in _SUMMARIES.validate_json(f"[{found or ''}]"):
            for one in case.first_entries:
                self._by_number.setdefault((one, case.away), case)
        for one in labels:
            self._by_number.setdefault((one, False), None)

    def _case(self, number: Number, *, away: bool = False) -> Summary | None:
        self._load([number])
        return self._by_number.get((label(number), away))

    def _fold(self, case: Summary, entry: JournalEntry, position: int) -> None:
        numbering = entry.numbering
        if numbering and numbering.numbers == case.all_numbers and not case.away:
            case.numbered = numbering.encoded  # Its partners may have changed.
        fold(case, entry, self._settings.partners)
        self._touch(case, position)

    def _touch(self, case: Summary, position: int) -> None:
        case.revision = position
        self._changed[case.key] = case

    def _begin(
        self,
        numbering: Numbering | None,
        lead: Number,
        first_entries: dict[str, int],
        entry: JournalEntry,
        *,
        away: bool = False,
    ) -> Summary:
        received = datetime.fromtimestamp(entry.received, UTC)
        case = Summary(
            key=f"{label(lead)} {away:d}",
            territory=lead.territory,
            case_id=lead.case_id,
            lead=lead,
            numbered=numbering.encoded if numbering else None,
            away=away,
            first_entries=first_entries,
            exercise=ev.is_exercise(entry.event),
            opened=received,
            updated=received,
        )
        self._by_number |= {(one, away): case for one in first_entries}
        self._regrouped.add(case.key)
        return case

    def _regroup(self, wanted: Sequence[Numbering | None], entry: JournalEntry, at: int) -> None:
        """Fold each of these cases anew. None stands for the entry's number alone."""
        groups = [(one, one.numbers if one else (entry.number,)) for one in wanted]
        numbers = [number for _, numbers in groups for number in numbers]
        self._load(numbers)
        before = {case.key: case for number in numbers if (case := self._case(number))}
        over = [case for case in before.values() if case.gives_way_to(entry, self._settings.life)]
        live = [case for case in before.values() if case not in over]
        if any(case.exercise != ev.is_exercise(entry.event) for case in live):
            return  # A drill that borrows a real case's number changes nothing in it.
        first = {label(number): at for number in numbers}
        for case in live:
            first |= case.first_entries
        for case in before.values():
            self._drop(case)
            if rest := tuple(number for number in case.all_numbers if number not in numbers):
                ids = tuple(number.case_id for number in rest)
                parties = case.numbering.names if case.numbering else ()
                left = Numbering(rest, dict.fromkeys(parties, ids), {})
                self._refold(left, rest, case.first_entries, at)
        for numbering, its_numbers in groups:
            self._refold(numbering, its_numbers, first, at)
            labels = among(map(label, its_numbers))
            self._db.execute(
                f"DELETE FROM suggestions WHERE later {AMONG} AND earlier {AMONG}", (labels, labels)
            )
        reused = among(one for one, position in first.items() if position == at)
        query = f"DELETE FROM suggestions WHERE later {AMONG} OR earlier {AMONG}"
        self._db.execute(query, (reused, reused))

    def _drop(self, case: Summary) -> None:
        kept_at_home = (self._case(number, away=True) for number in case.all_numbers)
        for one in filter(None, (case, *kept_at_home)):
            self._by_number |= {(number, one.away): None for number in one.first_entries}
            self._changed[one.key] = None
            self._regrouped.add(one.key)

    def _refold(
        self,
        numbering: Numbering | None,
        numbers: Sequence[Number],
        first: Mapping[str, int],
        at: int,
        host: Numbering | None = None,
    ) -> None:
        starts = {label(number): first[label(number)] for number in numbers}
        query = f"SELECT number, label, headers, event FROM entries WHERE label {AMONG}"
        entries = [
            (position, unpacked(headers, event))
            for position, one, headers, event in self._db.execute(query, (among(starts),))
            if position >= starts[one]
        ]
        entries += (
            pair for one in starts for pair in self._unwritten[one] if pair[0] >= starts[one]
        )
        entries.sort(key=lambda pair: pair[0])
        if opening := next((entry for _, entry in entries if opens(entry)), None):
            case = self._begin(numbering, numbers[0], starts, opening, away=bool(host))
            case.guests = list(host.names if host else ())
            for _, entry in entries:
                fold(case, entry, self._settings.partners)
            self._touch(case, at)
        for number in numbers:
            if number.territory != numbers[0].territory:
                self._refold(None, [number], first, at, numbering)

    def _suggest(self, entry: JournalEntry, other: Number, position: int) -> None:
        event, cases = entry.event, [self._case(entry.number), self._case(other)]
        if type(event) is ev.LinkSuggested:
            row = label(entry.number), label(other), entry.received, " ".join(event.reasons)
            self._db.execute("REPLACE INTO suggestions VALUES (?, ?, ?, ?)", row)
        elif type(event) is ev.CaseUnlinked and not event.exercise:
            one, two = (among(case.first_entries if case else ()) for case in cases)
            query = f"DELETE FROM suggestions WHERE later {AMONG} AND earlier {AMONG}"
            self._db.executemany(query, [(one, two), (two, one)])
        else:
            return
        for case in filter(None, cases):
            self._touch(case, position)

    def _row(self, case: Summary) -> Row:
        case.settle()
        settings, numbering = self._settings, case.numbering
        # Those who read the neighbour's case whole are left out of what their territory keeps.
        parties = numbering.names if numbering else case.guests
        words = search.haystack(
            case,
            (number.case_id for number in case.all_numbers),
            case.terms,
            settings.vocabularies.get(case.territory),
            case.opened.astimezone(settings.zones.get(case.territory, UTC)),
        )
        return (
            case.key,
            case.territory,
            listed(*(f"-{name}" if case.away else name for name in parties)),
            case.active,
            case.exercise,
            case.opened.timestamp(),
            case.news,
            case.next_due,
            len(case.alerts),
            case.verdict,
            _WAITING.dump_json(case.waiting, exclude_none=True).decode(),
            words,
            case.model_dump_json(exclude_none=True),
        )
