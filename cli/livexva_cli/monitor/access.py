"""Who may see the page's data. The server decides; the monitor's own token is never lent to a browser."""

from __future__ import annotations

import time
from collections.abc import Awaitable, Callable
from contextlib import suppress

import grpc
from aiohttp import web

from livexva import LivexvaError, ServerError
from livexva.addresses import is_loopback
from livexva_cli.monitor.clients import Clients

Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]
REFUSALS = (grpc.StatusCode.UNAUTHENTICATED, grpc.StatusCode.PERMISSION_DENIED)
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
# Given no token, a client would take the monitor's from the environment. Only a server with none accepts this one.
_NO_TOKEN = "anonymous"
_TRUSTED_SECONDS = 2.0  # how long a revoked token may go on
_CHECK_SECONDS = 3.0


class Access:
    def __init__(self, clients: Clients, is_local: bool) -> None:
        self._clients, self._is_local = clients, is_local
        self._checked_at: dict[str, float] = {}

    @web.middleware
    async def same_site(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """A hostile name may resolve to loopback, so there the host must be loopback's own. Elsewhere every request
        needs a token, which the browser keeps from other sites: it is not a cookie."""
        if self._is_local and not _names_loopback(request):
            raise web.HTTPForbidden(text="the monitor answers only to localhost and loopback addresses")
        origin, site = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site", "none")
        is_foreign = site not in ("same-origin", "none") or (origin and origin.partition("://")[2] != request.host)
        if is_foreign and request.path != "/":  # a link to the page is harmless
            raise web.HTTPForbidden(text="the monitor answers only its own page")
        return await handler(request)

    async def admit(self, request: web.Request) -> str:
        """Returns the token to call the server with, once the server has taken it as a reader's."""
        token = request.headers.get("Authorization", "").removeprefix("Bearer").strip() or _NO_TOKEN
        now = time.monotonic()
        self._checked_at = {known: at for known, at in self._checked_at.items() if now - at < _TRUSTED_SECONDS}
        if token not in self._checked_at:
            await self.check_exposure()
            await self.check(token)
            self._checked_at[token] = now
        return token

    async def check(self, token: str | None) -> None:
        """Holds are few, and take the same role as the stream; `status` would let a market feed in."""
        await self._clients.call(token, lambda client: client.list_holds(), _CHECK_SECONDS)

    async def check_exposure(self) -> None:
        """A server without tokens trusts its own machine, and the monitor must not widen that."""
        if self._is_local:
            return
        try:
            await self.check(_NO_TOKEN)
        except ServerError as error:
            if error.code() not in REFUSALS:
                raise
        else:
            raise LivexvaError("a monitor beyond loopback needs a server with tokens: see `livexva token create`")


def _names_loopback(request: web.Request) -> bool:
    with suppress(LivexvaError, ValueError):
        return is_loopback(f"{request.url.host}:0")
    return False
