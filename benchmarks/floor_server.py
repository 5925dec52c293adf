"""The real server, with two more RPCs: the floor, which makes an empty call to an actor, and one that commits."""

import asyncio
import sys

import grpc

from livexva_server.launch import serve
from livexva_server.options import Options
from livexva_server.server import Running
from livexva_server.store import Store
from livexva_workers.pool import Pool


def add_floors(server: grpc.aio.Server, pool: Pool, store: Store) -> None:
    async def floor(request: bytes, context: object) -> bytes:
        return await pool.actors[0].call(b"")

    async def commit(request: bytes, context: object) -> bytes:
        """Answers with the seconds that it took."""
        await store.run(lambda connection: connection.exec_driver_sql("CREATE TABLE IF NOT EXISTS floor (x INTEGER)"))
        started = asyncio.get_running_loop().time()
        await store.run(lambda connection: connection.exec_driver_sql("INSERT INTO floor VALUES (1)"))
        return repr(asyncio.get_running_loop().time() - started).encode()

    handlers = {name: grpc.unary_unary_rpc_method_handler(work) for name, work in (("Call", floor), ("Commit", commit))}
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("Floor", handlers)])


async def announce(running: Running) -> None:
    print(running.address, flush=True)
    await asyncio.Event().wait()


if __name__ == "__main__":
    serve(Options("127.0.0.1:0", sys.argv[1], max_actors=int(sys.argv[2])), announce, add_floors)
