"""Starting a server. Ray comes up while the engine is imported, since each takes seconds."""

from __future__ import annotations

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from typing import TYPE_CHECKING

from livexva_server.database import open_database
from livexva_server.options import Options
from livexva_workers.link import Link

if TYPE_CHECKING:
    from livexva_server.server import Extension, Running


def serve(options: Options, once_ready: Callable[[Running], Awaitable[None]], extend: Extension | None = None) -> None:
    """Runs until `once_ready` returns, or until SIGINT or SIGTERM. Call it from the main thread. `extend` lets a
    benchmark measure an empty call on this very server."""
    with open_database(options.db) as engine, contextlib.closing(Link(options.ray_address, options.max_actors)) as link:
        from livexva_server import server

        asyncio.run(server.run(options, engine, link, once_ready, extend))
