"""`gateway kafka start` and `gateway kafka setup`."""

import asyncio
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import ConfigOption, command, configured
from gateway.config import Config
from gateway.config.kafka import Kafka
from gateway.log.broker import LocalKafka, jars
from gateway.log.kafka import Finding, acls, admin
from gateway.log.kafka.cluster import Cluster
from gateway.log.kafka.findings import findings
from gateway.text import printable

app = command(
    help="Start a local broker, or set up topics and ACLs on a cluster.", no_args_is_help=True
)


@app.command()
def start(
    config: ConfigOption = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="On 127.0.0.1. 0: any free port.")
    ] = 0,
    data: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Keep the topics here. Default: delete them on exit."),
    ] = None,
) -> None:
    """Run Apache Kafka on this machine with the gateway's topics, until Ctrl-C.

    For trials, not production. Needs Java 17, and Maven the first time.

    Prints its address on standard output once it is ready.
    """
    settings = configured(config)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if not jars.missing_tool():
        _tell("Starting Kafka…" if jars.cached() else "Fetching Kafka with Maven (45 MB, once)…")
    with suppress(KeyboardInterrupt), LocalKafka(data, ports=[port] if port else None) as broker:
        local = Kafka(bootstrap=broker.bootstrap, partitions=settings.kafka.partitions)
        asyncio.run(_topics(settings.model_copy(update={"kafka": local})))
        print(broker.bootstrap, flush=True)
        _tell(f"Ready. In another terminal: gateway serve --kafka {broker.bootstrap}")
        _tell("Ctrl-C stops it" + ("." if data else " and deletes its topics."))
        while broker.nodes[0].running:
            time.sleep(0.5)
        raise broker.nodes[0].failure("stopped")


@app.command()
def setup(
    config: ConfigOption = None,
    kafka: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Bootstrap servers. Default: the configuration's."),
    ] = None,
    create_acls: Annotated[
        bool,
        typer.Option("--create-acls", help="Also grant the gateway and each partner their rights."),
    ] = False,
    print_acls: Annotated[
        bool,
        typer.Option("--print-acls", help="Only print those rights, as kafka-acls.sh commands."),
    ] = False,
) -> None:
    """Create the topics, update their retention and settings, and warn of what is unsafe.

    Run it as an administrator of the cluster, and again after changing partners or retention.

    Exit status 1 if the service could not run on this cluster.
    """
    if create_acls and print_acls:
        raise typer.BadParameter("choose --create-acls or --print-acls")
    settings = configured(config, kafka)
    if print_acls:
        _print_acls(settings)
        return
    found = asyncio.run(_set_up(settings, acls.grants(settings) if create_acls else []))
    for finding in found:
        _tell(f"{finding.severity}: {finding}")
    if any(finding.severity == "error" for finding in found):
        raise typer.Exit(1)


def _tell(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)


def _print_acls(config: Config) -> None:
    bootstrap = (config.kafka.bootstrap or "HOST:PORT").replace(" ", "")
    tool = f"kafka-acls.sh --bootstrap-server {bootstrap} --command-config admin.properties"
    for grant in acls.grants(config):
        print(printable(f"{tool} {grant.arguments()}"))


async def _topics(config: Config) -> None:
    async with Cluster(config) as cluster:
        await admin.create_topics(cluster)
        await admin.update_topics(cluster)


async def _set_up(config: Config, grants: list[acls.Grant]) -> list[Finding]:
    async with Cluster(config) as cluster:
        created = await admin.create_topics(cluster)
        changed = await admin.update_topics(cluster)
        width = max(map(len, cluster.layout.names))
        for name in cluster.layout.names:
            changes = ", ".join(f"{key}={value}" for key, value in changed.get(name, {}).items())
            done = "created" if name in created else f"set {changes}" if changes else "up to date"
            print(f"{name:{width}}  {done}", flush=True)
        await acls.create_acls(cluster, grants)
        for principal in dict.fromkeys(grant.principal for grant in grants):
            print(printable(f"ACLs granted to {principal}"), flush=True)
        return await findings(cluster)
