"""gateway init"""

import json
import sys
import tomllib
from pathlib import Path
from typing import Annotated

import typer
from pydantic import ValidationError

from gateway.cli.options import KafkaOption, command
from gateway.config import Config, load_config
from gateway.config.base import wrong_settings
from gateway.config.settings import DEFAULT_FILE
from gateway.errors import GatewayError
from gateway.packs.territories import load_policies
from gateway.roles.web import access
from gateway.roles.web.rights import Role

app = command()

_FIRST_TOKENS: dict[Role, str] = {"partner": "TOKEN", "wall": "WALL"}
_TEMPLATE = """\
# Check it with `gateway doctor`. SIGHUP makes a running service read it again.
version = 1
{kafka}
[territories.{territory}]
pack = {pack}  # see `gateway protocol list`
timezone = {timezone}
hospitals = []  # the destinations that the board offers the regulator

[partners.{cta}]
side = "cta"
own_numbers = {own_numbers}  # true if an equal number from the other service is another case

[partners.{crra}]
side = "crra"
own_numbers = {own_numbers}
"""


def _answer(given: str | None, question: str, default: str) -> str:
    if given is None and sys.stdin.isatty():
        given = typer.prompt(question, default, show_default=bool(default), err=True)
    return default if given is None else given.strip()


@app.command()
def init(
    territory: Annotated[
        str | None, typer.Option(metavar="ID", help="Such as 63. Default: default.")
    ] = None,
    pack: Annotated[
        str | None, typer.Option(metavar="NAME", help="Or a path. Default: fr-national.")
    ] = None,
    timezone: Annotated[
        str | None, typer.Option(metavar="ZONE", help="Default: Europe/Paris.")
    ] = None,
    cta: Annotated[
        str | None, typer.Option(metavar="ID", help="The fire service's. Default: cta.")
    ] = None,
    crra: Annotated[
        str | None, typer.Option(metavar="ID", help="The SAMU's. Default: crra.")
    ] = None,
    own_numbers: Annotated[
        bool | None,
        typer.Option(help="Each service counts its own cases, so equal numbers are unrelated."),
    ] = None,
    kafka: KafkaOption = None,
    config: Annotated[
        Path, typer.Option(metavar="FILE", envvar="GATEWAY_CONFIG", help="The file to write.")
    ] = DEFAULT_FILE,
) -> None:
    """Write a site's configuration, and print its first tokens. They are shown only once.

    In a terminal it asks for what the options leave out. The tokens are printed as shell variables:
    one for each partner's software, and one for each room's wall screen.
    """
    if config.exists():
        raise GatewayError(f"{config} exists, and is left as it is; edit it, or give --config")
    answers = {
        "territory": _answer(territory, "Territory (a département's number)", "default"),
        "pack": _answer(pack, "Protocol pack", "fr-national"),
        "timezone": _answer(timezone, "Time zone", "Europe/Paris"),
        "cta": _answer(cta, "The fire service's partner id", "cta"),
        "crra": _answer(crra, "The SAMU's partner id", "crra"),
    }
    if own_numbers is None and sys.stdin.isatty():
        own_numbers = typer.confirm("Does each service number its own cases?", True, err=True)
    brokers = _answer(kafka, "Kafka's HOST:PORT (none: the embedded log)", "")
    if answers["cta"] == answers["crra"]:
        raise GatewayError("--cta and --crra: the two partners need different ids")
    content = _TEMPLATE.format(
        **{name: _quoted(value) for name, value in answers.items()},
        own_numbers=json.dumps(bool(own_numbers)),
        kafka=f"kafka.bootstrap = {_quoted(brokers)}\n" if brokers else "",
    )
    try:
        load_policies(Config.model_validate(tomllib.loads(content) | {"base_dir": config.parent}))
    except ValidationError as error:
        raise GatewayError(wrong_settings(error)) from None
    config.parent.mkdir(parents=True, exist_ok=True)
    config.write_text(content, "utf-8")

    settings = load_config(config)
    for role, suffix in _FIRST_TOKENS.items():
        for partner in settings.partners.values():
            _, secret = access.create_token(settings, partner.id, role)
            print(f"{partner.side.name}_{suffix}={secret}")
    print(
        f"Wrote {config}. Keep these tokens: they are not shown again.\n"
        "Next: `gateway token create PARTNER --role operator --name NAME` for each person, "
        "`gateway doctor`, `gateway serve`.",
        file=sys.stderr,
    )


def _quoted(text: str) -> str:
    """A JSON string is a TOML string too, but for DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
