"""What every RPC goes through: who is calling, whether there is room, how long it takes, and its errors."""

from __future__ import annotations

import asyncio
import functools
import inspect
import time
from collections.abc import AsyncIterator, Callable
from contextlib import aclosing, asynccontextmanager, nullcontext
from typing import Any, TypeVar

import grpc
from grpc_status import rpc_status

from livexva_server.access import Caller, Tokens, caller, digest_of
from livexva_server.errors import Overloaded
from livexva_server.metrics import Metrics
from livexva_server.options import Options
from livexva_server.right_of_way import RightOfWay
from livexva_server.status import status_of

F = TypeVar("F", bound=Callable[..., Any])
_DEALS = {"WhatIf", "BookTrades", "AmendTrades", "CancelTrades"}
_ALWAYS_ANSWERED = "GetStatus"  # so that an overloaded server can be looked at


class Gate:
    def __init__(self, options: Options, tokens: Tokens, metrics: Metrics) -> None:
        self.tokens, self._metrics = tokens, metrics
        self._most = {"requests": options.max_requests, "watchers": options.max_watchers}
        self.right_of_way = RightOfWay()
        self.open = dict.fromkeys(self._most, 0)

    def identify(self, context: Any) -> Caller:
        header = next((value for key, value in context.invocation_metadata() or () if key == "authorization"), "")
        scheme, _, secret = header.partition(" ")
        return self.tokens.identify(digest_of(secret) if scheme.lower() == "bearer" else b"", context.peer())

    @asynccontextmanager
    async def admit(self, name: str, roles: tuple[str, ...], context: Any) -> AsyncIterator[Caller]:
        started = time.perf_counter()
        code = grpc.StatusCode.CANCELLED
        kind = "watchers" if name == "Watch" else "requests"
        self.open[kind] += 1
        try:
            caller.set(who := self.identify(context))
            who.require(*roles)
            if self.open[kind] > self._most[kind] and name != _ALWAYS_ANSWERED:
                raise Overloaded(f"the server already has {self._most[kind]:,} {kind}")
            with self.right_of_way.taken() if name in _DEALS else nullcontext():
                yield who
            code = grpc.StatusCode.OK
        except Exception as error:
            status = rpc_status.to_status(status_of(error))
            code = status.code
            await context.abort_with_status(status)
        finally:
            self.open[kind] -= 1
            self._metrics.request_seconds.labels(name, code.name).observe(time.perf_counter() - started)

    async def drain(self) -> None:
        while self.open["requests"]:
            await asyncio.sleep(0.02)


class Service:
    """Each RPC must be marked with the roles that may call it."""

    def __init__(self, gate: Gate) -> None:
        self.gate = gate

    def __init_subclass__(cls) -> None:
        if unmarked := [
            name for name, method in vars(cls).items() if name[0].isupper() and not hasattr(method, "roles")
        ]:
            raise TypeError(f"{unmarked[0]} has no roles")


def rpc(*roles: str) -> Callable[[F], F]:
    def decorate(method: F) -> F:
        @functools.wraps(method)
        async def unary(self: Service, request: object, context: Any) -> object:
            async with self.gate.admit(method.__name__, roles, context):
                return await method(self, request, context)

        @functools.wraps(method)
        async def streaming(self: Service, request: object, context: Any) -> None:
            async with (
                self.gate.admit(method.__name__, roles, context) as who,
                aclosing(method(self, request, context)) as responses,
            ):
                async for response in responses:
                    self.gate.tokens.identify(who.digest, who.peer)  # it may have been revoked since
                    await context.write(response)

        wrapper: Any = streaming if inspect.isasyncgenfunction(method) else unary
        wrapper.roles = roles
        del wrapper.__wrapped__
        return wrapper

    return decorate
