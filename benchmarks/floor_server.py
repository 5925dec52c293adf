"""The real server, with one more RPC that does nothing but make an empty call to an actor: the floor."""

import asyncio
import sys

import grpc

from livexva_server.server import serve
from livexva_workers.pool import Pool


def add_floor(server: grpc.aio.Server, pool: Pool) -> None:
    async def floor(request: bytes, context: object) -> bytes:
        await pool.actors[0].handle.ping.remote()
        return b""

    handlers = {"Call": grpc.unary_unary_rpc_method_handler(floor)}
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("Floor", handlers)])


async def announce(address: str) -> None:
    print(address, flush=True)
    await asyncio.Event().wait()


if __name__ == "__main__":
    serve("127.0.0.1:0", sys.argv[1], None, announce, add_floor)
