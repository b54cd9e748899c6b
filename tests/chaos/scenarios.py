"""Which faults strike which set-up. The seed decides their order, their victims and the traffic."""

from tests.chaos import faults as f
from tests.chaos.launcher import EMBEDDED_STEPS, KAFKA_STEPS, TAKEOVER_STEPS
from tests.chaos.proxy import REQUESTS
from tests.chaos.stage import Scenario
from tests.chaos.workers import BOTH

WEB = ("web",)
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
            *[f.kill(), f.join(), f.leave(), f.reload()] * 2,
            *[f.refuse_send()] * 16,
        ]
    ),
    "input": Scenario([*BAD_INPUT * 3, *[f.refuse_send()] * 4, f.reload(), f.kill()]),
    "storm": Scenario(
        [
            *map(f.kill_at, ("rules after Produce", "rules before EndTxn", "ingest after Produce")),
            *[f.kill(), f.kill(), f.leave(), f.freeze_at("rules after TxnOffsetCommit")] * 3,
        ],
        meanwhile=[f.cut(), *map(f.lose_answer, REQUESTS), *map(f.deliver_late, REQUESTS)],
        proxied=True,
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
        settings={"kafka.session_seconds": 2, "retention.case_hours": 30 / 3600},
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
    "transaction": Scenario([f.stuck_transaction(35)], cases_per_second=4, settings={}),
    "slow-link": Scenario(
        [f.slow_link(1), f.slow_link(2)],
        proxied=True,
        settings={"timers.stall_seconds": 300},
        cases_per_second=0.2,
    ),
    "firewall": Scenario([f.quiet_spell(8)] * 2, proxied=True, settings={}, cases_per_second=0),
    "resets": Scenario(
        [*map(f.lose_input_tail, ("short", "regrown")), *map(f.lose_offsets, ("ingest", "rules"))],
        cases_per_second=8,
    ),
    "web": Scenario([f.lose_web_replica()] * 2, workers=(BOTH, WEB, WEB), cases_per_second=4),
    "upgrade": Scenario([f.upgrade(), f.kill(), f.kill()], released=True),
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
    "upgrade-embedded": Scenario([f.upgrade(), f.kill()], brokers=0, released=True),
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
