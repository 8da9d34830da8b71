"""The `dominance` command. Its modules import their heavy parts late, so that `--help` answers at once."""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from service.cli.serve import serve, worker

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(serve)
app.command()(worker)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"dominance {version('dominance')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Test, from your own claims, whether one pool of risks stochastically dominates another."""


def main(arguments: Sequence[str] | None = None) -> None:
    app(args=list(sys.argv[1:] if arguments is None else arguments), prog_name="dominance")
