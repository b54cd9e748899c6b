"""The cases of one partition: which are in memory, which wake next, and what must be stored.

Only recently active cases are kept folded. The others stay as bytes and are folded again on demand.
"""

import heapq
import zlib
from collections import Counter, OrderedDict, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gateway.cases.stored_case import EXERCISE, VERSION, StoredCase, check_version
from gateway.engine.case import AnyEntry
from gateway.engine.instants import NEVER
from gateway.engine.policy import Pack
from gateway.engine.policy.territory import Policy
from gateway.engine.watch import Watch

FOLDED_CASES = 2_000
_REPLAY_FACTOR = 3
"""A replay has one store instead of one a partition, and must encode whatever it puts away."""
_PACK = b"pack\0"
"""A state record holds each pack in use: version (1 byte), then its JSON, deflated."""


class CaseStore:
    def __init__(self, policies: Mapping[str, Policy], lifetime: int, *, stored: bool) -> None:
        self._current = policies
        self._lifetime = lifetime
        self._stored = stored
        self._packs = {policy.pack.digest: policy.pack for policy in policies.values()}
        self._policies = {(name, policy.pack.digest): policy for name, policy in policies.items()}
        self._by_id: dict[str, tuple[StoredCase, ...]] = {}
        self._by_news: OrderedDict[StoredCase, None] = OrderedDict()
        self._folded: OrderedDict[StoredCase, Watch] = OrderedDict()
        self._timers: list[tuple[int, str, str]] = []
        self._unsaved: dict[StoredCase, None] = {}
        self._writes: dict[bytes, bytes | None] = {}
        self._saved_packs: set[str] = set()
        self.open_alerts: Counter[tuple[str, str, str]] = Counter()
        """By territory, rule and severity."""
        self.cases: Counter[str] = Counter()
        """By territory, without exercises."""

    def restore(self, state: Mapping[bytes, bytes]) -> None:
        """Cases of a territory that is no longer configured stay stored, and are left alone."""
        steps: dict[bytes, dict[int, bytes]] = defaultdict(dict)
        for key, value in state.items():
            if key.startswith(_PACK):
                check_version(value)
                digest = key.removeprefix(_PACK).decode()
                self._saved_packs.add(digest)
                if digest not in self._packs:
                    self._packs[digest] = Pack.model_validate_json(zlib.decompress(value[1:]))
            else:
                case, _, number = key.rpartition(b"\0")
                steps[case][int(number)] = value
        files = []
        while steps:
            case, numbered = steps.popitem()
            _, territory, case_id = case.decode().split("\0")
            # A reader that races with compaction may see the tail of a case that has expired.
            if 0 in numbered:
                ordered = [numbered[number] for number in sorted(numbered)]
                files.append(StoredCase.restored(territory, case_id, ordered))
        for file in sorted(files, key=lambda file: file.news):
            if file.territory in self._current:
                self._shelve(file)
                self._schedule(file)
                marks = (mark for mark in file.marks() if mark.open)
                self.open_alerts.update((file.territory, m.rule, m.severity) for m in marks)
        for digest in self._saved_packs - {file.pack for file in files}:
            self._saved_packs.remove(digest)
            self._writes[_PACK + digest.encode()] = None

    def named(self, case_id: str) -> tuple[StoredCase, ...]:
        """Two territories may use the same id for different cases."""
        return self._by_id.get(case_id, ())

    def find(self, territory: str, case_id: str) -> StoredCase | None:
        for file in self._by_id.get(case_id, ()):
            if file.territory == territory:
                return file
        return None

    def begin(self, territory: str, case_id: str) -> StoredCase:
        file = StoredCase(territory, case_id, self._current[territory].pack.digest)
        self._shelve(file)
        return file

    def watch(self, file: StoredCase) -> Watch:
        if watch := self._folded.get(file):
            self._folded.move_to_end(file)
            return watch
        key = file.territory, file.pack
        if key not in self._policies:
            self._policies[key] = replace(
                self._current[file.territory], pack=self._packs[file.pack]
            )
        watch = self._folded[file] = file.reopen(self._policies[key])
        if len(self._folded) > FOLDED_CASES * (1 if self._stored else _REPLAY_FACTOR):
            self._folded.popitem(last=False)[0].encoded()
        return watch

    def record(
        self, file: StoredCase, watch: Watch, entry: AnyEntry | None, encoded: bytes | None
    ) -> None:
        self._count_alerts(file, watch)
        file.record(watch, entry, encoded)
        self._schedule(file)
        if entry:
            self._by_news.move_to_end(file)
        if self._stored:
            self._unsaved[file] = None

    def unfold(self, file: StoredCase) -> None:
        """Forget what is in memory beyond the recorded steps."""
        self._folded.pop(file, None)

    def remove(self, file: StoredCase) -> None:
        marks = (mark for mark in file.marks() if mark.open) if self._stored else ()
        self.open_alerts.subtract((file.territory, m.rule, m.severity) for m in marks)
        self.cases[file.territory] -= not file.case_id.endswith(EXERCISE)
        if others := tuple(other for other in self._by_id.pop(file.case_id) if other is not file):
            self._by_id[file.case_id] = others
        del self._by_news[file]
        self._folded.pop(file, None)
        self._unsaved.pop(file, None)
        self._writes |= dict.fromkeys(map(file.key, range(file.saved)))

    def next_timer(self) -> tuple[int, StoredCase | None]:
        """The case whose rules wake first, and when."""
        while self._timers:
            at, case_id, territory = self._timers[0]
            file = self.find(territory, case_id)
            if file and file.scheduled == at == file.wake:
                return at, file
            heapq.heappop(self._timers)
            if file and file.scheduled == at:
                file.scheduled = NEVER
                self._schedule(file)
        return NEVER, None

    def next_expiry(self) -> tuple[int, StoredCase | None]:
        oldest = next(iter(self._by_news), None)
        return (oldest.news + self._lifetime, oldest) if oldest else (NEVER, None)

    def writes(self) -> Iterator[tuple[bytes, bytes | None]]:
        """The state records since the last call; None deletes."""
        writes, self._writes = self._writes, {}
        yield from writes.items()
        for file in self._unsaved:
            if file.pack not in self._saved_packs:
                self._saved_packs.add(file.pack)
                content = zlib.compress(self._packs[file.pack].to_json().encode())
                yield _PACK + file.pack.encode(), bytes([VERSION]) + content
            for value in file.encoded(file.saved):
                yield file.key(file.saved), value
                file.saved += 1
        self._unsaved.clear()

    def _shelve(self, file: StoredCase) -> None:
        self._by_id[file.case_id] = (*self.named(file.case_id), file)
        self._by_news[file] = None
        self.cases[file.territory] += not file.case_id.endswith(EXERCISE)

    def _schedule(self, file: StoredCase) -> None:
        """A wake that moves later keeps its place, and is put right when it comes to the top."""
        if file.wake < file.scheduled:
            file.scheduled = file.wake
            heapq.heappush(self._timers, (file.wake, file.case_id, file.territory))

    def _count_alerts(self, file: StoredCase, watch: Watch) -> None:
        if self._stored:
            for mark in watch.changed_marks:
                change = int(not mark.step) if mark.open else -1
                self.open_alerts[file.territory, mark.rule, mark.severity] += change
