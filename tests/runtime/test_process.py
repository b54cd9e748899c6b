"""`gateway serve` as a process: signals, probes and logs."""

import errno
import json
import signal
import socket

import pytest
from filelock import Timeout

from gateway import storage
from gateway.log.records import JournalEntry
from gateway.runtime.runner import running
from tests.support.command import gateway
from tests.support.site import Site, live
from tests.support.stories import ARREST, of_type
from tests.support.waiting import PATIENCE, until, wait_until


async def test_sigkill_between_a_call_and_its_deadline(tmp_path, bootstrap):
    """The alert is raised once, and no delivery is lost or doubled."""
    site = Site(tmp_path, bootstrap, "timers.grace_seconds = 0")
    statuses = [live("unit.status", unit=f"V{n}", status="03") for n in range(600)]
    async with site.connected():
        with site.serving("ingest"):
            with site.serving("rules") as first:
                await until(lambda: first.metric("gateway_partitions_owned"))
                # It cannot fall due while this process lives: the verdict comes with the last send.
                await site.send(live("call.received", ago=50, place="home"), *statuses[:200])
                await site.send(live("transfer.started", mode="information"))
                await site.expect("crra", "transfer.started")
                await site.send(live("call.updated", ago=50, **ARREST))
                await site.expect("cta", "departure.requested")
                await site.send(*statuses[200:400])
                assert first.stop(signal.SIGKILL) == -signal.SIGKILL
            assert await site.received() == []
            await site.send(*statuses[400:])

            with site.serving("rules") as second:
                await site.expect(None, "alert.raised")
                assert second.stop(signal.SIGKILL) == -signal.SIGKILL
            with site.serving("rules"):
                await site.send(live("case.closed"))
                await site.expect("crra", "case.closed")

        assert [alert.rule for alert in await site.received()] == ["departure_missing"]
        delivered = await site.received("crra")
        assert [e.id for e in of_type(delivered, "unit.status")] == [s["id"] for s in statuses]
        assert len(of_type(await site.received("cta"), "departure.requested")) == 1
        journal = [
            JournalEntry.from_record(r).event for r in await site.records(site.topics.journal)
        ]
        assert len({event.id for event in journal}) == len(journal)


async def test_probes_metrics_clean_stop_and_no_personal_data(tmp_path, bootstrap):
    secrets = ["Dupont-Exemple", "0639980042", "rue Imaginaire", "crise convulsive", "hémophile"]
    name, phone, address, clinical, more = secrets
    site = Site(tmp_path, bootstrap, 'timers.grace_seconds = 0\nmonitoring.log_level = "debug"')
    async with site.connected():
        with site.serving() as served:
            await until(lambda: served.get("/readyz").status_code == 200)
            assert served.get("/healthz").json() == {"ok": True, "problems": {}}
            call = live("call.received", ago=500, case_id=name, id=phone, location=address)
            call |= {"caller": {"name": name, "phone": phone}, "note": clinical, more: True}
            await site.send(
                call,
                call | {"age": 3},
                live(
                    "bilan.sent", ago=1000, unit=name, victim=name, note=more, findings={more: True}
                ),
                live("bilan.sent", age=clinical, findings={more: more}),
                live(name, source="cta"),
                live("call.updated", ago=-4000, note=clinical),
                f'{{"note": "{clinical}'.encode(),
                f"<message>{name}".encode(),
                partner="cta",
            )
            await site.expect("cta", "event.rejected", 5)
            await site.expect(None, "alert.raised", 3)
            await until(lambda: served.metric("gateway_alerts_raised_total") >= 3)
            assert served.metric("gateway_events_total", partner="cta") == 3
            assert served.metric("gateway_rejected_total", partner="cta") == 5
            assert served.metric("gateway_future_events_total", partner="cta") == 1
            metrics = served.get("/metrics").text
            assert served.stop() == 0
    assert served.logs()[-1]["event"] == "gateway stopped"
    public = (metrics + json.dumps(served.logs(), ensure_ascii=False)).casefold()
    assert [secret for secret in secrets if secret.casefold() in public] == []


def test_an_unreachable_broker_gives_a_plain_message_and_is_tried_again(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        with Site(tmp_path, address).serving() as served:
            assert address in served.logged("trying again")["cause"]
            wait_until(lambda: sum("trying again" in line["event"] for line in served.logs()) > 1)
            assert served.get("/healthz").status_code == 200
            assert served.get("/readyz").status_code == 503
            assert served.stop(signal.SIGINT) == 0


def test_a_port_in_use_is_one_plain_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        (tmp_path / "gateway.toml").write_text(f"monitoring.port = {taken.getsockname()[1]}")
        done = gateway("serve", cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr.startswith("gateway: cannot serve metrics on 127.0.0.1:")


@pytest.mark.parametrize("data_dir", ["gateway.toml", "gateway.toml/data", "loop/data", "taken"])
def test_a_data_dir_that_cannot_be_written_is_one_plain_message(tmp_path, data_dir):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "taken" / "log.sqlite").mkdir(parents=True)
    Site(tmp_path, settings=f'data_dir = "{data_dir}"')
    done = gateway("serve", cwd=tmp_path, timeout=PATIENCE)
    assert done.returncode == 2
    message = done.stderr.splitlines()[-1]
    assert message.startswith(f"gateway: {data_dir}")
    assert "data_dir must be a folder that this user can write to" in message


@pytest.mark.parametrize("passing", [OSError(errno.ENOSPC, "No space left"), Timeout("lock")])
async def test_a_full_disk_or_a_busy_file_is_tried_again(tmp_path, monkeypatch, passing):
    lock_beside, failures = storage.lock_beside, [passing] * 2

    def failing(*arguments):
        if failures:
            raise failures.pop()
        return lock_beside(*arguments)

    monkeypatch.setattr(storage, "lock_beside", failing)
    async with running(Site(tmp_path).config, []):
        assert not failures
