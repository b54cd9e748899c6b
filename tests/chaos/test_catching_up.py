"""A worker with a backlog still attends to the rest of its process."""

import asyncio
import time

import pytest

from gateway.cases.open_cases import OpenCases
from gateway.formats.codec import Codec
from gateway.roles import ingest
from gateway.roles.rules import role as rules
from gateway.runtime.runner import running
from tests.support.site import Site, live


@pytest.mark.parametrize(("owner", "work"), [(Codec, "read"), (OpenCases, "receive")])
async def test_catching_up_leaves_time_for_heartbeats(tmp_path, monkeypatch, owner, work):
    """Else the worker is dropped from its group mid-batch, and so is each one after it."""
    beats, seen, original = 0, [], getattr(owner, work)

    async def heart(_context):
        nonlocal beats
        while True:
            beats += 1
            await asyncio.sleep(0.001)

    def slowly(*arguments, **options):
        seen.append(beats)
        time.sleep(0.02)
        return original(*arguments, **options)

    monkeypatch.setattr(owner, work, slowly)
    site = Site(tmp_path)
    async with site.connected():
        await site.send(*(live("unit.status", unit=f"V{n}", status="03") for n in range(10)))
        async with running(site.config, [ingest.run, rules.run, heart]):
            await site.expect("crra", "unit.status", 10)
    assert seen[0] < seen[9]
