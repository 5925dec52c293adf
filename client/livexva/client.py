"""The Python client, and its asyncio twin. Their methods are in `calls`."""

from __future__ import annotations

import asyncio
import time
from collections.abc import AsyncIterator, Iterable, Iterator
from typing import Self

import grpc

from livexva.calls import Calls, as_ids
from livexva.connection import Connection
from livexva.steps import Awaiting, Blocking, backoff
from livexva.v1.risk_pb2 import Update
from livexva.v1.risk_service_pb2 import WatchRequest

_PROGRESS_SECONDS = 5.0


class _Watch:
    """Where a stream has got to."""

    def __init__(
        self, first: int | None, counterparties: Iterable[str], limit_changes_only: bool, progress: float | None
    ) -> None:
        self.request = WatchRequest(
            from_revision=first,
            counterparties=as_ids(counterparties),
            limit_changes_only=limit_changes_only,
            progress_seconds=progress or _PROGRESS_SECONDS,
        )
        self._shows_progress = bool(progress)
        self._pauses = None if first is None else backoff()

    def passes_on(self, update: Update) -> bool:
        self.request.from_revision, self._pauses = update.revision + 1, backoff()
        return self._shows_progress or not update.progress

    def pause(self, connection: Connection, failure: grpc.RpcError | None, reconnect: bool) -> float:
        """Before it resumes. Raises a failure that will not pass, or that came before any answer."""
        if failure:
            error = connection.error(failure)
            if not (reconnect and self._pauses and connection.may_pass(error)):
                raise error from None
        return next(self._pauses or backoff())


class Client(Calls, Blocking):
    """A connection to a server; threads may share it. Every method raises ServerError when it fails.

    Each write is all or nothing. It is tried again while the server is away, under one `request_id`, to its deadline.
    Repeating one with the same `request_id` returns the first answer and changes nothing.
    """

    _channels = grpc

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def watch(
        self,
        from_revision: int | None = None,
        *,
        counterparties: Iterable[str] = (),
        limit_changes_only: bool = False,
        progress_seconds: float | None = None,
        reconnect: bool = True,
    ) -> Iterator[Update]:
        """Updates without end, from `from_revision` or by default from a snapshot. Once the server has answered, it
        resumes by itself after any break, with no gap and no repeat. With `progress_seconds`, progress comes too."""
        watch = _Watch(from_revision, counterparties, limit_changes_only, progress_seconds)
        if from_revision is not None:
            self.status()  # a watch that resumes may hear nothing for a while, so a wrong address is found this way
        while True:
            responses, failure = self._risks.Watch(watch.request, metadata=self._connection.metadata), None
            try:
                yield from (response.update for response in responses if watch.passes_on(response.update))
            except grpc.RpcError as error:
                failure = error
            finally:
                responses.cancel()
            time.sleep(watch.pause(self._connection, failure, reconnect))


class AsyncClient(Calls, Awaiting):
    """As Client, with each method a coroutine. Make it inside the event loop that will use it."""

    _channels = grpc.aio

    async def close(self) -> None:
        await self._connection.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()

    async def watch(
        self,
        from_revision: int | None = None,
        *,
        counterparties: Iterable[str] = (),
        limit_changes_only: bool = False,
        progress_seconds: float | None = None,
        reconnect: bool = True,
    ) -> AsyncIterator[Update]:
        watch = _Watch(from_revision, counterparties, limit_changes_only, progress_seconds)
        if from_revision is not None:
            await self.status()
        while True:
            responses, failure = self._risks.Watch(watch.request, metadata=self._connection.metadata), None
            try:
                async for response in responses:
                    if watch.passes_on(response.update):
                        yield response.update
            except grpc.RpcError as error:
                failure = error
            finally:
                responses.cancel()
            await asyncio.sleep(watch.pause(self._connection, failure, reconnect))
