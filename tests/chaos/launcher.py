"""Runs the real `gateway` command with traps around it, so that the product needs no fault hooks.

    launcher.py NAME TRAPS ARGUMENT...

A trap is a file in the folder TRAPS, named after a step, that holds what to do there. The first
worker to reach that step renames it to `sprung by NAME`, and obeys.
"""

import ctypes
import os
import signal
import sys
from dataclasses import replace
from pathlib import Path

from gateway import cli
from gateway.engine.rules import RULES
from gateway.log import LogError, Message
from gateway.log.embedded.store import Store
from gateway.log.kafka.client import Client
from gateway.log.kafka.security import Security
from gateway.log.kafka.transactions import Transactions

KAFKA_STEPS = (
    "ingest before Produce",
    "ingest after Produce",
    "ingest after OffsetCommit",
    "rules before AddPartitionsToTxn",
    "rules after AddPartitionsToTxn",
    "rules after Produce",
    "rules after AddOffsetsToTxn",
    "rules after TxnOffsetCommit",
    "rules before EndTxn",
    "rules after EndTxn",
)
TAKEOVER_STEPS = ("rules before InitProducerId", "rules after InitProducerId")
EMBEDDED_STEPS = tuple(
    f"{role} {when} commit"
    for role in ("ingest", "rules")
    for when in ("before", "during", "after")
)
REFUSED_SEND = "refused send"
BROKEN_RULE = "departure_missing"
BROKEN_CASES = "THROW"
"""The rule throws in the cases whose id starts so, in every worker."""

_PR_SET_PDEATHSIG = 1


class Traps:
    def __init__(self, name, folder):
        self._folder = folder
        self._sprung = folder / f"sprung by {name}"

    def taken(self, step):
        try:
            (self._folder / step).rename(self._sprung)
        except FileNotFoundError:
            return False
        return True

    def reach(self, step):
        if self.taken(step):
            os.kill(os.getpid(), signal.Signals[self._sprung.read_text()])


def trap_kafka(traps, name):
    create, send, commit = Security.__init__, Client.send, Transactions.commit

    def named(self, config):
        create(self, config)
        self.client_id = name  # so that the proxy knows whose

    async def trapped_send(self, address, request, **options):
        kind = type(request).__name__.removesuffix("Request")
        role = "rules" if getattr(request, "_transactional_id", None) else "ingest"
        traps.reach(f"{role} before {kind}")
        response = await send(self, address, request, **options)
        traps.reach(f"{role} after {kind}")
        return response

    async def spoiled_commit(self, messages, offsets):
        state = [message for message in messages if message.topic.endswith(".state")]
        if not (state and traps.taken(REFUSED_SEND)):
            return await commit(self, messages, offsets)
        # A compacted topic refuses a batch that lacks a key; the other topics accept theirs.
        keyless = Message(state[0].topic, None, b"", partition=state[0].partition)
        try:
            return await commit(self, [*messages, keyless], offsets)
        except LogError as error:
            print(f"{REFUSED_SEND}: {error}", file=sys.stderr, flush=True)
            raise

    Security.__init__, Client.send, Transactions.commit = named, trapped_send, spoiled_commit


def trap_embedded(traps):
    commit, insert = Store.commit, Store._insert

    def trapped_commit(self, owner, messages, position):
        role = owner.group.rpartition(".")[2]

        def trapped_insert(messages):
            ends = insert(self, messages)
            traps.reach(f"{role} during commit")
            return ends

        self._insert = trapped_insert
        traps.reach(f"{role} before commit")
        ends = commit(self, owner, messages, position)
        traps.reach(f"{role} after commit")
        return ends

    Store.commit = trapped_commit


def break_rule():
    rule = RULES[BROKEN_RULE]

    def check(case, *arguments):
        if case.first and case.first.event.case_id.startswith(BROKEN_CASES):
            raise ZeroDivisionError
        return rule.check(case, *arguments)

    RULES[BROKEN_RULE] = replace(rule, check=check)


def main():
    # However the harness ends, so does this process, even while it is frozen.
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    name, folder = sys.argv.pop(1), Path(sys.argv.pop(1))
    traps = Traps(name, folder)
    trap_kafka(traps, name)
    trap_embedded(traps)
    break_rule()
    cli.main()


if __name__ == "__main__":
    main()
