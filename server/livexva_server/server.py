"""Putting the server together, and taking it down again."""

from __future__ import annotations

import asyncio
import contextlib
import gc
import os
import signal
from collections.abc import AsyncIterator, Awaitable, Callable

import grpc
import sqlalchemy as sa
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from livexva.errors import LivexvaError
from livexva.messages import MAX_MESSAGE_BYTES
from livexva.v1 import book_service_pb2_grpc, risk_service_pb2_grpc
from livexva.v1.book_pb2 import Change
from livexva_engine.book.book import Book
from livexva_engine.errors import Refusal
from livexva_server.book_service import BookService
from livexva_server.database import open_database
from livexva_server.desk import Desk
from livexva_server.feed import Feed
from livexva_server.risk_service import RiskService
from livexva_server.store import Store
from livexva_server.valuer import ValuationFailed, Valuer
from livexva_workers.local_ray import local_ray
from livexva_workers.pool import Pool

_SERVICES = ("livexva.v1.BookService", "livexva.v1.RiskService")
_OPTIONS = [("grpc.max_receive_message_length", MAX_MESSAGE_BYTES), ("grpc.so_reuseport", 0)]
_GRACE_SECONDS = 5.0


def serve(
    listen: str,
    database: str,
    max_actors: int | None,
    once_ready: Callable[[str], Awaitable[None]],
    add_services: Callable[[grpc.aio.Server, Pool], None] | None = None,
) -> None:
    """Runs until `once_ready`, which is given the address, returns, or until SIGINT or SIGTERM. Call it from the main
    thread. `add_services` lets a benchmark measure an empty call on this very server."""
    host, _, port = listen.rpartition(":")
    if not (host and port.isdigit() and int(port) < 2**16):
        raise LivexvaError(f"--listen must be HOST:PORT, not {listen!r}")
    actors = max_actors or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)

    async def main(engine: sa.Engine) -> None:
        stop = asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        async with _running(listen, engine, actors, add_services) as address:
            tasks = [asyncio.ensure_future(once_ready(address)), asyncio.create_task(stop.wait())]
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in done:
            task.result()

    with open_database(database) as engine, local_ray(min(actors, 2)):
        asyncio.run(main(engine))


@contextlib.asynccontextmanager
async def _running(
    listen: str, engine: sa.Engine, max_actors: int, add_services: Callable[[grpc.aio.Server, Pool], None] | None
) -> AsyncIterator[str]:
    server = grpc.aio.server(options=_OPTIONS)
    try:
        port = server.add_insecure_port(listen)
    except RuntimeError:
        raise LivexvaError(f"cannot listen on {listen}: is it in use, or not this machine's?") from None
    with contextlib.closing(Store(engine)) as store:
        pool = Pool(max_actors, 4096 * 2**20)
        desk, valuer, feed = await _restore(store, pool)
        book_service_pb2_grpc.add_BookServiceServicer_to_server(BookService(desk), server)
        risk_service_pb2_grpc.add_RiskServiceServicer_to_server(RiskService(desk, valuer, feed, pool), server)
        checks = health.aio.HealthServicer()
        for name in _SERVICES:
            await checks.set(name, health_pb2.HealthCheckResponse.SERVING)
        health_pb2_grpc.add_HealthServicer_to_server(checks, server)
        reflection.enable_server_reflection((*_SERVICES, health.SERVICE_NAME, reflection.SERVICE_NAME), server)
        if add_services:
            add_services(server, pool)
        valuing = asyncio.create_task(valuer.run())
        gc.freeze()  # what is imported is never garbage, and a pass over it would stall a request
        await server.start()
        try:
            yield f"{listen.rpartition(':')[0]}:{port}"
        finally:
            await checks.enter_graceful_shutdown()
            stopping = asyncio.create_task(server.stop(_GRACE_SECONDS))
            with contextlib.suppress(TimeoutError, ValuationFailed):
                await asyncio.wait_for(desk.drain(), _GRACE_SECONDS)
            feed.close()
            await stopping
            valuing.cancel()


async def _restore(store: Store, pool: Pool) -> tuple[Desk, Valuer, Feed]:
    """Rebuilds everything from SQL."""
    book, (stored, revision, unpublished) = Book(), await store.read()
    feed = Feed(store, revision - len(unpublished))
    valuer = Valuer(pool, feed)
    if revision:
        try:
            proposal = book.propose(Change(put=stored))
        except Refusal as refusal:
            raise LivexvaError(f"the stored book cannot be valued:\n{refusal}") from None
        book.accept(proposal)
        await valuer.restore(proposal.state, unpublished)
    await pool.ready()
    return Desk(book, revision, store, pool, valuer), valuer, feed
