"""The server's end of the driver. When Ray is lost, it is started or joined again."""

from __future__ import annotations

import asyncio
import contextlib
import itertools
import logging
import os
import socket
import subprocess
import sys

from livexva.addresses import split_address
from livexva.errors import LivexvaError
from livexva_workers.frames import Frame, Kind, receive

_log = logging.getLogger(__name__)
_START_SECONDS, _STOP_SECONDS = 90.0, 15.0
_STARTED_WORKERS = 2  # that Ray has ready; actors take no cores of it


class ActorLost(Exception):
    pass


class ActorFailed(Exception):
    """Its code raised."""


class Driver:
    """One run of the driver's process."""

    def __init__(self, address: str, cpus: int) -> None:
        self._socket, theirs = socket.socketpair()
        with theirs:
            command = [sys.executable, "-m", "livexva_workers.driver", str(theirs.fileno()), str(cpus), address]
            quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL}
            # In its own session, so that Ctrl-C reaches the server alone, which then stops it in good order.
            self._process = subprocess.Popen(command, pass_fds=[theirs.fileno()], start_new_session=True, **quiet)  # type: ignore[call-overload]
        self._waiting: dict[int, tuple[int, asyncio.Future[bytes]]] = {}  # by request, with its actor
        self._numbers, self.cores, self.is_alive = itertools.count(1), 0, False

    async def connect(self) -> None:
        reader, self._writer = await asyncio.open_connection(sock=self._socket)
        with contextlib.suppress(TimeoutError):
            if hello := await asyncio.wait_for(receive(reader), _START_SECONDS):
                self.cores = int(hello.payload)
                self.is_alive = True
                self._reading = asyncio.create_task(self._read(reader))
                return
        self.kill()
        raise ActorLost("Ray did not start, or could not be joined")

    async def _read(self, reader: asyncio.StreamReader) -> None:
        while frame := await receive(reader):
            if (waiting := self._waiting.pop(frame.request, None)) and not (answer := waiting[1]).done():
                if frame.kind == Kind.ANSWER:
                    answer.set_result(frame.payload)
                else:
                    answer.set_exception(
                        (ActorLost if frame.kind == Kind.DIED else ActorFailed)(frame.payload.decode())
                    )
        self.kill()

    def start_actor(self, budget: int) -> int:
        self._send(Frame(Kind.START, 0, actor := next(self._numbers), str(budget).encode()))
        return actor

    def request(self, kind: Kind, actor: int, payload: bytes = b"") -> asyncio.Future[bytes]:
        """It is sent before this returns, so calls keep their order."""
        number, answer = next(self._numbers), asyncio.get_running_loop().create_future()
        self._waiting[number] = actor, answer
        self._send(Frame(kind, number, actor, payload))
        return answer

    def _send(self, frame: Frame) -> None:
        if self.is_alive:
            frame.send(self._writer)
        else:
            self._fail(None, "Ray was lost")

    def _fail(self, actor: int | None, why: str) -> None:
        for number in [number for number, (owner, _) in self._waiting.items() if actor in (None, owner)]:
            if not (answer := self._waiting.pop(number)[1]).done():
                answer.set_exception(ActorLost(why))

    def kill_actor(self, actor: int) -> None:
        """Whatever it still answers is dropped."""
        self._fail(actor, "an actor was replaced")
        self._send(Frame(Kind.KILL, 0, actor))

    def kill(self) -> None:
        self.is_alive = False
        self._fail(None, "Ray was lost")
        self._process.kill()

    def stop(self) -> None:
        """Call it once the event loop has ended. The driver then stops Ray."""
        self._socket.close()
        try:
            self._process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()


class Link:
    """Making one starts Ray, which then takes some seconds to come up. It imports nothing heavy meanwhile."""

    def __init__(self, address: str = "", max_actors: int | None = None) -> None:
        if address:
            split_address("--ray-address", address)
            if not os.environ.get("RAY_AUTH_TOKEN"):
                raise LivexvaError("--ray-address needs the cluster's token in $RAY_AUTH_TOKEN")
        self._address, self._max_actors, self.restarts = address, max_actors, 0
        self._driver = Driver(address, _STARTED_WORKERS)
        self._connecting: asyncio.Task[None] | None = None

    @property
    def max_actors(self) -> int:
        """Once connected."""
        own = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return self._max_actors or (self._driver.cores if self._address else own)

    async def driver(self) -> Driver:
        """One that is up, or else ActorLost."""
        if self._connecting and self._connecting.done() and not self._driver.is_alive:
            _log.error("Ray was lost, and is being started again")
            self._driver = Driver(self._address, _STARTED_WORKERS)
            self._connecting = None
            self.restarts = self.restarts + 1
        self._connecting = self._connecting or asyncio.create_task(self._driver.connect())
        await asyncio.shield(self._connecting)
        return self._driver

    def close(self) -> None:
        self._driver.stop()
