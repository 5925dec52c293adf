"""Backups, which are SQLite files whichever database they are of."""

from __future__ import annotations

from datetime import UTC, datetime
from pathlib import Path

import sqlalchemy as sa
from alembic.migration import MigrationContext
from alembic.util import CommandError

import livexva_migrations
from livexva.errors import LivexvaError
from livexva_server import schema, store
from livexva_server.database import open_database

_ROWS_AT_ONCE = 1000


def _copy(source: sa.Engine, target: sa.Engine) -> int:
    """From one consistent moment, in the source's own layout, and in one transaction. Returns the revision."""
    try:
        with source.begin() as reading, target.begin() as writing:
            if not (version := MigrationContext.configure(reading).get_current_revision()):
                raise LivexvaError("the source is not a livexva database")
            old, new = sa.MetaData(), sa.MetaData()
            old.reflect(writing, only=lambda name, _: name in {*schema.metadata.tables, "alembic_version"})
            if any(
                writing.execute(table.select().limit(1)).first()
                for table in old.sorted_tables
                if table.name != "alembic_version"
            ):
                raise LivexvaError("the database is not empty: restore into a new one")
            old.drop_all(writing)
            livexva_migrations.upgrade(writing, version)
            new.reflect(writing, only=lambda name, _: name in schema.metadata.tables)
            for table in new.sorted_tables:
                rows = reading.execute(table.select().execution_options(yield_per=_ROWS_AT_ONCE)).mappings()
                for part in rows.partitions():
                    writing.execute(table.insert(), [{key: _in_utc(cell) for key, cell in row.items()} for row in part])
            return store.last_event(writing).revision
    except (sa.exc.SQLAlchemyError, CommandError) as error:
        raise LivexvaError(f"nothing was copied: {getattr(error, 'orig', error)}") from None


def _in_utc(cell: object) -> object:
    """SQLite keeps no time zone."""
    if not isinstance(cell, datetime):
        return cell
    return cell.astimezone(UTC) if cell.tzinfo else cell.replace(tzinfo=UTC)


def back_up(url: str, file: Path) -> int:
    """A server may be running. The file appears only once it is whole."""
    partial = file.with_name(f"{file.name}.partial")
    if file.exists():
        raise LivexvaError(f"{file} exists, and is not replaced")
    try:
        with open_database(url, is_sole=False) as source, open_database(str(partial)) as target:
            revision = _copy(source, target)
        partial.rename(file)
    finally:
        for suffix in ("", ".lock"):
            Path(f"{partial}{suffix}").unlink(missing_ok=True)
    return revision


def restore(file: Path, url: str) -> int:
    with open_database(str(file), is_sole=False) as source, open_database(url) as target:
        return _copy(source, target)
