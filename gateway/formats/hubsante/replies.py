"""Our RC-REF and RS-ERROR, and the id that every message of ours is sealed under."""

from gateway.formats.hubsante import identifiers
from gateway.formats.hubsante.envelope import Outgoing, Route, seal
from gateway.formats.hubsante.identifiers import Sent
from gateway.formats.hubsante.kinds import RC_REF, RS_ERROR, Code, Kind
from gateway.formats.hubsante.shapes import Json


def acknowledgement(
    route: Route, distribution: str, about: Sent, step: str, *, exercise: bool = False
) -> Outgoing:
    payload = {"distributionID": distribution, "step": step}
    return sealed(route, RC_REF, payload, about, (distribution, step), exercise=exercise)


def error(route: Route, distribution: str, code: Code, cause: str, about: Sent) -> Outgoing:
    payload = {
        "errorCode": {"statusCode": code.value, "statusString": code.name},
        "errorCause": cause,
        "referencedDistributionID": distribution,
    }
    return sealed(route, RS_ERROR, payload, about, distribution)


def sealed(
    route: Route,
    kind: Kind,
    payload: Json,
    about: Sent,
    cause: object,
    action: str = "Report",
    *,
    exercise: bool = False,
) -> Outgoing:
    distribution = identifiers.distribution_id(
        route.sender, about, route.recipient, kind.name, cause, reply=kind.is_reply
    )
    return seal(kind, payload, route, distribution, about.time, action=action, exercise=exercise)
