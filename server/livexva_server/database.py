"""Opening the database."""

from __future__ import annotations

import fcntl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic.util import CommandError

import livexva_migrations
from livexva.errors import LivexvaError


@contextmanager
def open_database(url: str) -> Iterator[sa.Engine]:
    """A migrated database that this process alone may serve. `url` is SQLAlchemy's, or the path of a SQLite file."""
    with ExitStack() as stack:
        shown = url
        try:
            address = sa.make_url(url if "://" in url else f"sqlite:///{url}")
            shown = address.render_as_string(hide_password=True)
            if address.get_backend_name() == "sqlite":
                stack.enter_context(_sole_use(address.database))
                engine = _sqlite(address)
            else:
                engine = sa.create_engine(address, pool_pre_ping=True)
            stack.callback(engine.dispose)
            with engine.begin() as connection:
                livexva_migrations.upgrade(connection)
        except CommandError as error:
            raise LivexvaError(f"the database {shown} was written by a later version of livexva: {error}") from None
        except (sa.exc.SQLAlchemyError, OSError, ImportError) as error:
            raise LivexvaError(f"cannot open the database {shown}: {getattr(error, 'orig', error)}") from None
        yield engine


@contextmanager
def _sole_use(path: str | None) -> Iterator[None]:
    if path in (None, "", ":memory:"):
        yield
        return
    with Path(f"{Path(str(path)).resolve()}.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise LivexvaError(f"another server is using the database {path}") from None
        yield


def _sqlite(address: sa.URL) -> sa.Engine:
    # One connection, used by one thread at a time. The driver's own transactions would leave out schema changes.
    arguments = {"check_same_thread": False, "isolation_level": None}
    engine = sa.create_engine(address, poolclass=sa.StaticPool, connect_args=arguments)

    @sa.event.listens_for(engine, "connect")
    def use_write_ahead_log(connection: Any, record: object) -> None:
        connection.execute("PRAGMA journal_mode=WAL")

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        durable = connection.get_execution_options().get("durable", True)
        connection.exec_driver_sql(f"PRAGMA synchronous={'FULL' if durable else 'NORMAL'}")
        connection.exec_driver_sql("BEGIN")

    return engine
