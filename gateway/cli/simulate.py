"""gateway simulate"""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any, BinaryIO

import typer
from pydantic import ValidationError

from gateway.cli.options import (
    STANDARD_STREAM,
    ConfigOption,
    KafkaOption,
    command,
    configured,
    log_name,
    naming,
)
from gateway.config import Config
from gateway.errors import GatewayError, explain
from gateway.events import Side
from gateway.formats.times import Times
from gateway.log import Topics
from gateway.log.connect import open_log
from gateway.runtime.runner import run_until_stopped
from gateway.simulator import Simulation, Story, merge, write_pack
from gateway.simulator.live import play

app = command()
_USUAL = Simulation()


@app.command()
def simulate(
    seed: Annotated[int, typer.Option(help="The same seed gives the same cases.")] = _USUAL.seed,
    cases: Annotated[
        int | None, typer.Option(min=0, help="Default: 100; with --live, no end.")
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="Of the first call. Default: 2026-03-02 08:00; with --live, now."
        ),
    ] = None,
    cases_per_hour: Annotated[
        float, typer.Option(help="The mean over a day.")
    ] = _USUAL.cases_per_hour,
    rhythm: Annotated[bool, typer.Option(help="Busier by day than by night.")] = True,
    lapse_rate: Annotated[
        float, typer.Option(min=0, max=1, help="The share of cases that break a rule.")
    ] = _USUAL.lapse_rate,
    rule: Annotated[
        list[str] | None, typer.Option(help="Break only this rule. Repeat it for several.")
    ] = None,
    untidy: Annotated[
        float,
        typer.Option(min=0, max=1, help="The share with a call back, a diversion, a fire…"),
    ] = _USUAL.untidy,
    two_numbers: Annotated[
        float | None,
        typer.Option(
            min=0,
            max=1,
            help="The share that each service numbers for itself. "
            f"Default: {_USUAL.two_numbers}; with a partner's own_numbers, 1.",
        ),
    ] = None,
    prefix: Annotated[
        str | None, typer.Option(help="Of the case ids. Default: SIM; with --live, SIM-<time>.")
    ] = None,
    cta: Annotated[
        str | None, typer.Option(metavar="PARTNER", help="Default: the first one configured.")
    ] = None,
    crra: Annotated[
        str | None, typer.Option(metavar="PARTNER", help="Default: that of the CTA's territory.")
    ] = None,
    time_scale: Annotated[
        float, typer.Option(help="Multiply every delay within a case: at 0.01 an hour takes 36 s.")
    ] = 1,
    margin: Annotated[
        float, typer.Option(help="The share of a delay kept clear on both sides of its deadline.")
    ] = _USUAL.margin,
    pack: Annotated[
        Path | None,
        typer.Option("--write-pack", metavar="FILE", help="Write the pack for --time-scale."),
    ] = None,
    expected: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the alerts to expect, as JSON Lines."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output (-)."),
    ] = None,
    live: Annotated[
        bool, typer.Option("--live", help="Publish each event to the log when its time comes.")
    ] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Write fictional traffic from both sides as JSON Lines, or publish it live.

    Try: gateway simulate | gateway replay --alerts -

    The alerts to expect are those of fr-national, or with --time-scale those of --write-pack's
    pack. To the gateway these are real calls: never aim --live at a service in production.
    """
    if kafka and not live:
        raise GatewayError("--kafka needs --live; without it the events go to standard output")
    if output and live:
        raise GatewayError("give --output or --live, not both")
    settings = configured(config, kafka)
    partners = _partners(settings, cta, crra)
    if two_numbers is None:
        apart = any(settings.partners[partners[side]].own_numbers for side in Side)
        two_numbers = 1 if apart else _USUAL.two_numbers
    simulation = _simulation(
        start,
        **partners,
        seed=seed,
        cases=cases if live or cases is not None else _USUAL.cases,
        cases_per_hour=cases_per_hour,
        rhythm=rhythm,
        lapse_rate=lapse_rate,
        untidy=untidy,
        two_numbers=two_numbers,
        rules=rule or _USUAL.rules,
        # A second live run must not reuse the ids of the first, which the gateway remembers.
        prefix=prefix or (time.strftime("SIM-%m%d-%H%M%S") if live else _USUAL.prefix),
        time_scale=time_scale,
        margin=margin,
    )
    if pack:
        with naming(pack):
            write_pack(pack, time_scale)
    with ExitStack() as stack:
        alerts = None
        if expected:
            with naming(expected):
                alerts = stack.enter_context(expected.open("wb", buffering=0))
        if live:
            run_until_stopped(_publish(simulation, settings, alerts, from_now=start is None))
            return
        events = merge(_noting(simulation.stories(), alerts))
        lines = (event.to_json_bytes() + b"\n" for event in events)
        if output is None or output == STANDARD_STREAM:
            sys.stdout.buffer.writelines(lines)
            sys.stdout.buffer.flush()
        else:
            with naming(output), output.open("wb") as file:
                file.writelines(lines)


def _partners(config: Config, cta: str | None, crra: str | None) -> dict[str, Any]:
    chosen: dict[str, Any] = {}
    territory = config.partner(named).territory if (named := cta or crra) else None
    for side, name in ((Side.CTA, cta), (Side.CRRA, crra)):
        fitting = [
            partner
            for partner in ([config.partner(name)] if name else config.partners.values())
            if partner.side is side and territory in (None, partner.territory)
        ]
        if not fitting:
            where = f" in the territory {territory}" if territory else ""
            raise GatewayError(f"--{side}: needs a configured partner of that side{where}")
        chosen[side.value], territory = fitting[0].id, fitting[0].territory
    return chosen | {"zone": config.territories[str(territory)].timezone}


def _simulation(start: str | None, **settings: Any) -> Simulation:
    try:
        if start:
            settings["start"] = Times("dmy").read(start, settings["zone"])
    except ValueError:
        raise GatewayError("--start: write a day and a time, such as 2026-03-02T08:00") from None
    try:
        return Simulation(**settings)
    except ValidationError as error:
        raise GatewayError(explain(error)) from None


def _noting(stories: Iterable[Story], file: BinaryIO | None) -> Iterator[Story]:
    for story in stories:
        if file and story.alerts:
            with naming(file.name):
                file.write("".join(f"{alert.to_json()}\n" for alert in story.alerts).encode())
        yield story


async def _publish(
    simulation: Simulation, config: Config, alerts: BinaryIO | None, *, from_now: bool
) -> None:
    topics = Topics(config.topic_prefix)
    async with open_log(config) as log:
        # Connect first, so that the time it takes does not eat into the first case's margin.
        await log.end_offsets([topics.input(simulation.cta), topics.input(simulation.crra)])
        if from_now:
            simulation = simulation.model_copy(update={"start": datetime.now(UTC)})
        print(f"Publishing to {log_name(config)}. Ctrl-C stops.", file=sys.stderr)
        count = await play(merge(_noting(simulation.stories(), alerts)), log, topics)
    print(f"Events published: {count}.", file=sys.stderr)
