"""gateway demo"""

import asyncio
import signal
import socket
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.narration import Narrator
from gateway.cli.options import command
from gateway.cli.serve import RoleName, load_roles
from gateway.config import Config
from gateway.config.kafka import Kafka
from gateway.config.service import Monitoring
from gateway.config.sites import DEFAULT_TERRITORY, Territory
from gateway.config.web import Web
from gateway.events import Event
from gateway.log.broker import LocalKafka, jars
from gateway.log.tasks import together
from gateway.roles.web.access import board_link
from gateway.runtime.context import Context
from gateway.runtime.logging import configure_logging
from gateway.runtime.runner import run_until_stopped, running
from gateway.simulator.fiction import HOSPITALS
from gateway.simulator.scenes import SCENES
from gateway.simulator.show import Show

app = command()


@app.command()
def demo(
    kafka: Annotated[
        bool,
        typer.Option("--kafka", help="Start a local Kafka and run on it. Needs Java and Maven."),
    ] = False,
    duration: Annotated[
        int | None,
        typer.Option(metavar="SECONDS", min=1, help="Stop after this long. Default: at Ctrl-C."),
    ] = None,
    pace: Annotated[
        float,
        typer.Option(metavar="SECONDS", min=0, max=2, help="The pause between a scene's lines."),
    ] = 0.5,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="The board's. Default: 8080, or any if that is taken."),
    ] = None,
) -> None:
    """Run the whole gateway on fictional calls, and tell four of them step by step.

    It reads no configuration and keeps nothing: its data is in a temporary folder.
    """
    configure_logging("error")
    narrator = Narrator(Territory().timezone, "%H:%M:%S")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="gateway-demo-"))
        bootstrap = stack.enter_context(_broker()).bootstrap if kafka else None
        config = Config(
            data_dir=Path(folder),
            kafka=Kafka(bootstrap=bootstrap),
            monitoring=Monitoring(port=_usual_or_any(Monitoring())),
            web=Web(port=_usual_or_any(Web()) if port is None else port),
            territories={DEFAULT_TERRITORY: Territory.model_validate({"hospitals": HOSPITALS})},
        )
        run_until_stopped(_run(config, narrator, duration, pace))
    _say(narrator, "\nThe demo has stopped, and its data is deleted.")


def _broker() -> LocalKafka:
    if not jars.missing_tool():
        print("Starting Kafka…" if jars.cached() else "Fetching Kafka (once)…", flush=True)
    return LocalKafka()


def _usual_or_any(server: Monitoring | Web) -> int:
    try:
        socket.create_server((server.host, server.port)).close()
    except OSError:
        return 0
    return server.port


def _say(narrator: Narrator, words: str, style: str = "") -> None:
    narrator.console.print(words, style=style, markup=False, emoji=False)


async def _run(config: Config, narrator: Narrator, duration: int | None, pace: float) -> None:
    def tell(event: Event) -> None:
        narrator.tell(event)
        sys.stdout.flush()

    roles = load_roles([RoleName.INGEST, RoleName.RULES, RoleName.WEB])
    async with (
        running(config, roles) as context,
        context.log.read([context.topics.journal]) as journal,
    ):
        addresses = await _addresses(context)
        show = Show(context.log, context.topics, journal, tell, pace)
        with suppress(TimeoutError):
            async with asyncio.timeout(duration):
                await together(show.play(), _present(show, narrator, addresses))


async def _present(show: Show, narrator: Narrator, addresses: str) -> None:
    _say(narrator, "The gateway is running on fictional calls. Ctrl-C stops it.", "bold")
    _say(narrator, addresses)
    _say(
        narrator,
        "\ncta is the fire service's call centre (18/112), and crra the SAMU's (15)."
        "\nThe deadlines are fr-national's own, so each scene begins in the past (Paris time).",
    )
    await show.begun()
    for number, scene in enumerate(SCENES, 1):
        _say(narrator, f"\n{number}/{len(SCENES)}  {scene.title}", "bold")
        await show.scene(scene, f"DEMO-{number}")
    _say(narrator, "\nCalls keep coming: see the board. Only alerts are told here.", "bold")
    _say(narrator, "The cases named VOUS-… wait for your answer there.")
    _say(narrator, addresses + "\n")
    await show.alerts()


async def _addresses(context: Context) -> str:
    config = context.config
    lines = {
        "Board, CTA": await board_link(context, "cta", "operator", "Opérateur démo"),
        "Board, CRRA": await board_link(context, "crra", "regulator", "Régulateur démo"),
        "Auditor": await board_link(context, "crra", "auditor", "Auditeur démo"),
        "Metrics": f"{context.addresses['monitoring']}/metrics",
        "Log": f"Kafka on {config.kafka.bootstrap}"
        if config.kafka.bootstrap
        else f"embedded, in {config.data_dir}",
    }
    return "\n".join(f"  {name:<12} {value}" for name, value in lines.items())
