"""Opening the database."""

from __future__ import annotations

import fcntl
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic.util import CommandError

import livexva_migrations
from livexva.errors import LivexvaError

_ADVISORY_LOCK = 0x6C69766578766100  # any number that is ours alone
_LOCK_SECONDS = 2.0  # PostgreSQL takes a moment to notice that a killed server's connection has gone
# A connection to a database that has vanished fails within about 20 seconds, rather than hanging.
_POSTGRESQL = {
    "connect_timeout": 10,
    "keepalives_idle": 5,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 20_000,
}


class InUse(LivexvaError, sa.exc.SQLAlchemyError):
    pass


@contextmanager
def open_database(url: str, is_sole: bool = True) -> Iterator[sa.Engine]:
    """A migrated database that this process alone may serve; or, to read beside a server, one that exists, as it is.

    `url` is SQLAlchemy's, or the path of a SQLite file. There is one connection, for one thread at a time.
    """
    with ExitStack() as stack:
        shown = url
        try:
            address = sa.make_url(url) if "://" in url else sa.URL.create("sqlite", database=url)
            shown, backend = address.render_as_string(hide_password=True), address.get_backend_name()
            if backend == "sqlite":
                if is_sole:
                    stack.enter_context(_sole_use(address.database))
                else:
                    Path(address.database or "").stat()
                engine = _sqlite(address)
            elif backend in ("postgresql", "postgres"):
                engine = _postgresql(address.set(drivername="postgresql+psycopg"), is_sole, shown)
            else:
                raise LivexvaError(f"the database must be SQLite or PostgreSQL, not {backend}")
            stack.callback(engine.dispose)
            with engine.begin() as connection:
                if is_sole:
                    livexva_migrations.upgrade(connection)
        except CommandError as error:
            raise LivexvaError(f"the database {shown} was written by a later version of livexva: {error}") from None
        except InUse:
            raise
        except (sa.exc.SQLAlchemyError, OSError, ValueError) as error:
            raise LivexvaError(f"cannot open the database {shown}: {getattr(error, 'orig', error)}") from None
        yield engine


@contextmanager
def _sole_use(path: str | None) -> Iterator[None]:
    if path in (None, "", ":memory:"):
        yield
        return
    with Path(f"{Path(str(path)).resolve()}.lock").open("w") as lock:
        if not Path(str(path)).exists():
            Path(str(path)).touch(0o600)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InUse(f"another server is using the database {path}") from None
        yield


def _sqlite(address: sa.URL) -> sa.Engine:
    # The driver's own transactions would leave out schema changes.
    arguments = {"check_same_thread": False, "isolation_level": None}
    engine = sa.create_engine(address, poolclass=sa.StaticPool, connect_args=arguments)
    opened: list[int] = []
    path = Path(address.database).resolve() if address.database not in (None, "", ":memory:") else None

    @sa.event.listens_for(engine, "connect")
    def use_write_ahead_log(connection: Any, record: object) -> None:
        connection.execute("PRAGMA journal_mode=WAL")
        opened.append(path.stat().st_ino if path else 0)

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        if path and not (path.exists() and path.stat().st_ino == opened[0]):  # SQLite would go on writing to it
            raise sa.exc.SQLAlchemyError(f"{path} has been removed or replaced")
        durable = connection.get_execution_options().get("durable", True)
        connection.exec_driver_sql(f"PRAGMA synchronous={'FULL' if durable else 'NORMAL'}")
        connection.exec_driver_sql("BEGIN")

    return engine


def _postgresql(address: sa.URL, is_sole: bool, shown: str) -> sa.Engine:
    arguments = {key: value for key, value in _POSTGRESQL.items() if key not in address.query}
    engine = sa.create_engine(
        address, pool_size=1, max_overflow=0, connect_args=arguments, isolation_level="REPEATABLE READ"
    )

    @sa.event.listens_for(engine, "connect")
    def take_the_lock(connection: Any, record: object) -> None:
        """It lasts as long as the connection, so each new one takes it again."""
        deadline = time.monotonic() + _LOCK_SECONDS
        while is_sole and not connection.execute("SELECT pg_try_advisory_lock(%s)", [_ADVISORY_LOCK]).fetchone()[0]:
            connection.rollback()
            if time.monotonic() > deadline:
                connection.close()
                raise InUse(f"another server is using the database {shown}")
            time.sleep(0.1)
        connection.commit()

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        if not connection.get_execution_options().get("durable", True):
            connection.exec_driver_sql("SET LOCAL synchronous_commit = off")

    return engine
