"""Errors that are somebody's mistake rather than a bug: shown as one message, with no traceback."""

from pydantic import ValidationError

NO_CONTROL = r"^[^\x00-\x1f\x7f]*$"
_PLAINER = {f"String should match pattern '{NO_CONTROL}'": "must not hold a control character"}
_MOST_SHOWN = 5


class GatewayError(Exception):
    """The message names the place and the cause."""


class Refusal(GatewayError):
    """An input that the gateway cannot accept.

    `reason` is a short code from a fixed list, safe for logs and metric labels. `detail` names
    the field and the cause for the sender, and is never logged.
    """

    def __init__(
        self,
        reason: str,
        detail: str,
        *,
        case_id: str | None = None,
        event_id: str | None = None,
        hub_code: int | None = None,
    ) -> None:
        super().__init__(detail)
        self.reason = reason
        self.detail = detail
        self.case_id = case_id
        self.event_id = event_id
        self.hub_code = hub_code


REFUSAL_REASONS = (
    "unreadable",  # not JSON, Avro or XML that we can decode
    "unsupported",  # readable, but of a type or schema that we do not interpret
    "invalid",  # a field is missing or wrong
    "too_large",  # past a stated limit
    "wrong_source",  # `source` is not the partner that sent it
    "wrong_side",  # this side may not send that
    "conflict",  # same `source` and `id` as an earlier event, other content
)


def explain(error: ValidationError) -> str:
    """Each wrong field and why, without the values: they may be personal data."""
    problems = [
        f"{'.'.join(str(part)[:60] for part in problem['loc']) or 'value'}: "
        f"{_PLAINER.get(problem['msg']) or problem['msg'].removeprefix('Value error, ')}"
        for problem in error.errors(include_input=False, include_url=False)[:_MOST_SHOWN]
    ]
    if (more := error.error_count() - _MOST_SHOWN) > 0:
        problems.append(f"and {more} more")
    return "; ".join(problems)
