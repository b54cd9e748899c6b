"""What is known of a call, in the pack's own names."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from gateway import limits
from gateway.engine.policy import Pack
from gateway.events import Call

T = TypeVar("T")

MOTIVE = ("complaints", "grounds", "code")
"""The fields that say what a call is about."""
_MOST_UNKNOWN = 200
"""Names of each kind. Updates add up, and a verdict too large for the log would stop it."""


@dataclass(frozen=True, slots=True)
class Answers:
    place: str | None = None
    complaints: tuple[str, ...] = ()
    findings: Mapping[str, bool | None] = field(default_factory=dict)
    measures: Mapping[str, float | None] = field(default_factory=dict)
    grounds: tuple[str, ...] = ()
    code: str | None = None
    age: float | None = None
    victims: int | None = None
    unknown_fields: tuple[str, ...] = ()
    rescue: bool | None = None
    unread: tuple[str, ...] = ()
    """The paths whose latest value could not be read. An earlier value is still here."""
    linked_grounds: tuple[str, ...] = ()
    """Those of linked calls, which hold whatever these answers say."""

    def updated(self, call: Call, pack: Pack | None = None) -> "Answers":
        """A later value replaces an earlier one; findings and measures, key by key.

        With `pack`, the call is read in its words first, and the result is `bounded`.
        """
        new = _stated_by(call).read_by(pack) if pack else _stated_by(call)
        unread = {path.partition(".")[0] for path in new.unread}
        merged = Answers(
            new.place or self.place,
            _listed(self.complaints, new.complaints, call.complaints, "complaints" in unread),
            {**self.findings, **new.findings} if new.findings else self.findings,
            {**self.measures, **new.measures} if new.measures else self.measures,
            _listed(self.grounds, new.grounds, call.grounds, "grounds" in unread),
            new.code or self.code,
            _later(self.age, new.age),
            _later(self.victims, new.victims),
            distinct((*self.unknown_fields, *new.unknown_fields)),
            None if "rescue" in unread else _later(self.rescue, new.rescue),
            distinct((*(p for p in self.unread if not _is_given(p, call, new)), *new.unread)),
        )
        return merged.bounded(pack) if pack else merged

    def read_by(self, pack: Pack) -> "Answers":
        """With the pack's names for its labels and keywords; an implausible measure is unread."""
        if self._is_plain(pack):
            return self

        def name(section: str, word: str) -> str:
            return pack.spell(section, word) or word

        def path(written: str) -> str:
            section, _, key = written.partition(".")
            is_answer = key and section in ("findings", "measures")
            return f"{section}.{name(section, key.strip().lower())}" if is_answer else written

        measures = _renamed(self.measures, partial(name, "measures"))
        implausible = [key for key, value in measures.items() if not pack.is_plausible(key, value)]
        return replace(
            self,
            place=self.place and name("places", self.place),
            complaints=distinct(name("complaints", word) for word in self.complaints),
            findings=_renamed(self.findings, partial(name, "findings")),
            measures={key: value for key, value in measures.items() if key not in implausible},
            grounds=distinct(name("grounds", word) for word in self.grounds),
            unread=distinct((*map(path, self.unread), *(f"measures.{k}" for k in implausible))),
        )

    def _is_plain(self, pack: Pack) -> bool:
        return (
            not (self.unread or self.measures)
            and (self.place is None or self.place in pack.places)
            and self.findings.keys() <= pack.findings.keys()
            and all(name in pack.complaints for name in self.complaints)
            and all(map(pack.knows_ground, self.grounds))
        )

    def bounded(self, pack: Pack) -> "Answers":
        """With all that the pack can read, and only so many names that it cannot."""
        read = self.read_by(pack)
        if not (read.unknown_fields or read.unread) and read.size <= _MOST_UNKNOWN:
            return read
        # What the pack reads goes first, so that a flood of other paths cannot push it out.
        unread = sorted(read.unread, key=lambda path: not _is_read(pack, path))
        return replace(
            read,
            complaints=tuple(_bounded(dict.fromkeys(read.complaints), pack.complaints)),
            findings=_bounded(read.findings, pack.findings),
            measures=_bounded(read.measures, pack.measures),
            grounds=tuple(_bounded(dict.fromkeys(read.grounds), pack.ground_names)),
            unknown_fields=_cut(read.unknown_fields),
            unread=_cut(unread),
        )

    @property
    def size(self) -> int:
        names = self.complaints, self.findings, self.measures, self.grounds, self.linked_grounds
        return sum(map(len, (*names, self.unknown_fields, self.unread)))

    def doubted(self) -> set[str]:
        """The fields, findings and measures whose latest answer could not be read."""
        names: set[str] = set()
        for section, _, key in (path.partition(".") for path in self.unread):
            if section in ("findings", "measures"):
                names |= {key} if key else getattr(self, section).keys()
            else:
                names.add(section)
        return names

    def without_doubted(self) -> "Answers":
        """Less the earlier answers that an unreadable one was meant to replace."""
        doubted = self.doubted()
        return replace(
            self,
            place=None if "place" in doubted else self.place,
            findings={k: None if k in doubted else v for k, v in self.findings.items()},
            measures={k: None if k in doubted else v for k, v in self.measures.items()},
            code=None if "code" in doubted else self.code,
            age=None if "age" in doubted else self.age,
            victims=None if "victims" in doubted else self.victims,
        )


def _stated_by(call: Call) -> Answers:
    # An empty `time` only marks a message that was dated on its arrival.
    unread = (path for path, text in (call.unread or {}).items() if text or path != "time")
    return Answers(
        call.place,
        call.complaints or (),
        call.findings or {},
        call.measures or {},
        call.grounds or (),
        call.code,
        call.age,
        call.victims,
        tuple(sorted(call.model_extra or ())),
        call.rescue,
        tuple(sorted(unread)),
    )


def _listed(
    earlier: tuple[str, ...], later: tuple[str, ...], given: object, has_unread: bool
) -> tuple[str, ...]:
    """The item that could not be read may be one of the earlier ones, so they stay."""
    if has_unread:
        return distinct((*earlier, *later))
    return earlier if given is None else later


def _is_given(path: str, call: Call, new: Answers) -> bool:
    """Whether the call answers anew what was unread."""
    section, _, key = path.partition(".")
    if key and section in ("findings", "measures"):
        return key in getattr(new, section)
    fields = MOTIVE if section in MOTIVE else (section,)
    return any(call.__dict__.get(name) is not None for name in fields)


def _is_read(pack: Pack, path: str) -> bool:
    section, _, key = path.partition(".")
    if key:
        return key == "0" or key in pack.findings or key in pack.measures
    return section in Answers.__dataclass_fields__


def _renamed(answers: Mapping[str, T], name: Callable[[str], str]) -> dict[str, T]:
    """Where spellings of one question disagree, only the pack's own name is read."""
    names = {word: name(word) for word in answers}
    values: dict[str, set[T]] = {}
    for word, answer in answers.items():
        values.setdefault(names[word], set()).add(answer)
    return {names[w] if len(values[names[w]]) == 1 else w: answer for w, answer in answers.items()}


def _bounded(answers: Mapping[str, T], known: Collection[str]) -> Mapping[str, T]:
    excess = set(sorted(name for name in answers if name not in known)[_MOST_UNKNOWN:])
    return {name: answer for name, answer in answers.items() if name not in excess}


def _cut(names: Iterable[str]) -> tuple[str, ...]:
    return distinct(name[: limits.NAME_LENGTH] for name in names)[:_MOST_UNKNOWN]


def _later(earlier: T, later: T | None) -> T:
    return earlier if later is None else later


def distinct(items: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(items))
