"""A triage as a dialogue in French, one question at a time."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from pydantic import ValidationError

from gateway import text
from gateway.engine.policy import Pack
from gateway.engine.triage import Answers, Assessment, assess
from gateway.events import Verdict
from gateway.packs.questions import Question, last_checks, next_question, with_fields
from gateway.packs.review import french
from gateway.packs.review.verdict import headline, listed
from gateway.packs.search import obvious, search

_YES_NO = {"o": True, "oui": True, "y": True, "yes": True, "n": False, "non": False, "no": False}
_LONGEST_MENU = 15


class Interview:
    def __init__(
        self, pack: Pack, read: Callable[[str], str], say: Callable[[str], None], width: int
    ) -> None:
        """`read` shows a prompt and returns the reply, or raises EOFError."""
        self._pack, self._read, self._say, self._width = pack, read, say, width
        self._announced = Assessment(Verdict.UNDETERMINED)

    def run(self, answers: Answers) -> Answers:
        """Until nothing is left to ask, or the operator stops."""
        pack = self._pack
        closing = " ; r : aucun autre signe" if pack.closing_finding else ""
        self._say(f"o : oui ; n : non ; Entrée : ne sait pas{closing} ; q : terminer")
        asked: set[str] = set()
        with suppress(EOFError):
            while question := next_question(pack, answers, asked):
                self._announce(assess(pack, answers))
                asked.add(question.name)
                answers = self._ask(question, answers)
            if assess(pack, answers).verdict is not Verdict.REFLEX:
                checks = last_checks(pack, answers)
                picked = self._pick(
                    "Un de ces éléments est-il signalé ?", [c.label for c in checks]
                )
                answers = answers if picked is None else checks[picked].applied(answers)
        return answers

    def _announce(self, result: Assessment) -> None:
        """Help leaves before the next question is put."""
        if result.verdict is not Verdict.REFLEX:
            return
        before, self._announced = self._announced, result
        sent = f"{headline(self._pack, result)} : {french.sent(self._pack, result.resources)}"
        if (result.verdict, result.level, result.resources) != (
            before.verdict,
            before.level,
            before.resources,
        ):
            self._say(f">>> {text.printable(sent)}")
        # The whole list again: an answer may take advice back, or put another before it.
        if result.advice != before.advice:
            for line in listed(french.ADVICE, result.advice, self._width):
                self._say(line)

    def _ask(self, question: Question, answers: Answers) -> Answers:
        names = list(question.options) if len(question.options) <= _LONGEST_MENU else []
        self._menu([question.options[name] for name in names])
        while (reply := self._reply(question.text)) not in ("", "?"):
            if reply == "r" and self._pack.closing_finding and question.kind == "finding":
                return with_fields(answers, {"findings": {self._pack.closing_finding: True}})
            if (index := _rank(reply, len(names))) is not None:
                return question.answered(answers, names[index])
            if understood := self._understood(question, reply, answers):
                return understood
        return answers

    def _understood(self, question: Question, reply: str, answers: Answers) -> Answers | None:
        if question.kind == "finding":
            if reply in _YES_NO:
                return question.answered(answers, _YES_NO[reply])
            self._say("Répondez o ou n, ou Entrée si l'appelant ne sait pas.")
        elif question.kind != "choice":
            with suppress(ValidationError):
                given = question.answered(answers, reply.replace(",", "."))
                if self._pack.is_plausible(question.name, given.measures.get(question.name)):
                    return given
            self._say("Répondez par un nombre possible.")
        elif question.name == "place":
            options = question.options.items()
            found = [name for name, words in options if reply == name or reply in text.fold(words)]
            if place := self._pack.spell("places", reply) or (len(found) == 1 and found[0]):
                return question.answered(answers, place)
            self._say("Répondez par un numéro de la liste.")
        else:
            return self._looked_up(reply, answers)
        return None

    def _looked_up(self, words: str, answers: Answers) -> Answers | None:
        matches = search(self._pack, words)[:_LONGEST_MENU]
        if not matches:
            self._say("Aucun motif ne correspond. Essayez un autre mot, ou Entrée pour passer.")
        elif match := obvious(matches):
            self._say(text.printable(f"Compris : {match.label} [{match.name}]"))
            return match.applied(answers)
        elif (
            index := self._pick("Lequel ?", [f"{m.label} [{m.name}]" for m in matches])
        ) is not None:
            return matches[index].applied(answers)
        return None

    def _pick(self, prompt: str, labels: Sequence[str]) -> int | None:
        self._menu(labels)
        while labels and (reply := self._reply(f"{prompt} (numéro, ou Entrée pour aucun)")):
            index = _rank(reply, len(labels))
            if index is not None or _YES_NO.get(reply) is False:
                return index
        return None

    def _menu(self, labels: Sequence[str]) -> None:
        for number, words in enumerate(labels, 1):
            self._say(f"{number:>4}. {text.printable(words)}")

    def _reply(self, prompt: str) -> str:
        reply = text.fold(self._read(f"{text.printable(prompt)} ")).strip()
        if reply == "q":
            raise EOFError
        return reply


def _rank(reply: str, count: int) -> int | None:
    """The index that a number of a menu stands for."""
    return next((index for index in range(count) if reply == str(index + 1)), None)
