"""Which of a pack's entries its examples exercise, measured by running them.

An entry is exercised when it fires in an example. A question is exercised when taking its answer
out of an example changes what fires. An entry that can decide nothing is not counted.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gateway import events as ev
from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import Condition
from gateway.engine.policy.grading import UNGRADED
from gateway.engine.triage import Answers, Reading, assess
from gateway.packs.entries import changes, entries, tables
from gateway.packs.examples import Example
from gateway.packs.source import Where

_QUESTIONS = ("findings", "measures")


def unexercised(pack: Pack, passed: Iterable[Example], parent: Pack | None = None) -> list[Where]:
    """What the pack inherits unchanged from `parent` is left to that pack's own examples."""
    meter = _Meter(pack)
    own = [change.where for change in changes(parent, pack)] if parent else list(entries(pack))
    for example in passed:
        meter.run(example)
    return [where for where in own if where in meter.idle]


class _Meter:
    def __init__(self, pack: Pack) -> None:
        self._pack = pack
        self._triggers: dict[str | None, list[tuple[Where, Condition]]] = {None: []}
        for protocol, where, when in _triggers(pack):
            self._triggers.setdefault(protocol, []).append((where, when))
        self.idle = set(_able_to_fire(pack))

    def run(self, example: Example) -> None:
        answers = Answers()
        for event in example.story():
            if isinstance(event, ev.Call):
                answers = answers.updated(event, self._pack)
            elif example.alerts is not None:
                self.idle -= set(self._on_a_victim(event, answers))
        self.idle -= {("rules", alert.rule) for alert in example.alerts or ()}

        fired = self._fired(answers)
        self.idle -= fired
        for section in _QUESTIONS:
            given = getattr(answers, section)
            for name in (name for name in given if (section, name) in self.idle):
                if self._fired(replace(answers, **{section: given | {name: None}})) != fired:
                    self.idle.remove((section, name))

    def _fired(self, answers: Answers) -> set[Where]:
        pack, result = self._pack, assess(self._pack, answers)
        reading = Reading(pack, answers, result.grounds, result.verdict)
        triggers = self._triggers[None] + self._triggers.get(reading.code or "", [])
        fired = {where for where, when in triggers if reading.meets(when)}
        fired |= {("grounds", name) for name in result.grounds}
        fired |= {("advice", name) for name, a in pack.advice.items() if a.text in result.advice}
        if UNGRADED in result.grounds:
            fired.add(("fallback",))
        if result.level is not None:
            fired.add(("levels", str(result.level)))
        if reading.code in pack.codes:
            fired |= {("codes", reading.code), ("lists", pack.codes[reading.code].list)}
        elif reading.code:
            fired.add(("protocols", reading.code))
            for name, support in pack.protocols[reading.code].support.items():
                if result.level in support.levels:
                    fired.add(("protocols", reading.code, "support", name))
        return fired

    def _on_a_victim(self, event: ev.PartnerEvent, call: Answers) -> Iterator[Where]:
        if getattr(event, "by", None) is ev.Decider.HEALTH_OFFICER:
            yield "bilans", "health_officer"
        if not (isinstance(event, ev.BilanSent) and event.colour in self._pack.bilans.colours):
            return
        yield "bilans", "colours", event.colour.value
        age, given = call.age if event.age is None else event.age, event.findings or {}
        when = self._pack.bilans.colours[event.colour].valid_when

        def is_valid(findings: dict[str, bool | None]) -> bool:
            return Reading(self._pack, Answers(findings=findings, age=age)).meets(when)

        for name in given:
            if is_valid(given | {name: None}) != is_valid(given):
                yield "findings", name


def _triggers(pack: Pack) -> Iterator[tuple[str | None, Where, Condition]]:
    """The entries that fire by a condition on the call, with the protocol that they belong to."""
    for section in ("referrals", "instructions"):
        for name, entry in getattr(pack, section).items():
            if entry.when:
                yield None, (section, name), entry.when
    places = {id(table): where for where, _, table in tables(pack)}
    for row in pack.rows.values():
        name = row.name.rpartition(".")[2]
        yield row.protocol, (*places[id(row.table)], "criteria", name), row.when
    for number, protocol in pack.protocols.items():
        for name, support in protocol.support.items():
            if support.when:
                yield number, ("protocols", number, "support", name), support.when
    for name, rule in pack.rules.items():
        for key in ("when", "conference_when"):
            if rule.enabled and (when := getattr(rule, key)):
                yield None, ("rules", name, key), when


def _able_to_fire(pack: Pack) -> Iterator[Where]:
    for section in ("grounds", "lists", "codes", "advice", "levels", "protocols"):
        yield from ((section, str(name)) for name in getattr(pack, section))
    for number, protocol in pack.protocols.items():
        yield from (("protocols", number, "support", name) for name in protocol.support)
    yield from (("rules", name) for name, rule in pack.rules.items() if rule.enabled)
    yield from (("bilans", "colours", colour.value) for colour in pack.bilans.colours)
    if pack.bilans.health_officer:
        yield "bilans", "health_officer"
    if pack.fallback:
        yield ("fallback",)

    triggers = list(_triggers(pack))
    yield from (where for _, where, _ in triggers)
    conditions = (
        *(when for _, _, when in triggers),
        *pack.conditions.values(),
        *(when for ground in pack.grounds.values() for when in (ground.when, ground.also_when)),
        *(when for advice in pack.advice.values() for when in (advice.when, advice.except_when)),
        *(colour.valid_when for colour in pack.bilans.colours.values()),
    )
    for name in {atom.name for when in conditions if when for atom in when.atoms()}:
        yield from ((section, name) for section in _QUESTIONS if name in getattr(pack, section))
