"""gateway token"""

import json
import sys
from datetime import UTC, datetime
from typing import Annotated

import typer

from gateway import limits
from gateway.cli.options import ConfigOption, command, configured, print_table
from gateway.errors import GatewayError
from gateway.roles.web import access
from gateway.text import printable

app = command(help="Tokens for the API and the board, and the audit trail.", no_args_is_help=True)


@app.command()
def create(
    partner: Annotated[str, typer.Argument(help="Whose token it is, such as cta or crra.")],
    board: Annotated[
        bool, typer.Option("--board", help="For a board user, who reads and acknowledges only.")
    ] = False,
    name: Annotated[
        str | None, typer.Option(help="The user or system, as acknowledgements and audits name it.")
    ] = None,
    days: Annotated[
        int | None, typer.Option(min=1, max=36500, help="Expire after this long. Default: never.")
    ] = None,
    config: ConfigOption = None,
) -> None:
    """Print a new token, alone on standard output. Only its hash is kept. It works at once."""
    settings = configured(config)
    name = name and name.strip()
    if name and not (name.isprintable() and len(name) <= limits.NAME_LENGTH):
        raise GatewayError(f"--name: at most {limits.NAME_LENGTH} printable characters")
    kind: access.Kind = "board" if board else "partner"
    token_id, secret = access.create_token(settings, partner, kind, name, days)
    print(secret, flush=True)
    print(f"Token {token_id} created for {partner}. It cannot be shown again.", file=sys.stderr)
    if board and settings.web.port:
        link = access.sign_in_link(settings.web.url(settings.web.port), "<the token>")
        print(f"Paste it on the board, or open {link}", file=sys.stderr)


@app.command("list")
def list_(config: ConfigOption = None) -> None:
    """List the tokens, without their secrets."""
    with access.opened(configured(config)) as db:
        rows = [
            (t.id, t.partner, t.kind, t.state, _time(t.created), _time(t.expires), t.name)
            for t in access.tokens(db)
        ]
    if not rows:
        print("There is no token yet: see `gateway token create --help`.", file=sys.stderr)
        return
    print_table([("ID", "PARTNER", "KIND", "STATE", "CREATED", "EXPIRES", "NAME"), *rows])


@app.command()
def revoke(
    token_id: Annotated[str, typer.Argument(metavar="ID", help="From `token list`.")],
    config: ConfigOption = None,
) -> None:
    """End a token at once, on open streams and boards too."""
    with access.opened(configured(config)) as db:
        access.revoke(db, token_id)
    print(f"Token {token_id} revoked.", file=sys.stderr)


@app.command()
def audit(
    case: Annotated[str | None, typer.Option(help="Only this case id.")] = None,
    partner: Annotated[str | None, typer.Option(help="Only this partner's tokens.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="One record a line.")] = False,
    config: ConfigOption = None,
) -> None:
    """List who read clinical content over HTTP, oldest first: one line for each event shown."""
    record = None
    with access.opened(configured(config)) as db:
        for record in access.audit_trail(db, case, partner):
            record["time"] = _time(float(record["time"]))
            line = "  ".join(f"{name}={value}" for name, value in record.items())
            print(json.dumps(record) if as_json else printable(line.removeprefix("time=")))
    if record is None:
        print("No read of clinical content is on record.", file=sys.stderr)


def _time(at: float | None) -> str:
    return f"{datetime.fromtimestamp(at, UTC):%Y-%m-%dT%H:%M:%SZ}" if at else "never"
