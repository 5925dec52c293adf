"""The channel to a server: its credentials, its errors, and trying again."""

from __future__ import annotations

import os
import random
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import grpc

from livexva.errors import LivexvaError, ServerError
from livexva.messages import MAX_MESSAGE_BYTES

T = TypeVar("T")
DEFAULT_ADDRESS = "127.0.0.1:50051"
WRITE_SECONDS = 30.0
_OPTIONS = [
    ("grpc.max_receive_message_length", MAX_MESSAGE_BYTES),
    ("grpc.enable_http_proxy", 0),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.keepalive_time_ms", 20_000),  # so that a watch notices a server that has vanished
    ("grpc.http2.max_pings_without_data", 0),
]
# A server that stops cancels the calls that it has not answered.
_PASSING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)


def _read(given: str | None, variable: str) -> bytes | None:
    if not (path := given or os.environ.get(variable)) or path == "system":
        return None
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise LivexvaError(f"{path}: {error.strerror}") from None


class Connection:
    def __init__(
        self, address: str | None, token: str | None, ca: str | None, cert: str | None, key: str | None
    ) -> None:
        self.address, self.is_closed = address or os.environ.get("LIVEXVA_SERVER") or DEFAULT_ADDRESS, False
        if not ((secret := (token or os.environ.get("LIVEXVA_TOKEN", "")).strip()).isascii() and secret.isprintable()):
            raise LivexvaError("the token has characters that no token has")
        self.metadata = [("authorization", f"Bearer {secret}")] if secret else []
        chain, private = _read(cert, "LIVEXVA_TLS_CERT"), _read(key, "LIVEXVA_TLS_KEY")
        if bool(chain) != bool(private):
            raise LivexvaError("a client's certificate and its key go together")
        if ca or os.environ.get("LIVEXVA_TLS_CA") or chain:
            credentials = grpc.ssl_channel_credentials(_read(ca, "LIVEXVA_TLS_CA"), private, chain)
            self.channel = grpc.secure_channel(self.address, credentials, _OPTIONS)
        else:
            self.channel = grpc.insecure_channel(self.address, _OPTIONS)

    def close(self) -> None:
        self.is_closed = True
        self.channel.close()

    def error(self, failure: grpc.RpcError) -> ServerError:
        code, details, reason = failure.code(), failure.details() or failure.code().name, ""
        if failure.trailing_metadata():
            from google.rpc.error_details_pb2 import ErrorInfo  # slow to import
            from grpc_status.rpc_status import from_call

            status, info = from_call(failure), ErrorInfo()
            reason = info.reason if status and any(detail.Unpack(info) for detail in status.details) else ""
        if code == grpc.StatusCode.UNAVAILABLE:
            details = f"the server at {self.address} is not available: {details}"
        return ServerError(code, details, reason)

    def call(self, method: Callable[..., Any], request: object, timeout: float | None) -> Any:
        try:
            return method(request, timeout=timeout, metadata=self.metadata)
        except grpc.RpcError as failure:
            raise self.error(failure) from None

    def stream(self, method: Callable[..., Any], request: object, timeout: float | None) -> Iterator[Any]:
        responses = method(request, timeout=timeout, metadata=self.metadata)
        try:
            yield from responses
        except grpc.RpcError as failure:
            raise self.error(failure) from None
        finally:
            responses.cancel()

    def may_pass(self, error: ServerError) -> bool:
        """Whether the same request might succeed in a moment."""
        return not self.is_closed and (error.code() in _PASSING or error.reason == "OVERLOADED")

    def retried(self, attempt: Callable[[float], T], seconds: float, request_id: str) -> T:
        """`attempt` is given the seconds that are left."""
        deadline, pauses = time.monotonic() + seconds, backoff()
        while True:
            try:
                return attempt(deadline - time.monotonic())
            except ServerError as error:
                if not (self.may_pass(error) or error.code() == grpc.StatusCode.DEADLINE_EXCEEDED):
                    raise
                if time.monotonic() + (pause := next(pauses)) >= deadline:
                    advice = (
                        f"\nit may or may not have been stored: to be sure, repeat it with the request id {request_id}"
                    )
                    raise ServerError(error.code(), error.details() + advice, error.reason) from None
            time.sleep(pause)


def backoff() -> Iterator[float]:
    """Pauses that double up to a second, with jitter so that clients do not return all at once."""
    pause = 0.05
    while True:
        yield pause * random.uniform(0.5, 1)
        pause = min(2 * pause, 1.0)
