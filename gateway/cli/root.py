"""`gateway` itself: its help, and the choice of a sub-command."""

import importlib
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

from gateway import __version__
from gateway.cli import COMMANDS


class _Commands(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        """Stand-ins are enough to suggest the nearest name."""
        settings["commands"] = {name: TyperCommand(name) for name in COMMANDS}
        super().__init__(**settings)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, _, rest = super().resolve_command(ctx, args)
        command = typer.main.get_command(importlib.import_module(f"gateway.cli.{name}").app)
        command.name = name
        _tidy_help(command, ctx)
        return name, command, rest

    def format_help(self, ctx: Any, formatter: Any) -> None:
        """Typer's look. Its own renderer first imports a Markdown parser and a highlighter."""
        from rich.console import Console
        from rich.padding import Padding
        from rich.panel import Panel
        from rich.table import Column, Table
        from rich.text import Text

        console = Console(highlight=False, markup=False, emoji=False)
        usage = " ".join([ctx.command_path, *self.collect_usage_pieces(ctx)])
        console.print(Padding(Text.assemble(("Usage: ", "yellow"), usage), 1), style="bold")
        console.print(Padding(self.help or "", (0, 1, 1, 1)))
        options = {one.opts[0]: getattr(one, "help", "") for one in self.get_params(ctx)}
        for title, rows in ("Options", options), ("Commands", COMMANDS):
            table = Table.grid(Column(style="bold cyan", no_wrap=True), Column(), padding=(0, 2))
            for row in rows.items():
                table.add_row(*row)
            console.print(Panel(table, title=title, title_align="left", border_style="dim"))


def _tidy_help(command: Any, ctx: Any) -> None:
    """Typer would keep a docstring's line breaks, and show Python types such as `<list[Path]>`."""
    command.help = "\n\n".join(map(_unwrapped, (command.help or "").split("\n\n")))
    for parameter in command.get_params(ctx):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
        elif getattr(parameter, "multiple", False) and not parameter.metavar:
            parameter.metavar = parameter.name.upper()
        elif isinstance(parameter, TyperArgument):
            parameter.display_type_rich = lambda ctx: None  # type: ignore[method-assign]
    for below in getattr(command, "commands", {}).values():
        _tidy_help(below, ctx)


def _unwrapped(paragraph: str) -> str:
    """An indented paragraph is an example, and keeps its lines."""
    return paragraph if paragraph.startswith(" ") else " ".join(paragraph.split())


app = typer.Typer(
    cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Carry emergencies between the CTA (18/112) and the CRRA (15), and alert on what is late."""
