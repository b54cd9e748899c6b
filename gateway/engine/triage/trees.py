"""The French triage: grounds for a reflex departure, and the decision trees that find them."""

from collections.abc import Iterator

from gateway.engine.policy.conditions import Condition
from gateway.engine.policy.entries import Cited
from gateway.engine.policy.pack import Code, CodeList, Ground, Kind, Referral
from gateway.engine.triage.answers import distinct
from gateway.engine.triage.assessment import Assessment
from gateway.engine.triage.reading import Reading
from gateway.events import Verdict

Held = dict[str, tuple[Ground | Code, list[str]]]
"""Each ground that holds, with its entry and the facts that fired it."""


def assess(reading: Reading) -> Assessment:
    pack = reading.pack
    code = pack.codes[reading.code] if reading.code else None
    listed = pack.lists[code.list] if code else None
    held = _grounds(reading, listed)
    reading.grounds = tuple(held)
    referrals = [referral for referral in pack.referrals.values() if reading.meets(referral.when)]
    vital, others = _questions(reading, held)
    repeated = reading.to_repeat(_not_held(reading, held))
    is_open = bool(vital or others) or not pack.findings.keys().isdisjoint(repeated)

    verdict = reading.verdict = _verdict(held, referrals, listed, is_open=is_open)
    deciding: list[Cited] = [*(entry for entry, _ in held.values()), *referrals]
    facts = [fact for _, fired in held.values() for fact in fired]
    facts += (fact for referral in referrals for fact in reading.facts(referral.when))
    if code and not held:
        deciding.append(code)
        facts.append(f"code={reading.code}")
    elif verdict is Verdict.REGULATE:
        facts += _ruling_out(reading)
    if not code and verdict in pack.verdicts:
        deciding.append(pack.verdicts[verdict])

    grounds = [entry for entry, _ in held.values() if isinstance(entry, Ground)]
    of_place = tuple(name for name, (entry, _) in held.items() if _of_place(entry))
    return Assessment(
        verdict,
        grounds=tuple(held),
        ask=distinct(vital + others + repeated),
        advice=reading.advice([name for ground in grounds for name in ground.advice]),
        notify=distinct(referral.notify for referral in referrals),
        ignored=reading.ignored(),
        notes=tuple(reading.instructions()),
        resources=code.units if code and not held else _units(held, pack.units.default),
        facts=distinct(facts),
        references=distinct(entry.reference for entry in deciding),
        place_grounds=of_place,
        referred_to=distinct(r.notify for r in referrals if r.refer and not held),
        vitals_open=bool(vital),
        owes_transfer=bool(held) or listed is None or listed.owes_transfer,
        nobody_to_rescue=reading.nobody_to_rescue(of_place),
        assumed=reading.assumed(facts),
    )


def _verdict(
    held: Held, referrals: list[Referral], listed: CodeList | None, *, is_open: bool
) -> Verdict:
    if held:
        return Verdict.REFLEX
    if any(referral.refer for referral in referrals):
        return Verdict.REFER
    if listed:
        return listed.verdict
    return Verdict.UNDETERMINED if is_open else Verdict.REGULATE


def _of_place(entry: Ground | Code) -> bool:
    return isinstance(entry, Ground) and entry.kind is Kind.PLACE


def _grounds(reading: Reading, listed: CodeList | None) -> Held:
    pack = reading.pack
    held: Held = {}
    stated = {name: f"grounds={name}" for name in reading.answers.grounds}
    linked = reading.answers.linked_grounds
    named = (*reading.answers.grounds, *map(str.lower, linked))
    for name in (reading.code, *map(pack.code_names.get, named)):
        if name and pack.lists[(code := pack.codes[name]).list].verdict is Verdict.REFLEX:
            held[name] = code, [f"code={name}"]
            stated |= dict.fromkeys(code.grounds, f"code={name}")
    for name, ground in pack.grounds.items():
        if listed and listed.sets_aside_place and _of_place(ground) and name not in linked:
            continue
        if name in stated:
            held[name] = ground, [stated[name]]
        elif ground.when and ground.when.holds(reading):
            held[name] = ground, reading.facts(ground.when)
        elif ground.also_when and ground.also_when.holds(reading):
            held[name] = ground, reading.facts(ground.also_when)
        elif name in linked:
            held[name] = ground, [f"linked_call={name}"]
    return held


def _not_held(reading: Reading, held: Held) -> Iterator[Condition]:
    for name, ground in reading.pack.grounds.items():
        if name not in held:
            yield from filter(None, (ground.when, ground.also_when))


def _trees(reading: Reading) -> Iterator[tuple[str, Ground]]:
    """The grounds whose questions this call must go through."""
    for name, ground in reading.pack.grounds.items():
        if ground.vital or ground.complaint in reading.answers.complaints:
            yield name, ground


def _questions(reading: Reading, held: Held) -> tuple[list[str], list[str]]:
    """The vital questions that are open, and the others."""
    vital: list[str] = []
    others = [] if reading.place else ["place"]
    for name, ground in _trees(reading):
        if ground.when and name not in held:
            (vital if ground.vital else others).extend(reading.questions(ground.when))
    return vital + reading.vital_questions(), others


def _ruling_out(reading: Reading) -> list[str]:
    trees = (ground.when for _, ground in _trees(reading) if ground.when)
    return [f"place={reading.place}", *(fact for when in trees for fact in reading.facts(when))]


def _units(held: Held, default: tuple[str, ...]) -> tuple[str, ...]:
    """As many of each kind as the most demanding ground asks for."""
    units: list[str] = []
    for entry, _ in held.values():
        wanted = entry.units or default
        for unit in wanted:
            if units.count(unit) < wanted.count(unit):
                units.append(unit)
    return tuple(units)
