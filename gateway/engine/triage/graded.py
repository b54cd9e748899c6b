"""The graded triage: of the criteria that hold, the most severe gives the level.

Help is sent as soon as a criterion calls for it, and later answers can only raise the level. A
call is referred elsewhere only once every more severe criterion has been ruled out.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import Is
from gateway.engine.policy.entries import Cited
from gateway.engine.policy.grading import UNGRADED, Fallback, Protocol, Row
from gateway.engine.triage.answers import Answers, distinct
from gateway.engine.triage.assessment import Assessment
from gateway.engine.triage.reading import Reading
from gateway.events import Verdict


def assess(reading: Reading) -> Assessment:
    pack = reading.pack
    protocol = pack.protocols[reading.code] if reading.code else None
    rows = pack.rows_for(reading.code)
    held = _held(reading, rows)
    deciding = [row for row in held if _sends_help(pack, row)]
    worse = [row for row in rows if not held or _severity(row) < _severity(held[0])]
    ask = _questions(reading, worse)
    repeated = reading.to_repeat(row.when for row in worse)

    fallback: Fallback | None = None
    unread = list(_unread_signs(reading, protocol, rows)) if held and not deciding else []
    if not deciding:
        linked = UNGRADED in reading.answers.linked_grounds
        if unread or linked or (not held and _is_exhausted(pack, protocol, ask)):
            fallback = pack.fallback
        elif not (ask or repeated):
            deciding = held
    level = deciding[0].criterion.level if deciding else None

    grounds = [row.name for row in deciding if _sends_help(pack, row)]
    reading.grounds = (UNGRADED,) if fallback else tuple(grounds)
    ask = distinct((*ask, *reading.vital_questions(), *repeated))
    unsent = Verdict.REFER if deciding else Verdict.UNDETERMINED
    verdict = reading.verdict = Verdict.REFLEX if reading.grounds else unsent

    referrals = [referral for referral in pack.referrals.values() if reading.meets(referral.when)]
    told = [referral.notify for referral in referrals]
    wanted = [pack.resources_of(row.criterion) for row in deciding if row.criterion.level == level]
    resources = _union(
        *wanted,
        fallback.resources if fallback else (),
        _support(reading, protocol, level),
        (name for name, resource in pack.resources.items() if resource.notify in told),
    )
    notify = distinct(service for name in resources if (service := pack.resources[name].notify))

    facts = [f"code={reading.code}"] if protocol else []
    facts += (fact for row in deciding for fact in _facts(reading, row))
    facts += unread
    facts += (fact for referral in referrals for fact in reading.facts(referral.when))
    cited: list[Cited | None] = [row.criterion for row in deciding] or [fallback, protocol]
    cited += (*referrals, pack.verdicts.get(verdict))
    assumed = reading.assumed(facts)
    # A criterion that was stated by its name brings the same advice as its sign.
    reading.granted = {r.criterion.when.name for r in held if isinstance(r.criterion.when, Is)}
    return Assessment(
        verdict,
        grounds=reading.grounds,
        ask=ask,
        advice=reading.advice(),
        notify=distinct((*notify, *told)),
        ignored=reading.ignored(),
        notes=tuple(_notes(reading, protocol, fallback)),
        level=level,
        resources=resources,
        facts=distinct(facts),
        references=distinct(entry.reference for entry in cited if entry),
        referred_to=notify if verdict is Verdict.REFER else (),
        vitals_open=any(name in ask for name in pack.vital_findings),
        nobody_to_rescue=reading.nobody_to_rescue(),
        assumed=assumed,
    )


def _severity(row: Row) -> int:
    return row.criterion.level


def _sends_help(pack: Pack, row: Row) -> bool:
    return any(pack.resources[name].departure for name in pack.resources_of(row.criterion))


def _held(reading: Reading, rows: tuple[Row, ...]) -> list[Row]:
    """Most severe first. The caller's system may also state a criterion by its name."""
    known = reading.pack.rows
    held = {row.name: row for row in rows if reading.meets(row.when)}
    stated = (*reading.answers.grounds, *reading.answers.linked_grounds)
    held |= {name: known[name] for name in stated if name in known}
    return sorted(held.values(), key=_severity)


def _facts(reading: Reading, row: Row) -> list[str]:
    if reading.meets(row.when):
        return reading.facts(row.when)
    return [f"{'grounds' if row.name in reading.answers.grounds else 'linked_call'}={row.name}"]


def _questions(reading: Reading, worse: list[Row]) -> tuple[str, ...]:
    """The vital questions, then those that could raise the level, by severity."""
    vital = [name for name in reading.pack.vital_findings if reading.finding(name) is None]
    others = [] if reading.code else ["code"]
    for row in sorted(worse, key=_severity):
        if row.when.holds(reading) is None:
            # Find out which table applies before going through it.
            choice = reading.questions(row.table.when) if row.table.when else []
            (vital if row.table.vital else others).extend(choice or reading.questions(row.when))
    return distinct(vital + others)


def _is_exhausted(pack: Pack, protocol: Protocol | None, ask: tuple[str, ...]) -> bool:
    """No table, or no sign left to look for. A figure that nobody knows must not hold help back."""
    if protocol is None:
        return False
    return not protocol.tables or pack.findings.keys().isdisjoint(ask)


def _unread_signs(
    reading: Reading, protocol: Protocol | None, rows: tuple[Row, ...]
) -> Iterator[str]:
    """What the call reports that these tables do not look at, and that may be serious."""
    pack, answers = reading.pack, reading.answers
    read = {pack.closing_finding, *(name for row in rows for name in pack.names_in(row.when))}
    read.update(protocol.premises if protocol else ())
    for name, present in sorted(answers.findings.items()):
        if present and name not in read and (name not in pack.findings or _is_enough(pack, name)):
            yield f"{name}=true"
    yield from (f"grounds={name}" for name in answers.grounds if not pack.knows_ground(name))


def _is_enough(pack: Pack, finding: str) -> bool:
    """Some protocol would send help on this finding alone."""
    alone = Reading(pack, Answers(findings={finding: True}))
    return any(alone.meets(row.when) and _sends_help(pack, row) for row in pack.rows.values())


def _support(reading: Reading, protocol: Protocol | None, level: int | None) -> Iterator[str]:
    for name, support in protocol.support.items() if protocol else ():
        if level in support.levels or reading.meets(support.when):
            yield name


def _union(*wanted: Iterable[str]) -> tuple[str, ...]:
    """As many of each kind as the most demanding list has."""
    most: Counter[str] = Counter()
    for names in wanted:
        most |= Counter(names)
    return tuple(most.elements())


def _notes(reading: Reading, protocol: Protocol | None, fallback: Fallback | None) -> Iterator[str]:
    pack = reading.pack
    if protocol and not protocol.tables:
        borrowed = "".join(f" et le {number}" for number in protocol.borrows)
        yield (
            f"Le tableau de gravité du protocole {reading.code} ({protocol.label}) manque dans le "
            f"texte transcrit. Seuls les protocoles généraux{borrowed} sont appliqués : la gravité "
            "peut être sous-estimée, consultez le manuel."
        )
    if fallback:
        yield fallback.text
    yield from reading.instructions()
    if protocol and protocol.see_also:
        others = (f"{number} {pack.protocols[number].label}" for number in protocol.see_also)
        yield f"Voir aussi : {' ; '.join(others)}."
