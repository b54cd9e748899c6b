"""Which faults strike which set-up. The seed decides their order, their victims and the traffic."""

from tests.chaos import faults as f
from tests.chaos.launcher import EMBEDDED_STEPS, KAFKA_STEPS, TAKEOVER_STEPS
from tests.chaos.proxy import REQUESTS
from tests.chaos.stage import Scenario

APART = (("ingest",), ("rules",), ("rules",))
BAD_INPUT = [
    *map(f.poison, f.POISONS),
    *map(f.wrong_clock, (86_400, 300, -300, -86_400)),
    *[f.throw()] * 2,
]

SCENARIOS = {
    "workers": Scenario(
        [
            *map(f.kill_at, KAFKA_STEPS + TAKEOVER_STEPS),
            *map(f.freeze_at, KAFKA_STEPS + TAKEOVER_STEPS),
            *[f.kill(), f.join(), f.leave()] * 2,
            *[f.refuse_send()] * 16,
            *BAD_INPUT,
        ]
    ),
    "outages": Scenario(
        [
            f.outage("killed"),
            f.outage("frozen"),
            f.ingest_down(),
            f.rules_down(),
            f.restart_broker(),
        ],
        workers=APART,
    ),
    "stall": Scenario(
        [f.ingest_down()],
        workers=APART,
        cases_per_second=4,
        time_scale=1 / 200,
        settings={"kafka.session_seconds": 2, "timers.stall_seconds": 3},
    ),
    "compaction": Scenario(
        [*[f.compact()] * 3, f.kill_at("rules before EndTxn"), *[f.refuse_send()] * 3],
        settings={"kafka.session_seconds": 2, "retention.case_hours": 9 / 3600},
        time_scale=1 / 400,
    ),
    "takeover": Scenario(
        [f.kill(), *map(f.kill_at, ("rules before EndTxn", "ingest after Produce")), f.kill()],
        settings={},
        timed=True,
    ),
    "network": Scenario(
        [
            *[f.cut()] * 20,
            *map(f.delay, (0.02, 0.05, 0.1, 0.2, 0.5, 3, 6)),
            *[*map(f.lose_answer, REQUESTS)] * 6,
            *[*map(f.deliver_late, REQUESTS)] * 6,
        ],
        proxied=True,
    ),
    "cluster": Scenario(
        [
            f.lose_leader("state", "killed"),
            f.lose_leader("transactions", "killed"),
            f.lose_leader("in.cta", "frozen"),
        ],
        brokers=3,
        settings={},
        cases_per_second=12,
    ),
    "embedded": Scenario(
        [
            *[*map(f.kill_at, EMBEDDED_STEPS)] * 2,
            *[f.kill()] * 6,
            *[f.fill_disk(), f.second_process()] * 3,
            f.outage("killed"),
            *BAD_INPUT,
        ],
        brokers=0,
    ),
}
