"""The page's files, and the requests that it makes."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

import grpc
from aiohttp import web

from livexva import Client, LivexvaError, ServerError
from livexva_cli.monitor import queries
from livexva_cli.monitor.access import HEADERS, REFUSALS, Access, Handler
from livexva_cli.monitor.clients import Clients
from livexva_cli.monitor.history import History
from livexva_cli.monitor.mirror import Mirror

_STATIC = Path(__file__).parent / "static"
_PASSING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED, grpc.StatusCode.CANCELLED)
Answer = Callable[[web.Request, str], Awaitable[object]]


def application(clients: Clients, access: Access, mirror: Mirror, history: History) -> web.Application:
    def admitted(answer: Answer) -> Handler:
        async def handle(request: web.Request) -> web.Response:
            try:
                return web.json_response(await answer(request, await access.admit(request)))
            except LivexvaError as error:
                return _failure(error)

        return handle

    async def changes(request: web.Request, token: str) -> object:
        try:
            revision = int(request.query.get("revision", "0"))
        except ValueError:
            raise LivexvaError("revision must be a whole number") from None
        return mirror.since(request.query.get("epoch", ""), revision)

    async def cva_history(request: web.Request, token: str) -> object:
        if not (latest := mirror.cva_of(name := _counterparty(request))):
            raise LivexvaError(f"counterparty {name}: is not in the book")
        return history.of(name, *latest)

    async def ask(query: Callable[[Client, str], object], request: web.Request, token: str) -> object:
        return await clients.call(token, lambda client: query(client, _counterparty(request)))

    async def what_if(request: web.Request, token: str) -> object:
        try:
            columns = {column: cell.strip() for column, cell in (await request.json()).items()}
        except (ValueError, AttributeError):
            raise LivexvaError("a what-if must be a JSON object of a trade's columns, as text") from None
        return await clients.call(token, lambda client: queries.what_if(client, columns))

    async def page(request: web.Request) -> web.FileResponse:
        return web.FileResponse(_STATIC / "index.html")

    async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(HEADERS)

    app = web.Application(middlewares=[access.same_site])
    app.on_response_prepare.append(add_headers)
    app.add_routes(
        [
            web.get("/", page),
            web.static("/static", _STATIC),
            web.get("/api/changes", admitted(changes)),
            web.get("/api/history", admitted(cva_history)),
            web.get("/api/exposure", admitted(partial(ask, queries.exposure))),
            web.get("/api/sensitivities", admitted(partial(ask, queries.sensitivities))),
            web.post("/api/what-if", admitted(what_if)),
        ]
    )
    return app


def _counterparty(request: web.Request) -> str:
    if not (name := request.query.get("counterparty")):
        raise LivexvaError("counterparty is required")
    return name


def _failure(error: LivexvaError) -> web.Response:
    code = error.code() if isinstance(error, ServerError) else None
    text = "the server did not answer in time" if code == grpc.StatusCode.DEADLINE_EXCEEDED else str(error)
    return web.Response(status=401 if code in REFUSALS else 503 if code in _PASSING else 400, text=text)
