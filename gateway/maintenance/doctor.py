"""The checks of `gateway doctor`.

They reach the configured brokers and no other host. Their one write is an empty record on Kafka's
status topic, as a broker tells its time in no other way.
"""

import asyncio
import ctypes
import os
import shutil
import sys
import time
import uuid
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from gateway.config import Config
from gateway.engine.evidence import rules_off
from gateway.errors import GatewayError
from gateway.events import Side
from gateway.formats.codec import Codec
from gateway.log import Log, Message, Record, Topics
from gateway.log.connect import open_log
from gateway.log.embedded.log import FILE
from gateway.log.kafka import inspect_cluster
from gateway.maintenance import partners
from gateway.packs.territories import load_policies
from gateway.roles.hub import settings as hub
from gateway.roles.push import role as push
from gateway.roles.web import access
from gateway.roles.web import role as web
from gateway.runtime.backlog import overdue_now

_DRIFT_SECONDS = 1
_LOW_DISK = 2**30
_TIMEX_BYTES = 512
_TIME_ERROR = 5
_SET_CLOCK = "synchronise it with NTP"


class Status(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "FAILED"
    SKIPPED = "skipped"


class Result(NamedTuple):
    status: Status
    check: str
    detail: str


async def examine(config: Config, source: str) -> AsyncIterator[Result]:
    """Each result as soon as it is known. `source` says where the configuration came from."""
    configuration = await asyncio.to_thread(_configuration, config, source)
    for result in (*configuration, *_packs(config), _storage(config)):
        yield result
    async for result in _kafka(config) if config.kafka.bootstrap else _embedded(config):
        yield result


def _configuration(config: Config, source: str) -> list[Result]:
    """What loads, yet would stop a role or quietly switch a rule off."""
    problems: list[tuple[Status, str]] = []
    checks: list[Callable[[Config], list[str] | None]] = [_check_web, _check_codec]
    for check in checks + [hub.check] * bool(config.hub.url) + [push.check] * bool(config.webhooks):
        try:
            problems += ((Status.WARNING, doubt) for doubt in check(config) or ())
        except GatewayError as error:
            problems.append((Status.FAILED, str(error)))
    problems += ((Status.WARNING, doubt) for doubt in _doubts(config))
    fine = f"{source}; partners: {', '.join(config.partners)}"
    return [Result(status, "configuration", why) for status, why in problems or [(Status.OK, fine)]]


def _check_web(config: Config) -> None:
    web.check(config)
    if not (config.web.is_loopback or config.web.oidc or _has_token(config)):
        raise GatewayError(
            f"web.host is {config.web.host!r}, and no valid token exists here; run"
            " `gateway token create PARTNER`"
        )


def _has_token(config: Config) -> bool:
    if not os.path.lexists(config.data_file(access.FILE)):
        return False
    with access.opened(config) as db:
        return any(token.state == "valid" for token in access.tokens(db))


def _check_codec(config: Config) -> None:
    codec = Codec(config)  # reads the partners' mappings
    # With a registry this would register the schemas.
    if config.registry.url is None:
        asyncio.run(codec.start())


def _doubts(config: Config) -> Iterator[str]:
    if not (config.web.is_loopback or config.web.cert_file):
        yield "the API and the board have no TLS; set web.cert_file, unless a proxy provides it"
    sides = {(partner.territory, partner.side) for partner in config.partners.values()}
    for territory in config.territories:
        for side in Side:
            if (territory, side) not in sides:
                yield (
                    f"territories.{territory} has no {side} partner, so the rules that need one"
                    " are off; add it under [partners]"
                )


def _packs(config: Config) -> Iterator[Result]:
    try:
        policies = load_policies(config)
    except GatewayError as error:
        yield Result(Status.FAILED, "packs", str(error))
        return
    for name, policy in policies.items():
        pack, off = policy.pack, [one.rule for one in rules_off(policy) if not one.partly]
        detail = f"{name}: {pack.name} {pack.version}, {len(pack.rules) - len(off)} rules"
        yield Result(Status.OK, "packs", f"{detail}; off: {', '.join(off)}" if off else detail)


def _storage(config: Config) -> Result:
    folder = config.path(config.data_dir).absolute()
    # Not Path.exists, which raises inside a folder that we may not enter.
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK | os.X_OK)):  # noqa: PTH112
        problem = f"{nearest} is not a folder that this user can write to; change it or data_dir"
        return Result(Status.FAILED, "storage", problem)
    free = shutil.disk_usage(nearest).free
    detail = f"{folder}, {free / 2**30:.1f} GiB free"
    if free < _LOW_DISK:
        return Result(Status.WARNING, "storage", f"{detail}; make room, or shorten [retention]")
    return Result(Status.OK, "storage", detail)


