"""gateway token"""

import sys
from enum import StrEnum
from typing import Annotated, cast

import typer

from gateway.cli import audit
from gateway.cli.options import ConfigOption, KafkaOption, command, configured, print_table
from gateway.errors import GatewayError
from gateway.roles.web import access, commands
from gateway.roles.web.rights import RIGHTS, Role

app = command(help="Tokens for the API and the board.", no_args_is_help=True)
RoleName = StrEnum("RoleName", list(RIGHTS))  # type: ignore[misc]


@app.command()
def create(
    partner: Annotated[str, typer.Argument(help="Whose token it is, such as cta or crra.")],
    role: Annotated[
        RoleName | None,
        typer.Option(
            case_sensitive=False,
            metavar="ROLE",
            help="operator acts from the board, and regulator also decides. wall only watches; "
            "board also reads cases and acknowledges. auditor reads the audit trail. "
            "Default: partner, for a system that publishes and has an inbox.",
        ),
    ] = None,
    board: Annotated[bool, typer.Option("--board", help="The same as --role board.")] = False,
    name: Annotated[
        str | None, typer.Option(help="The person or system, as acts and the audit name it.")
    ] = None,
    days: Annotated[
        int | None, typer.Option(min=1, max=36500, help="Expire after this long. Default: never.")
    ] = None,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """Print a new token, alone on standard output. Only its hash is kept. It works at once."""
    settings = configured(config, kafka)
    if board and role not in (None, "board"):
        raise GatewayError("give --board or --role, not both")
    chosen = cast(Role, str(role or ("board" if board else "partner")))
    token_id, secret = access.create_token(settings, partner, chosen, name, days)
    print(secret, flush=True)
    _say(f"Token {token_id} created for {partner}. It cannot be shown again.")
    if chosen != "partner" and (settings.web.public_url or settings.web.port):
        url = (settings.web.public_url or settings.web.url(settings.web.port)).rstrip("/")
        _say(f"Paste it on the board, or open {access.sign_in_link(url, '<the token>')}")
    if problem := commands.share(settings):
        _say(f"Other hosts will know it once this one's web role reaches the log: {problem}")


@app.command("list")
def list_(
    sign_ins: Annotated[
        bool, typer.Option("--sign-ins", help="List who is signed in, instead.")
    ] = False,
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """List the tokens, without their secrets."""
    settings = configured(config, kafka)
    if problem := commands.refresh(settings, trail=False):
        _say(f"Only the tokens that this host knows are listed: {problem}")
    with access.opened(settings) as db:
        found = access.tokens(db, valid=sign_ins)
    rows = [
        (t.account, t.partner, t.role, t.state, *map(audit.stamp, (t.created, t.expires)), t.name)
        for t in found
        if bool(t.via) == sign_ins
    ]
    if rows:
        print_table([("ID", "PARTNER", "KIND", "STATE", "CREATED", "EXPIRES", "NAME"), *rows])
    elif sign_ins:
        _say("Nobody is signed in.")
    else:
        _say("There is no token yet: see `gateway token create --help`.")


@app.command()
def revoke(
    token_id: Annotated[str, typer.Argument(metavar="ID", help="From `token list`.")],
    kafka: KafkaOption = None,
    config: ConfigOption = None,
) -> None:
    """End a token and its sign-ins at once, on every host, open streams included."""
    settings = configured(config, kafka)
    problem = commands.refresh(settings, trail=False)
    with access.opened(settings) as db:
        if not access.revoke(db, token_id):
            advice = f"the log was not read: {problem}" if problem else "see `gateway token list`"
            raise GatewayError(f"no token has this id; {advice}")
    if problem := problem or commands.share(settings):
        raise GatewayError(
            f"token {token_id} is revoked on this host alone, until its web role reaches the log; "
            f"revoke it on the others too: {problem}"
        )
    _say(f"Token {token_id} revoked.")


app.command("audit", hidden=True)(audit.audit)


def _say(message: str) -> None:
    print(message, file=sys.stderr)
