"""Starting a server. Ray comes up while the engine is imported, since each takes seconds."""

from __future__ import annotations

import asyncio
import contextlib
import socket
from collections.abc import Awaitable, Callable, Iterator
from typing import TYPE_CHECKING

from livexva.addresses import split_address
from livexva_server.database import open_database
from livexva_server.options import Options
from livexva_workers.link import Link

if TYPE_CHECKING:
    from livexva_server.server import Extension, Running


@contextlib.contextmanager
def _reserved(address: str) -> Iterator[None]:
    """Ray starts first and takes dozens of free ports. A socket that is bound, but not listening, keeps it off ours."""
    with contextlib.ExitStack() as stack:
        host, port = split_address("an address", address) if address else ("", 0)
        if port:
            with contextlib.suppress(OSError):  # listening will report it
                holder = stack.enter_context(socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET))
                holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                holder.bind((host, port))
        yield


def serve(options: Options, once_ready: Callable[[Running], Awaitable[None]], extend: Extension | None = None) -> None:
    """Runs until `once_ready` returns, or until SIGINT or SIGTERM. Call it from the main thread. `extend` lets a
    benchmark measure an empty call on this very server."""
    with (
        _reserved(options.listen),
        _reserved(options.metrics),
        open_database(options.db) as engine,
        contextlib.closing(Link(options.ray_address, options.max_actors)) as link,
    ):
        from livexva_server import server

        asyncio.run(server.run(options, engine, link, once_ready, extend))