async def _kafka(config: Config) -> AsyncIterator[Result]:
    try:
        findings = await inspect_cluster(config)
    except GatewayError as error:
        yield Result(Status.FAILED, "broker", f"{error}; check that it runs, and [kafka]")
        yield Result(Status.SKIPPED, "topics", "needs the broker")
        yield Result(Status.SKIPPED, "clock", "needs the broker")
        return
    security = "over TLS" if config.kafka.encrypted else "without TLS"
    yield Result(Status.OK, "broker", f"Kafka answers at {config.kafka.bootstrap}, {security}")
    for finding in findings:
        status = Status.FAILED if finding.severity == "error" else Status.WARNING
        yield Result(status, "topics", str(finding))
    if not findings:
        yield Result(Status.OK, "topics", f"{config.topic_prefix}.* are all there and set right")
    # With another timestamp type, the probe would come back with our own time.
    if any(f.severity == "error" or "timestamp.type" in f.problem for f in findings):
        yield Result(Status.SKIPPED, "clock", "needs the topics to be set right")
        return
    try:
        async with open_log(config) as log:
            yield await _broker_clock(config, log)
            for result in await _traffic(config, log, await partners.journal_tail(config, log)):
                yield result
    except GatewayError as error:
        yield Result(Status.FAILED, "clock", f"cannot write and read back a record: {error}")


async def _broker_clock(config: Config, log: Log) -> Result:
    """The broker stamps the probe between two readings of our own clock."""
    topic, key = Topics(config.topic_prefix).status, f"doctor-{uuid.uuid4().hex}".encode()
    start = await log.end_offsets([topic])
    before = time.time()
    await log.append([Message(topic, key, None)])
    after = time.time()
    # A worker's open transaction hides what follows it, at most until it times out.
    deadline = time.monotonic() + 2 * config.kafka.timeout_seconds
    async with log.read([topic], start) as reader:
        while time.monotonic() < deadline:
            for record in await reader.poll(1):
                if record.key == key:
                    # Only the part of the gap that the round trip cannot explain.
                    return _drift(config, min(max(record.appended, before), after), record)
    raise GatewayError(f"{topic} is held up by a transaction that stays open")


def _drift(config: Config, ours: float, probe: Record) -> Result:
    ahead = ours - probe.appended
    if abs(ahead) < _DRIFT_SECONDS:
        return Result(Status.OK, "clock", f"within {_DRIFT_SECONDS} s of the broker's")
    gap = f"{abs(ahead):.0f} s {'ahead of' if ahead > 0 else 'behind'} the broker's"
    # Past the grace, an answer that came in time can be taken for a late one.
    status = Status.FAILED if abs(ahead) > config.timers.grace_seconds else Status.WARNING
    return Result(status, "clock", f"this machine's is {gap}; {_SET_CLOCK}, and the brokers' too")


async def _embedded(config: Config) -> AsyncIterator[Result]:
    path, tail, traffic = config.data_file(FILE), [], []
    try:
        # Opening it would create it.
        if there := await asyncio.to_thread(os.path.lexists, path):
            async with open_log(config) as log:
                tail = await partners.journal_tail(config, log)
                traffic = await _traffic(config, log, tail)
    except GatewayError as error:
        yield Result(Status.FAILED, "broker", f"the embedded log cannot be read: {error}")
        yield Result(Status.SKIPPED, "topics", "needs the log")
    else:
        state = "opens" if there else "will be created at the first start"
        yield Result(Status.OK, "broker", f"none configured; the embedded log {path} {state}")
        yield Result(Status.OK, "topics", "the embedded log needs no set-up")
    yield _own_clock(tail)
    for result in traffic:
        yield result


def _own_clock(tail: list[Record]) -> Result:
    if tail and (behind := max(record.appended for record in tail) - time.time()) > _DRIFT_SECONDS:
        problem = f"this machine's is {behind:.0f} s behind the log's last record; {_SET_CLOCK}"
        return Result(Status.FAILED, "clock", problem)
    state = _kernel_clock_state()
    if state < 0:
        return Result(Status.SKIPPED, "clock", "the system does not say if NTP runs; see to it")
    if state == _TIME_ERROR:
        problem = f"not synchronised, and deadlines count from partners' times; {_SET_CLOCK}"
        return Result(Status.WARNING, "clock", problem)
    return Result(Status.OK, "clock", "synchronised, says the kernel")


def _kernel_clock_state() -> int:
    """Negative if unknown. Given only zeros, adjtimex changes nothing."""
    if sys.platform != "linux":
        return -1
    return int(ctypes.CDLL(None).adjtimex(ctypes.create_string_buffer(_TIMEX_BYTES)))


async def _traffic(config: Config, log: Log, tail: list[Record]) -> list[Result]:
    results = [Result(Status.FAILED, "input", str(wait)) for wait in await overdue_now(config, log)]
    entries = partners.entries(tail)
    results += (
        Result(Status.WARNING, "clock", one) for one in partners.clocks_ahead(config, entries)
    )
    with suppress(GatewayError):  # `packs` has said why
        claims = partners.unkept_claims(config, load_policies(config), entries)
        results += (Result(Status.WARNING, "partners", one) for one in claims)
    return results
