"""Finding a case by what somebody remembers: number, address, motive, unit, phone or date."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, datetime

from gateway import events as ev
from gateway import limits, text
from gateway.client.models import Case, Vocabulary

MOST_TERMS = 1000
_PHONE_DIGITS = 9
"""The end of a phone number, which is the same with a country's code or a leading zero."""
_PHONE = re.compile(r"\+?[\d .()-]{6,}")
_DATE = re.compile(r"(\d{1,2})[/.-](\d{1,2})(?:[/.-](\d{4}|\d{2}))?|(\d{4})-(\d{2})-(\d{2})")
_WORD = re.compile(r"[^\W_]+")


def _folded(words: str) -> str:
    return words.lower() if words.isascii() else text.fold(words)


def _digits(phone: str) -> str:
    return re.sub(r"\D", "", phone)


def terms(call: ev.Call) -> Iterator[str]:
    if place := call.location:
        found = place.address, place.postcode, place.city
        yield from (words[: limits.NAME_LENGTH] for words in found if words)
    if call.caller and (digits := _digits(call.caller.phone or "")):
        yield digits[: limits.NAME_LENGTH]


def haystack(
    case: Case, ids: Iterable[str], terms: Iterable[str], pack: Vocabulary | None, opened: datetime
) -> str:
    """A first line, of which any part is found; then every word, found by its beginning."""
    names = _folded(" ".join((*ids, case.city or "", *(unit.name for unit in case.units))))
    found = [names, *terms, case.code or "", *case.complaints]
    if pack:
        found += (pack.complaints.get(name, "") for name in case.complaints)
        found += (pack.grounds.get(name, "") for name in case.grounds)
        found.append(pack.codes.get(case.code or "", ""))
    words = dict.fromkeys(_WORD.findall(_folded(" ".join(found))))
    return f"{' '.join(names.split())}\n {' '.join(words)} \t{opened:%d%m%Y}"


def condition(asked: str) -> tuple[str, dict[str, str]]:
    """SQL on `words`, and its values: the very text, all of its words, or a phone number."""
    asked = _folded(" ".join(asked.split()))
    needles = [needle for word in asked.split() for needle in _needles(word)]
    values = {"q": asked} | {f"q{n}": needle for n, needle in enumerate(needles)}
    ways = ["instr(words, :q) BETWEEN 1 AND instr(words, char(10))"]
    if needles:
        ways.append(" AND ".join(f"instr(words, :q{n})" for n in range(len(needles))))
    if _PHONE.fullmatch(asked) and (digits := _digits(asked).lstrip("0")[-_PHONE_DIGITS:])[3:]:
        values["phone"] = digits
        ways.append("instr(words, :phone)")
    return f"({' OR '.join(ways)})", values


def _needles(word: str) -> list[str]:
    if found := _DATE.fullmatch(word):
        day, month, year = found.group(1, 2, 3) if found[1] else found.group(6, 5, 4)
        with suppress(ValueError):
            year = f"20{year}"[-4:] if year else ""
            return [f"\t{date(int(year or 2000), int(month), int(day)):%d%m}{year}"]
    # A house or unit number is whole, and any other word may be a beginning.
    return [f" {w} " if w.isdecimal() and len(w) < 4 else f" {w}" for w in _WORD.findall(word)]
