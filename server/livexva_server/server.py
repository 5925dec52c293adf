"""Putting the server together, and taking it down again."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import signal
from collections.abc import AsyncIterator, Awaitable, Callable
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import grpc
import sqlalchemy as sa
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from livexva.errors import LivexvaError
from livexva.messages import MAX_MESSAGE_BYTES
from livexva.v1 import admin_service_pb2_grpc, book_service_pb2_grpc, limit_service_pb2_grpc, risk_service_pb2_grpc
from livexva.v1.book_pb2 import Change
from livexva.v1.risk_service_pb2 import GetStatusResponse
from livexva_engine.book.book import Book
from livexva_engine.errors import Refusal
from livexva_server import access, limit_log, store
from livexva_server.admin_service import AdminService
from livexva_server.book_service import BookService
from livexva_server.dealing import Dealing
from livexva_server.desk import Desk
from livexva_server.errors import ValuationFailed
from livexva_server.feed import Feed
from livexva_server.gate import Gate
from livexva_server.journal import Journal
from livexva_server.limit_service import LimitService
from livexva_server.metrics import Metrics
from livexva_server.options import Options
from livexva_server.risk_service import RiskService
from livexva_server.valuer import Valuer
from livexva_workers.link import ActorLost, Link
from livexva_workers.pool import Pool
from livexva_workers.stalls import avoid_stalls

_log = logging.getLogger(__name__)
_SERVICES = [f"livexva.v1.{name}Service" for name in ("Book", "Risk", "Limit", "Admin")]
_CHANNEL = [
    ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
    ("grpc.so_reuseport", 0),
    ("grpc.keepalive_time_ms", 60_000),  # so that a watcher that has vanished gives up its place
    ("grpc.http2.min_ping_interval_without_data_ms", 5000),
    ("grpc.http2.max_ping_strikes", 0),
]
_DRAIN_SECONDS = 20.0


class Running(NamedTuple):
    address: str
    metrics_address: str  # empty if they are not served
    is_superseded: asyncio.Event


Extension = Callable[[grpc.aio.Server, Pool, store.Store], None]


async def run(
    options: Options,
    engine: sa.Engine,
    link: Link,
    once_ready: Callable[[Running], Awaitable[None]],
    extend: Extension | None,
) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    async with contextlib.AsyncExitStack() as stack:
        running = await _first(stack.enter_async_context(_running(options, engine, link, extend)), stop.wait())
        if isinstance(running, Running):
            await _first(once_ready(running), stop.wait(), running.is_superseded.wait())
            if running.is_superseded.is_set():
                raise LivexvaError("the database has been changed by something else, so this server has stopped")


async def _first(*works: Awaitable[object]) -> object:
    tasks = [asyncio.ensure_future(work) for work in works]
    await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    done = next(task for task in tasks if task.done())
    for task in tasks:
        task.cancel()
    await asyncio.wait(tasks)
    return done.result()


def _listen(server: grpc.aio.Server, options: Options) -> int:
    try:
        if not options.tls_cert:
            return server.add_insecure_port(options.listen)
        pair = Path(options.tls_key).read_bytes(), Path(options.tls_cert).read_bytes()
        authority = Path(options.tls_client_ca).read_bytes() if options.tls_client_ca else None
        return server.add_secure_port(options.listen, grpc.ssl_server_credentials([pair], authority, bool(authority)))
    except OSError as error:
        raise LivexvaError(f"{error.filename}: {error.strerror}") from None
    except RuntimeError:
        doubt = "; or is the certificate not a PEM file that matches the key?" if options.tls_cert else "?"
        raise LivexvaError(f"cannot listen on {options.listen}: is it in use, or not this machine's{doubt}") from None


@contextlib.asynccontextmanager
async def _running(options: Options, engine: sa.Engine, link: Link, extend: Extension | None) -> AsyncIterator[Running]:
    async with contextlib.AsyncExitStack() as stack:
        database, metrics = stack.enter_context(contextlib.closing(store.Store(engine))), Metrics()
        gate, server = Gate(options, await database.run(access.read_tokens), metrics), grpc.aio.server(options=_CHANNEL)
        options.check_tokens(bool(gate.tokens.by_digest))
        try:
            await link.driver()
        except ActorLost as lost:
            raise LivexvaError(str(lost)) from None
        pool = stack.enter_context(contextlib.closing(Pool(link, options.cube_memory * 2**20, options.actor_timeout)))
        desk, valuer, feed = await _restore(options, database, pool, metrics)
        risks, checks = RiskService(gate, desk, valuer, feed, pool), health.aio.HealthServicer()
        book_service_pb2_grpc.add_BookServiceServicer_to_server(BookService(gate, desk), server)
        risk_service_pb2_grpc.add_RiskServiceServicer_to_server(risks, server)
        limit_service_pb2_grpc.add_LimitServiceServicer_to_server(LimitService(gate, desk, valuer, feed), server)
        admin_service_pb2_grpc.add_AdminServiceServicer_to_server(AdminService(gate, desk.journal), server)
        for name in _SERVICES:
            await checks.set(name, health_pb2.HealthCheckResponse.SERVING)
        health_pb2_grpc.add_HealthServicer_to_server(checks, server)
        reflection.enable_server_reflection((*_SERVICES, health.SERVICE_NAME, reflection.SERVICE_NAME), server)
        if extend:
            extend(server, pool, database)
        for work in (valuer.run(), valuer.keep_fresh(desk.recover), feed.keep_up(), desk.journal.keep_certain()):
            stack.callback(asyncio.create_task(work).cancel)

        async def status() -> GetStatusResponse:
            return risks.status()

        loop = asyncio.get_running_loop()
        metrics_address = stack.enter_context(
            metrics.served(options, lambda: asyncio.run_coroutine_threadsafe(status(), loop).result(_DRAIN_SECONDS))
        )
        address = f"{options.listen.rpartition(':')[0]}:{_listen(server, options)}"  # only now, or callers would hang
        avoid_stalls()
        await server.start()
        _log.info("serving", extra={"address": address, "metrics": metrics_address, "revision": desk.journal.revision})
        try:
            yield Running(address, metrics_address, desk.journal.is_superseded)
        finally:
            await checks.enter_graceful_shutdown()
            stopping = asyncio.create_task(server.stop(_DRAIN_SECONDS + 2))
            with contextlib.suppress(TimeoutError, ValuationFailed, sa.exc.SQLAlchemyError):
                async with asyncio.timeout(_DRAIN_SECONDS):
                    await gate.drain()
                    await valuer.reach(desk.journal.revision)
                    await feed.save()
            feed.close()
            await asyncio.wait([stopping], timeout=2)
            await server.stop(0)  # a watcher that reads nothing cannot keep the server
            _log.info("stopped", extra={"revision": desk.journal.revision})


async def _restore(options: Options, database: store.Store, pool: Pool, metrics: Metrics) -> tuple[Desk, Valuer, Feed]:
    """Rebuilds everything from SQL."""
    book, stored = Book(), await database.run(store.read)
    feed = Feed(database, stored.revision - len(stored.unpublished), timedelta(options.history_days))
    valuer = Valuer(pool, feed, await database.run(limit_log.read_log), metrics)
    if stored.revision:
        try:
            proposal = await asyncio.to_thread(book.propose, Change(put=stored.book))
        except Refusal as refusal:
            raise LivexvaError(f"the stored book cannot be valued:\n{refusal}") from None
        book.accept(proposal)
        await valuer.restore(proposal.state, stored.unpublished, stored.deals)
    await pool.ready()
    await feed.prune()
    journal = Journal(book, stored, database, valuer)
    desk = Desk(journal, Dealing(journal, pool, valuer), valuer, feed)
    if (stored.ended_stale and not stored.unpublished) or valuer.limit_log.differs_from(valuer.ledger.limits):
        await desk.announce(valuer.ledger.parties)
    return desk, valuer, feed
