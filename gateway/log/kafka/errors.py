"""The brokers' error codes, as plain messages."""

from enum import IntEnum

from aiokafka.errors import for_code

from gateway.log.port import LogError


class Code(IntEnum):
    """Those that some caller acts on."""

    OFFSET_OUT_OF_RANGE = 1
    UNKNOWN_TOPIC = 3
    ILLEGAL_GENERATION = 22
    UNKNOWN_MEMBER = 25
    REBALANCING = 27
    TOPIC_DENIED = 29
    CLUSTER_DENIED = 31
    TOPIC_EXISTS = 36
    DUPLICATE_SEQUENCE = 46
    CONCURRENT_TRANSACTIONS = 51
    NO_AUTHORIZER = 54
    NOT_ATTEMPTED = 55
    MEMBER_ID_REQUIRED = 79
    UNSTABLE_OFFSET = 88


class Transient(LogError):
    """It may pass, and the same request may safely be sent again."""


class Busy(Transient):
    """The right broker was asked, a moment too early."""


class Refused(LogError):
    def __init__(self, message: str, code: int) -> None:
        super().__init__(message)
        self.code = code


_DENIED = "this principal is not allowed; `gateway kafka setup --print-acls` shows the ACLs"
_FENCED = "another worker has taken over, or the transaction timed out"
# aiokafka's own table misnames some of these, takes them for final, or stops short of them.
_PASSING = {
    2: "a batch was damaged on its way",
    3: "the topic does not exist; run `gateway kafka setup`",
    5: "it has no leader",
    6: "its leader has moved",
    7: "the brokers did not finish in time",
    9: "a replica is not available",
    13: "the network failed between two brokers",
    14: "its coordinator is loading",
    15: "its coordinator is not available; are enough brokers up?",
    16: "its coordinator has moved",
    19: "too few replicas are in sync",
    20: "too few replicas are in sync",
    41: "the controller has moved",
    51: "its last transaction is still ending",
    56: "a broker's disk has failed",
    72: "its leader has no such listener",
    74: "its leader has changed",
    75: "its leader is not up to date yet",
    78: "its new leader is catching up",
    88: "a transaction is still committing its offset",
    89: "the brokers are throttling this principal",
    100: "the topic was deleted, or is not known there yet",
    103: "the topic was created again",
}
_WORDS = _PASSING | {
    10: "a message is larger than the topic accepts; run `gateway kafka setup`",
    26: "kafka.session_seconds is outside the range that the brokers allow",
    29: _DENIED,
    30: _DENIED,
    31: _DENIED,
    47: _FENCED,
    50: "kafka.timeout_seconds is above the brokers' transaction.max.timeout.ms",
    53: _DENIED,
    90: _FENCED,
}


def reason(code: int) -> str:
    if code in _WORDS:
        return _WORDS[code]
    known = for_code(code)
    return f"{known.__name__ if known.errno == code else 'refused'} (Kafka error {code})"


def failure(code: int, subject: str, detail: str | None = None) -> LogError:
    """`detail` is the broker's own text, given with a request that an administrator makes."""
    if detail and code in (Code.TOPIC_DENIED, Code.CLUSTER_DENIED):
        detail = "this principal is not allowed; use an administrator's credentials"
    message = f"{subject}: {detail or reason(code)}"
    if code in (Code.CONCURRENT_TRANSACTIONS, Code.UNSTABLE_OFFSET):
        return Busy(message)
    return Transient(message) if code in _PASSING else Refused(message, code)


def check(code: int, subject: str, detail: str | None = None) -> None:
    if code:
        raise failure(code, subject, detail)
