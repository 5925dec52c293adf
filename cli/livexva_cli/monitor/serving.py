"""Starting and stopping a monitor."""

from __future__ import annotations

import asyncio
import signal
import ssl
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass

from aiohttp import web

from livexva import LivexvaError, ServerError
from livexva.addresses import is_loopback, split_address
from livexva_cli.monitor.access import REFUSALS, Access
from livexva_cli.monitor.clients import Clients
from livexva_cli.monitor.history import History
from livexva_cli.monitor.mirror import Mirror
from livexva_cli.monitor.routes import application
from livexva_cli.output import warn


@dataclass(frozen=True)
class Listener:
    """Where and how the page is served, as `livexva monitor` takes it."""

    address: str
    tls_cert: str = ""
    tls_key: str = ""
    insecure: bool = False

    def __post_init__(self) -> None:
        split_address("--listen", self.address)
        if bool(self.tls_cert) != bool(self.tls_key):
            raise LivexvaError("TLS needs both --tls-cert and --tls-key")
        if not (is_loopback(self.address) or self.tls_cert or self.insecure):
            raise LivexvaError(f"--listen {self.address} is not loopback, so it needs TLS, or --insecure")

    async def start(self, runner: web.AppRunner) -> str:
        """Returns the page's URL."""
        host, port = split_address("--listen", self.address)
        try:
            await web.TCPSite(runner, host, port, ssl_context=self._tls()).start()
        except OSError as error:
            raise LivexvaError(f"cannot listen on {self.address}: {error.strerror}") from None
        scheme = "https" if self.tls_cert else "http"
        host = f"[{host}]" if ":" in host else host
        return f"{scheme}://{host}:{runner.addresses[0][1]}/"

    def _tls(self) -> ssl.SSLContext | None:
        if not self.tls_cert:
            return None
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        try:
            context.load_cert_chain(self.tls_cert, self.tls_key)
        except OSError:
            raise LivexvaError(f"cannot read {self.tls_cert} and {self.tls_key} as a certificate and its key") from None
        return context


@asynccontextmanager
async def monitoring(server: str, listener: Listener, timeout: float | None = None) -> AsyncIterator[str]:
    """Serves the page for the server at that address, and yields its URL."""
    clients, mirror, history = Clients(server, timeout), Mirror(), History()
    access = Access(clients, is_loopback(listener.address))
    runner = web.AppRunner(application(clients, access, mirror, history), access_log=None, shutdown_timeout=0.5)
    async with AsyncExitStack() as stack:
        stack.push_async_callback(asyncio.to_thread, clients.close)
        await _check_server(access)
        await runner.setup()
        stack.push_async_callback(runner.cleanup)
        url = await listener.start(runner)
        clients.keep_running(mirror.follow, mirror.note_break)
        clients.keep_running(history.follow, lambda reason: None)  # the mirror reports the same break
        yield url


async def _check_server(access: Access) -> None:
    """A server that is away may come back, but a refusal will not mend itself."""
    try:
        await access.check(None)
        await access.check_exposure()
    except ServerError as error:
        if error.code() in REFUSALS:
            raise LivexvaError(f"{error}\nthe monitor takes a reader's token from $LIVEXVA_TOKEN") from None
        warn([f"{error}; the monitor will keep trying"])


def serve(server: str, listener: Listener, timeout: float | None) -> None:
    """Runs until SIGINT or SIGTERM."""

    async def run() -> None:
        stop = asyncio.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
        async with monitoring(server, listener, timeout) as url:
            print(f"the monitor is at {url}", flush=True)
            await stop.wait()

    asyncio.run(run())
