"""`make pin`: records the names and a database for a release. It refuses to record a break of the earlier pins."""

import json
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from livexva import to_dict
from livexva_server import access
from livexva_server.database import open_database
from tests.support import serving
from tests.surface import stored
from tests.surface.listing import NAMES, PINNED, breaks, read_listing, write_listing
from tests.surface.names import declared
from tests.surface.printed import printed
from tests.surface.sample import play


def refuse(faults) -> None:
    if faults := list(faults):
        sys.exit("\n".join(["nothing was pinned:", *faults]))


def add_database(file: Path) -> None:
    """One that a real server wrote, unless its format, which is the latest migration, has one."""
    with serving(file, "--max-actors", "1") as (_, client):
        play(client)
        served = to_dict(client.risk(market=False, allocation=False, breakdown=False))
    with open_database(str(file)) as engine, engine.begin() as connection:
        version = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar_one()
        with patch("secrets.token_urlsafe", return_value="sample"):  # so that no real secret is committed
            access.create_token(connection, "root", "admin", "server")
        access.create_token(connection, "feed", "market_feed", "root")
        access.revoke_token(connection, "feed", "root")
    if (dump := PINNED / f"database-{version}.sql").exists():
        print(f"Kept {dump.name}")
        return
    contents = stored.contents(str(file))
    refuse(stored.differences(contents["results"], served, "the server's results", is_exact=False))
    dump.with_suffix(".json").write_text(json.dumps(contents, indent=1, sort_keys=True) + "\n")
    with closing(sqlite3.connect(file)) as connection:
        dump.write_text("".join(f"{line}\n" for line in connection.iterdump()), encoding="utf-8")
    print(f"Wrote {dump.name}")


def main(folder: Path) -> None:
    with serving(folder / "names.db", "--max-actors", "1") as (_, client):
        listing = declared() | printed(client, folder)
    refuse(breaks(read_listing(), listing) if NAMES.exists() else ())
    for dump in stored.DUMPS:
        refuse(stored.changes(dump, str(stored.undump(dump, folder / f"{dump.stem}.db"))))
    PINNED.mkdir(exist_ok=True)
    add_database(folder / "sample.db")
    write_listing(listing)
    print(f"Wrote {NAMES.name}")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
