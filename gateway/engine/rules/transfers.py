"""Rules on passing the call to those who must hear it."""

from collections.abc import Iterator
from functools import partial

from gateway.engine.calls import Moment
from gateway.engine.case import Case
from gateway.engine.entries import AnyEntry, Entry, first_time
from gateway.engine.needs import stretches
from gateway.engine.policy.rule_settings import RuleSettings, Scope
from gateway.engine.rules.rule import CALLS, Obligation, deadline, rule, sent_by, sent_by_either
from gateway.events import Mode, Service, Side, TransferStarted

_CENTRES = {Service.CRRA: Side.CRRA, Service.CTA: Side.CTA}
_SERVICES = {side: service for service, side in _CENTRES.items()}
_TRANSFER = sent_by(None, "transfer.started")


def _target(case: Case, transfer: Entry[TransferStarted]) -> Service | None:
    if transfer.event.to:
        return transfer.event.to
    if named := case.policy.parties.get(transfer.event.partner or ""):
        return _SERVICES[named.side]
    return None if transfer.unread("to") else _SERVICES[transfer.side.other]


def _told(case: Case, service: Service, *, conference: bool = False) -> int:
    return first_time(
        transfer
        for transfer in case.transfers
        if _target(case, transfer) is service
        and transfer.side is not _CENTRES.get(service)
        and not (
            conference and (transfer.event.mode is not Mode.CONFERENCE or transfer.unread("mode"))
        )
    )


def _owes(service: Service, moment: Moment) -> bool:
    """The transfers that a verdict asks for, the one from the CRRA to the CTA aside."""
    result = moment.assessment
    if Service.POLICE in result.referred_to:
        return service is Service.POLICE
    if service is Service.CRRA:
        # Where only a request or a bilan showed that there is a victim, the CRRA has the case.
        return result.owes_transfer and not result.nobody_to_rescue
    # The police that is only notified is the business of police_not_informed.
    return service in result.notify and service not in (Service.POLICE, Service.CTA)


@rule(
    Scope.CASE,
    None,
    starts=sent_by_either("call.received"),
    reads=("needs",),
    met_by=("transfer.started",),
    evidence=[_TRANSFER],
)
def transfer_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    call, calls = case.call, case.calls
    if not call:
        return
    side = call.side
    if side is Side.CRRA:
        for cause, ended in stretches(need for need in case.needs if need.grounds):
            yield Obligation(cause, _told(case, Service.CTA), ended, variant="cta", side=side)
    services = {service for moment in calls.moments for service in moment.assessment.notify}
    services = services - _CENTRES.keys() | ({Service.CRRA} if side is Side.CTA else set())
    for service in sorted(services):
        for cause, ended in _clocks(case, call, service, settings):
            if service is not Service.CRRA:
                yield Obligation(cause, _told(case, service), ended, service, "service", side=side)
                continue
            moment = calls.at(deadline(cause, settings))
            only = moment is not None and calls.reading(moment).meets(settings.conference_when)
            told = _told(case, service, conference=only)
            yield Obligation(cause, told, ended, variant="conference" if only else "", side=side)


def _clocks(
    case: Case, call: AnyEntry, service: Service, settings: RuleSettings
) -> Iterator[tuple[AnyEntry, int]]:
    """At the CTA the clock runs from the call, unless the need shows after that deadline."""
    due = deadline(call, settings)
    for cause, ended in case.calls.spans(partial(_owes, service)):
        if call.side is Side.CRRA or cause.time > due:
            yield cause, ended
        elif ended > due:
            yield call, ended


@rule(
    Scope.CASE,
    None,
    starts=sent_by_either("transfer.started"),
    met_by=("transfer.accepted",),
    evidence=[sent_by(None, "transfer.accepted")],
    one_at_a_time=True,
)
def transfer_unanswered(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    for transfer in case.transfers:
        target, named = _target(case, transfer), transfer.event.partner
        side = _CENTRES.get(target) if target else None
        if side is None or transfer.event.mode is not Mode.CONFERENCE:
            continue
        if side is transfer.side and not named:
            continue
        accepted = first_time(
            answer
            for answer in case.acceptances
            if answer.time >= transfer.time
            and (answer.event.source == named if named else answer.side is side)
        )
        variant = "named" if named else side
        yield Obligation(transfer, accepted, subject=named, variant=variant, side=side)


@rule(
    Scope.CASE,
    None,
    starts=CALLS,
    after="answers",
    met_by=("transfer.started",),
    evidence=[_TRANSFER],
)
def police_not_informed(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    for cause, ended in case.calls.spans(lambda one: case.calls.reading(one).meets(settings.when)):
        yield Obligation(cause, _told(case, Service.POLICE), ended)
