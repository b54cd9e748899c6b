"""The report's words and number formats, in French and English."""

import tomllib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from gateway.engine.messages import TITLES, title
from gateway.engine.policy import Pack
from gateway.report.model import Language

ASSETS = Path(__file__).with_name("assets")


class Wording:
    def __init__(self, language: Language) -> None:
        self.language: Language = language
        self._french = language == "fr"
        source = (ASSETS / f"{language}.toml").read_text(encoding="utf-8")
        for mark in ":;%»":  # French sets these after a space, at which no line may break
            source = source.replace(f" {mark}", f"\xa0{mark}")
        self.words: dict[str, Any] = tomllib.loads(source.replace("« ", "«\xa0"))

    def label(self, section: str, name: str) -> str:
        return str(self.words[section].get(name, name))

    def term(self, pack: Pack, name: str, *, complaint: bool = False) -> str:
        """Packs label in French only, but name in English."""
        if not complaint and name in pack.codes:
            return f"{name} {pack.codes[name].label}"
        if not complaint and name in pack.protocols:
            return f"{name} {pack.protocols[name].label}"
        entry = pack.complaints.get(name) if complaint else pack.grounds.get(name)
        label = entry.label if entry and self._french else name.replace("_", " ")
        return label[:1].upper() + label[1:]

    def rule(self, pack: Pack, name: str) -> str:
        """The journal may hold a rule that the pack no longer has."""
        words = title(name, pack.rules[name]) if name in pack.rules else TITLES.get(name)
        return (words.fr if self._french else words.en) if words else name

    def number(self, value: float | Decimal, decimals: int = 0) -> str:
        written = f"{value:,.{decimals}f}"
        return written.replace(",", "\u202f").replace(".", ",") if self._french else written

    def percent(self, share: float, decimals: int = 1) -> str:
        return self.number(100 * share, decimals) + ("\u202f%" if self._french else "%")

    def euros(self, amount: Decimal) -> str:
        written = self.number(amount, 2 if amount % 1 else 0)
        return f"{written}\xa0€" if self._french else f"€{written}"

    def moment(self, time: datetime) -> str:
        return f"{self.day(time.date())} {time:%H:%M:%S}"

    def day(self, day: date) -> str:
        return f"{day:%d/%m/%Y}" if self._french else day.isoformat()

    @staticmethod
    def duration(seconds: float) -> str:
        minutes, rest = divmod(round(seconds), 60)
        if minutes >= 60:
            return f"{minutes // 60}\xa0h\xa0{minutes % 60:02}"
        if not minutes:
            return f"{rest}\xa0s"
        return f"{minutes}\xa0min\xa0{rest:02}" if rest else f"{minutes}\xa0min"
