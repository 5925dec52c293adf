"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Server = Annotated[str, typer.Option(metavar="HOST:PORT", envvar="LIVEXVA_SERVER", help="The server's address.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
RequestId = Annotated[
    str | None, typer.Option(metavar="ID", help="Repeating a command with the same id changes nothing.")
]
Standalone = Annotated[bool, typer.Option("--standalone", help="Also give each trade's stand-alone CVA and DVA.")]
Detail = Annotated[
    bool, typer.Option("--detail", help="Also show trades, profiles and calibration. JSON always has them.")
]
BookFolder = Annotated[Path, typer.Argument(metavar="BOOK", help="A folder with settings.toml and the book's tables.")]
TradesFile = Annotated[Path, typer.Argument(metavar="FILE", help="Trades, in the form of trades.csv.")]
