"""The faults. Each returns only once it is seen to have happened, and fails if it is not.

One that another fault has forestalled returns False, and is not counted.
"""

from tests.chaos.faults.brokers import (
    compact,
    lose_input_tail,
    lose_leader,
    lose_offsets,
    restart_broker,
)
from tests.chaos.faults.network import cut, delay, deliver_late, lose_answer, quiet_spell, slow_link
from tests.chaos.faults.partners import POISONS, poison, stuck_transaction, throw, wrong_clock
from tests.chaos.faults.processes import (
    fill_disk,
    freeze_at,
    ingest_down,
    join,
    kill,
    kill_at,
    leave,
    outage,
    refuse_send,
    reload,
    rules_down,
    second_process,
    upgrade,
)
from tests.chaos.faults.web import lose_web_replica

__all__ = [
    "POISONS",
    "compact",
    "cut",
    "delay",
    "deliver_late",
    "fill_disk",
    "freeze_at",
    "ingest_down",
    "join",
    "kill",
    "kill_at",
    "leave",
    "lose_answer",
    "lose_input_tail",
    "lose_leader",
    "lose_offsets",
    "lose_web_replica",
    "outage",
    "poison",
    "quiet_spell",
    "refuse_send",
    "reload",
    "restart_broker",
    "rules_down",
    "second_process",
    "slow_link",
    "stuck_transaction",
    "throw",
    "upgrade",
    "wrong_clock",
]
