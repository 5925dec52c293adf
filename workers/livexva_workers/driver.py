"""Ray's driver, which relays the server's calls: python -m livexva_workers.driver SOCKET_FD CPUS [ADDRESS]

Ray ends its driver's process when it loses its node or its control store. So the server is not that process.
"""

from __future__ import annotations

import asyncio
import contextlib
import gc
import itertools
import os
import socket
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import psutil

from livexva_workers.frames import CALLS_AT_ONCE, Frame, Kind, receive
from livexva_workers.safe_ray import running_ray

_VITAL = ("gcs_server", "raylet")
_CHECK_SECONDS = 0.25


class CubeOwner:
    """The actor. It imports the engine itself, so that the driver need not."""

    def __init__(self, budget: int) -> None:
        from livexva_workers.owner import Owner

        self._owner = Owner(budget)

    def call(self, number: int, payload: bytes) -> bytes:
        return self._owner.call(number, payload)

    def ping(self) -> bytes:
        return b""


async def _watch_own_ray() -> None:
    """Ray would take a minute to give up on its control store."""
    vital = [child for child in psutil.Process().children() if child.name() in _VITAL]
    while all(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in vital):
        await asyncio.sleep(_CHECK_SECONDS)
    os._exit(1)  # the reaper ends the rest


async def _relay(connection: socket.socket) -> None:
    import ray

    loop, (reader, writer) = asyncio.get_running_loop(), await asyncio.open_connection(sock=connection)
    options = {"num_cpus": 0, "enable_task_events": False, "scheduling_strategy": "SPREAD"}
    threads = {"max_concurrency": CALLS_AT_ONCE, "concurrency_groups": {"health": 1}}
    actor_class = ray.remote(**threads)(CubeOwner).options(**options)  # type: ignore[call-overload]
    actors: dict[int, tuple[Any, Iterator[int]]] = {}  # each with the numbers for its calls

    def reply(request: int, done: Any) -> None:
        if error := done.exception():
            kind = Kind.FAILED if isinstance(error, ray.exceptions.RayTaskError) else Kind.DIED
            frame = Frame(kind, request, payload=str(error).encode())
        else:
            frame = Frame(Kind.ANSWER, request, payload=done.result())
        with contextlib.suppress(RuntimeError):  # the loop has closed, and nobody waits for it
            loop.call_soon_threadsafe(frame.send, writer)

    watching = asyncio.create_task(_watch_own_ray())
    gc.freeze()  # what is imported is never garbage, and a pass over it would stall a request
    Frame(Kind.ANSWER, 0, payload=str(int(ray.cluster_resources().get("CPU", 1))).encode()).send(writer)
    while frame := await receive(reader):
        if frame.kind == Kind.START:
            actors[frame.actor] = actor_class.remote(int(frame.payload)), itertools.count()
        elif frame.kind == Kind.KILL:
            ray.kill(actors.pop(frame.actor)[0])
        else:
            actor, numbers = actors[frame.actor]
            if frame.kind == Kind.PING:
                result = actor.ping.options(concurrency_group="health").remote()
            else:
                result = actor.call.remote(next(numbers), frame.payload)
            result.future().add_done_callback(partial(reply, frame.request))
    watching.cancel()


def main(descriptor: str, cpus: str, address: str = "") -> None:
    connection = socket.socket(fileno=int(descriptor))
    connection.set_inheritable(False)  # or Ray's processes would keep it open when this one has gone
    with running_ray(address, int(cpus)):
        asyncio.run(_relay(connection))


if __name__ == "__main__":
    from livexva_workers import driver  # so that actors find their class under its real name

    driver.main(*sys.argv[1:])
