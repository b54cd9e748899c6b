"""gateway audit"""

import json
import sys
from datetime import UTC, datetime
from typing import Annotated

import typer

from gateway import limits
from gateway.cli.options import ConfigOption, KafkaOption, command, configured
from gateway.roles.web import access, commands
from gateway.roles.web.audit import Filter, trail
from gateway.text import printable

app = command()


@app.command()
def audit(
    case: Annotated[str | None, typer.Option(help="Only this case id.")] = None,
    partner: Annotated[str | None, typer.Option(help="Only this partner's readers.")] = None,
    name: Annotated[str | None, typer.Option(help="Only readers whose name holds this.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="One record a line.")] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """List who was shown clinical or personal content, oldest first: a line for each event."""
    settings, record = configured(config, kafka), None
    if problem := commands.refresh(settings, trail=True):
        print(f"Only the reads that this host knows are listed: {problem}", file=sys.stderr)
    given = {"case_id": case, "partner": partner, "name": name}
    wanted = Filter.model_validate({k: v[: limits.NAME_LENGTH] for k, v in given.items() if v})
    with access.opened(settings) as db:
        for record in trail(db, wanted):
            fields = record.model_dump() | {"time": stamp(record.time.timestamp())}
            line = "  ".join(f"{field}={value}" for field, value in fields.items())
            print(json.dumps(fields) if as_json else printable(line.removeprefix("time=")))
    if record is None:
        print("No such read is on record.", file=sys.stderr)


def stamp(at: float | None) -> str:
    return f"{datetime.fromtimestamp(at, UTC):%Y-%m-%dT%H:%M:%SZ}" if at else "never"
