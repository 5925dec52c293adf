"""A call as a generator of steps, so that it is written once for the blocking client and for its asyncio twin."""

from __future__ import annotations

import asyncio
import functools
import random
import time
from collections.abc import Callable, Coroutine, Generator, Iterator
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec, Self, TypeVar, overload

import grpc

from livexva.connection import Connection
from livexva.errors import ServerError

T = TypeVar("T")
P = ParamSpec("P")


class Ask(NamedTuple):
    """Is answered with the response, or with a list of them if it `streams`; or a ServerError is thrown in."""

    method: Callable[..., Any]
    request: object
    timeout: float | None
    streams: bool = False


Steps = Generator[Ask | float, Any, T]  # a float is a pause, in seconds


def _advance(steps: Steps[Any], outcome: object) -> Ask | float:
    return steps.throw(outcome) if isinstance(outcome, ServerError) else steps.send(outcome)


class Blocking:
    _connection: Connection

    def _run(self, steps: Steps[T]) -> T:
        outcome: object = None
        while True:
            try:
                step = _advance(steps, outcome)
            except StopIteration as end:
                return end.value
            if not isinstance(step, Ask):
                time.sleep(step)
                outcome = None
                continue
            try:
                call = step.method(step.request, timeout=step.timeout, metadata=self._connection.metadata)
                outcome = list(call) if step.streams else call
            except grpc.RpcError as failure:
                outcome = self._connection.error(failure)


class Awaiting:
    _connection: Connection

    async def _run(self, steps: Steps[T]) -> T:
        outcome: object = None
        while True:
            try:
                step = _advance(steps, outcome)
            except StopIteration as end:
                return end.value
            if not isinstance(step, Ask):
                await asyncio.sleep(step)
                outcome = None
                continue
            try:
                call = step.method(step.request, timeout=step.timeout, metadata=self._connection.metadata)
                outcome = [response async for response in call] if step.streams else await call
            except grpc.RpcError as failure:
                outcome = self._connection.error(failure)


class call(Generic[P, T]):
    """Makes steps a method: one that blocks, or a coroutine, as its client does."""

    def __init__(self, steps: Callable[Concatenate[Any, P], Steps[T]]) -> None:
        @functools.wraps(steps)
        def blocking(client: Blocking, /, *arguments: P.args, **keywords: P.kwargs) -> T:
            return client._run(steps(client, *arguments, **keywords))

        @functools.wraps(steps)
        async def awaiting(client: Awaiting, /, *arguments: P.args, **keywords: P.kwargs) -> T:
            return await client._run(steps(client, *arguments, **keywords))

        self._blocking, self._awaiting = blocking, awaiting

    @overload
    def __get__(self, client: Blocking, owner: type) -> Callable[P, T]: ...
    @overload
    def __get__(self, client: Awaiting, owner: type) -> Callable[P, Coroutine[Any, Any, T]]: ...
    @overload
    def __get__(self, client: None, owner: type) -> Self: ...
    def __get__(self, client: object, owner: type) -> Any:
        method: Any = self._awaiting if issubclass(owner, Awaiting) else self._blocking
        return method.__get__(client, owner)


def backoff() -> Iterator[float]:
    """Pauses that double up to a second, with jitter so that clients do not return all at once."""
    pause = 0.05
    while True:
        yield pause * random.uniform(0.5, 1)
        pause = min(2 * pause, 1.0)


def retried(connection: Connection, attempt: Callable[[float], Ask], seconds: float, request_id: str) -> Steps[Any]:
    """`attempt` is given the seconds that are left."""
    deadline, pauses = time.monotonic() + seconds, backoff()
    cause: ServerError | None = None
    while True:
        try:
            return (yield attempt(deadline - time.monotonic()))
        except ServerError as error:
            if connection.may_pass(error):
                cause = error
            elif error.code() != grpc.StatusCode.DEADLINE_EXCEEDED:
                raise
            if time.monotonic() + (pause := next(pauses)) >= deadline:
                raise _given_up(error, cause or error, request_id) from None
        yield pause


def _given_up(last: ServerError, cause: ServerError, request_id: str) -> ServerError:
    """The last try may have had only a moment, so its deadline must not hide why the others failed."""
    details = last.details() if last is cause else f"{last.details()}, after: {cause.details()}"
    advice = f"it may or may not have been stored: to be sure, repeat it with the request id {request_id}"
    return ServerError(last.code(), f"{details}\n{advice}", cause.reason)
