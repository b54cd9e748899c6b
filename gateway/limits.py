"""The stated limits on input. Each is well above real use; past it the refusal is immediate."""

MESSAGE_BYTES = 256 * 1024
RELAYED_BYTES = 900_000
"""A whole Hub message grows when it is quoted in an event. Kafka's default limit is 1 MiB."""
NESTING = 32
NAME_LENGTH = 200
TEXT_LENGTH = 20_000
ITEMS = 1_000
WAIT_SECONDS = 604_800
"""The longest `arrive_within`: a week."""
SHELVE_SECONDS = 1_800
NUMBERS_PER_CASE = 128
"""Linked into one case. A motorway pile-up has some fifty callers."""
EVENTS_PER_CASE = 20_000
CALL_EVENTS_PER_CASE = 1_000
"""Calls and their updates, transfers, decisions on the call and cancellations."""
EVENTS_PER_SUBJECT = 200
"""Statuses of one unit; events about one victim."""
