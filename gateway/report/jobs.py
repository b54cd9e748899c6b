"""The jobs of a case: each request, the missions that answered it, and how each side sees it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum, auto
from math import inf

from gateway.engine.policy import Pack
from gateway.events import Answer, Nature, Side
from gateway.report.facts import Said, Statement
from gateway.report.missions import Mission, Step


class Kind(StrEnum):
    """A nature as far as it decides who pays. The finer ones would tell of the patient."""

    CARENCE = auto()
    SMUR_SUPPORT = auto()
    SAP = auto()


KINDS = {
    Nature.CARENCE: Kind.CARENCE,
    Nature.CARENCE_SDRE_SDT: Kind.CARENCE,
    Nature.SMUR_SUPPORT: Kind.SMUR_SUPPORT,
    Nature.STROKE: Kind.SAP,
    Nature.SAP: Kind.SAP,
}


class State(StrEnum):
    AGREED = auto()
    DISPUTED = auto()
    INCOMPLETE = auto()


class Note(StrEnum):
    """Why nothing is owed, or what is lacking."""

    REFUSED = auto()
    CANCELLED = auto()
    REPEATED = auto()
    NO_ARRIVAL = auto()
    NO_NATURE = auto()
    NO_TARIFF = auto()


@dataclass(slots=True, eq=False)
class Job:
    request: Statement | None
    """None for a departure that a code or a requalification alone makes a carence."""
    missions: list[Mission] = field(default_factory=list)
    answers: list[Statement] = field(default_factory=list)
    """The CTA's, and the cancellations."""
    claims: list[Statement] = field(default_factory=list)
    """What the sides said that it was, besides the request."""
    repeated: bool = False

    @property
    def arrived(self) -> float | None:
        return min([at for one in self.missions if (at := one.arrived) is not None], default=None)

    @property
    def answer(self) -> Statement | None:
        return next((one for one in reversed(self.answers) if one.said is Said.ANSWER), None)

    @property
    def deadline(self) -> float | None:
        given = [self.request, *(one for one in self.answers if one.value == Answer.DEFERRED)]
        return next((one.time + one.within for one in reversed(given) if one and one.within), None)

    def view(self, side: Side, pack: Pack) -> Kind | None:
        """Its last word. A side that says nothing holds to the nature of the CRRA's request."""
        asked = [one for one in [self.request] if one and one.side in (side, Side.CRRA)]
        said = [*asked, *(one for one in self.claims if one.side is side)]
        return next((kind for one in reversed(said) if (kind := kind_of(one, pack))), None)

    def judge(self, pack: Pack) -> tuple[State, Note | None]:
        cta, crra = self.view(Side.CTA, pack), self.view(Side.CRRA, pack)
        if self.arrived is None:
            if (answer := self.answer) and answer.value == Answer.REFUSED:
                return State.AGREED, Note.REFUSED
            if self.repeated:
                return State.AGREED, Note.REPEATED
            # Whether a unit that turned back is paid for is for the local convention to say.
            if not self.missions and any(one.said is Said.CANCELLATION for one in self.answers):
                return State.AGREED, Note.CANCELLED
        lacking = Note.NO_ARRIVAL if self.arrived is None else None
        if cta and crra and cta is not crra:
            return State.DISPUTED, lacking
        if lacking or not (cta and crra):
            return State.INCOMPLETE, lacking or Note.NO_NATURE
        return State.AGREED, None


def kind_of(statement: Statement, pack: Pack) -> Kind | None:
    nature: str | None = statement.value
    if statement.said is Said.CODE:
        code = pack.codes.get(pack.spell_code(statement.value) or "")
        nature = code.nature if code else None
    return KINDS[Nature(nature)] if nature else None


def jobs(statements: list[Statement], missions: list[Mission], pack: Pack) -> list[Job]:
    """`statements` are in time order. No mission answers two jobs, so none is paid for twice."""
    found = [Job(one) for one in statements if one.said is Said.REQUEST]
    claims = sorted(_claims(statements, pack))
    if not found:
        claimed = any(kind_of(one, pack) is not Kind.SAP for one in claims)
        return [Job(None, missions, claims=claims)] if claimed else []

    starts = [job.request.time for job in found if job.request]
    free = list(missions)
    for job, since, until in zip(found, starts, [*starts[1:], inf], strict=True):
        replies = (Said.ANSWER, Said.CANCELLATION)
        job.answers = [s for s in statements if s.said in replies and since <= s.time < until]
        job.missions = [one for one in free if since <= one.start < until]
        if job.arrived is None:  # A unit that is already out may answer it.
            job.missions[:0] = [one for one in free if one.start < since < _released(one)]
        free = [one for one in free if one not in job.missions]

    served = [job for job in found if job.arrived is not None] or found[-1:]
    for job in found:
        since, meant = _start(job), _at(served, _start(job))
        if job in served or not job.request:
            continue
        # A reminder while the unit is out, or a request that a later one took up.
        out = _start(meant) < since and any(since < _released(one) for one in meant.missions)
        job.repeated = (out and not job.missions) or since <= _start(served[-1])
        if out and job.repeated and job.request.value:
            claims.append(job.request)
    for claim in sorted(claims):
        _at(served, claim.time).claims.append(claim)
    return found


def _claims(statements: list[Statement], pack: Pack) -> Iterator[Statement]:
    """A code counts until its side gives the case another that the pack knows."""
    codes: dict[Side, Statement] = {}
    for one in statements:
        if one.said is Said.REQUALIFICATION:
            yield one
        elif one.said is Said.CODE and (code := pack.spell_code(one.value)):
            earlier = codes.get(one.side)
            if not earlier or earlier.value != code:
                codes[one.side] = one._replace(value=code)
    yield from (one for one in codes.values() if kind_of(one, pack))


def _start(job: Job) -> float:
    return job.request.time if job.request else -inf


def _at(served: list[Job], time: float) -> Job:
    """The one that is meant by what is said at that time."""
    return next((job for job in reversed(served) if _start(job) <= time), served[0])


def _released(mission: Mission) -> float:
    return mission.times[Step.RELEASED] or inf
