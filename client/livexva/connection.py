"""The channel to a server: its credentials and its errors."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import grpc

from livexva.errors import LivexvaError, ServerError
from livexva.messages import MAX_MESSAGE_BYTES
from livexva.v1.limit_pb2 import FailedLimits

_DEFAULT_PORT = 50051
DEFAULT_ADDRESS = f"127.0.0.1:{_DEFAULT_PORT}"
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


def _with_port(address: str) -> str:
    """Left to itself, gRPC would try 443."""
    host = "[::1]" if address == "::1" else address
    return f"{host}:{_DEFAULT_PORT}" if ":" not in host or host.endswith("]") else address


class Connection:
    def __init__(
        self,
        address: str | None,
        token: str | None,
        ca: str | None,
        cert: str | None,
        key: str | None,
        channels: Any = grpc,
    ) -> None:
        """`channels` is the module that opens one: grpc, or grpc.aio."""
        self.address = _with_port(address or os.environ.get("LIVEXVA_SERVER") or DEFAULT_ADDRESS)
        self.is_closed = False
        secret = (token or os.environ.get("LIVEXVA_TOKEN", "")).strip()
        if not (secret.isascii() and secret.isprintable()):
            raise LivexvaError("the token has characters that no token has")
        self.metadata = [("authorization", f"Bearer {secret}")] if secret else []
        chain, private = _read(cert, "LIVEXVA_TLS_CERT"), _read(key, "LIVEXVA_TLS_KEY")
        if bool(chain) != bool(private):
            raise LivexvaError("a client's certificate and its key go together")
        self._has_tls = bool(ca or os.environ.get("LIVEXVA_TLS_CA") or chain)
        if self._has_tls:
            credentials = grpc.ssl_channel_credentials(_read(ca, "LIVEXVA_TLS_CA"), private, chain)
            self.channel = channels.secure_channel(self.address, credentials, _OPTIONS)
        else:
            self.channel = channels.insecure_channel(self.address, _OPTIONS)

    def close(self) -> Any:
        self.is_closed = True
        return self.channel.close()

    def error(self, failure: grpc.RpcError) -> ServerError:
        code = failure.code()
        details = failure.details() or failure.code().name
        reason, failed = "", FailedLimits()
        if failure.trailing_metadata():
            from google.rpc.error_details_pb2 import ErrorInfo  # slow to import
            from grpc_status.rpc_status import from_call

            status, info = from_call(failure), ErrorInfo()
            for detail in status.details if status else ():
                if detail.Unpack(info):
                    reason = info.reason
                detail.Unpack(failed)  # only if it is one
        if code == grpc.StatusCode.UNAVAILABLE:
            details = f"the server at {self.address} is not available: {details}"
            # A server with TLS takes a plaintext connection, and drops it without a word.
            if not self._has_tls and "failed to connect" in details and "refused" not in details:
                details += "\nif it uses TLS, set $LIVEXVA_TLS_CA to its authority's PEM file, or to system"
        return ServerError(code, details, reason, failed.limits)

    def may_pass(self, error: ServerError) -> bool:
        """Whether the same request might succeed in a moment."""
        return not self.is_closed and (error.code() in _PASSING or error.reason == "OVERLOADED")
