"""Rules on passing the call to those who must hear it."""

from collections.abc import Iterator
from functools import partial

from gateway.engine.case import AnyEntry, Case, Entry, Moment
from gateway.engine.policy.rule_settings import RuleSettings
from gateway.engine.rules.departures import help_owed
from gateway.engine.rules.obligation import (
    CALLS,
    Obligation,
    Scope,
    deadline,
    first_time,
    oldest_unmet,
    rule,
    spans,
)
from gateway.events import Mode, Service, Side, TransferStarted

_CENTRES = {Service.CRRA: Side.CRRA, Service.CTA: Side.CTA}
_SERVICES = {side: service for service, side in _CENTRES.items()}


def _target(case: Case, transfer: Entry[TransferStarted]) -> Service:
    if transfer.event.to:
        return transfer.event.to
    named = case.policy.parties.get(transfer.event.partner or "")
    return _SERVICES[named.side if named else transfer.side.other]


def _told(case: Case, service: Service, *, conference: bool = False) -> int:
    return first_time(
        transfer
        for transfer in case.transfers
        if _target(case, transfer) is service
        and transfer.side is not _CENTRES.get(service)
        and (transfer.event.mode is Mode.CONFERENCE or not conference)
    )


def _owes(service: Service, moment: Moment) -> bool:
    """The transfers that a verdict asks for, the one from the CRRA to the CTA aside."""
    result = moment.assessment
    if Service.POLICE in result.referred_to:
        return service is Service.POLICE
    if service is Service.CRRA:
        return result.owes_transfer
    # The police that is only notified is the business of police_not_informed.
    return service in result.notify and service not in (Service.POLICE, Service.CTA)


@rule(Scope.CASE, *CALLS, "transfer.started", "regulation.decided")
def transfer_missing(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    call = case.call
    if not call or not case.hears("transfer_missing", call.side, "transfer.started"):
        return
    if call.side is Side.CRRA:
        told = _told(case, Service.CTA)
        for cause, ended in help_owed(case, natures=()):
            yield Obligation(cause, told, ended, variant="cta")
    services = {service for moment in case.moments for service in moment.assessment.notify}
    services = services - _CENTRES.keys() | ({Service.CRRA} if call.side is Side.CTA else set())
    for service in sorted(services):
        for cause, ended in _clocks(case, call, service, settings):
            if service is not Service.CRRA:
                yield Obligation(cause, _told(case, service), ended, service, "service")
                continue
            moment = case.moment(deadline(cause, settings))
            only = moment is not None and case.reading(moment).meets(settings.conference_when)
            told = _told(case, service, conference=only)
            yield Obligation(cause, told, ended, variant="conference" if only else "")


def _clocks(
    case: Case, call: AnyEntry, service: Service, settings: RuleSettings
) -> Iterator[tuple[AnyEntry, int]]:
    """At the CTA the clock runs from the call, unless the need shows after that deadline."""
    due = deadline(call, settings)
    for cause, ended in spans(case, partial(_owes, service)):
        if call.side is Side.CRRA or cause.time > due:
            yield cause, ended
        elif ended > due:
            yield call, ended


@rule(Scope.CASE, "transfer.started", "transfer.accepted")
def transfer_unanswered(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    waiting: dict[tuple[Side, str | None], list[Obligation]] = {}
    for transfer in case.transfers:
        side, named = _CENTRES.get(_target(case, transfer)), transfer.event.partner
        if side is None or transfer.event.mode is not Mode.CONFERENCE:
            continue
        if side is transfer.side and not named:
            continue
        if not case.hears("transfer_unanswered", side, "transfer.accepted"):
            continue
        accepted = first_time(
            answer
            for answer in case.acceptances
            if answer.time >= transfer.time
            and (answer.event.source == named if named else answer.side is side)
        )
        owed = Obligation(transfer, accepted, subject=named, variant="named" if named else side)
        waiting.setdefault((side, named), []).append(owed)
    for obligations in waiting.values():
        yield from oldest_unmet(obligations)


@rule(Scope.CASE, *CALLS, "transfer.started")
def police_not_informed(case: Case, settings: RuleSettings) -> Iterator[Obligation]:
    for cause, ended in spans(case, lambda moment: case.reading(moment).meets(settings.when)):
        if case.hears("police_not_informed", cause.side, "transfer.started"):
            yield Obligation(cause, _told(case, Service.POLICE), ended)
