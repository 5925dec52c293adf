"""What the client raises."""

import warnings
from collections.abc import Mapping

import grpc

from livexva.v1.limit_pb2 import LimitCheck


class LivexvaError(Exception):
    """Its text is meant for the user."""


class FileError(LivexvaError):
    """A file that cannot be read. Each line of the text names a file, row and column."""


class FileWarning(UserWarning):
    """Something in a file that was not read."""


class ServerError(LivexvaError, grpc.RpcError):
    """A refusal by the server, or a failure to reach it. `reason` is the server's, such as "OVER_LIMIT".

    With that reason, `limits` has the checks that failed, by the limit's id.
    """

    def __init__(
        self, code: grpc.StatusCode, details: str, reason: str = "", limits: Mapping[str, LimitCheck] | None = None
    ) -> None:
        super().__init__(details)
        self._code, self._details, self.reason = code, details, reason
        self.limits = dict(limits or {})

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can leave a worker process."""
        return type(self), (self._code, self._details, self.reason, self.limits)

    def code(self) -> grpc.StatusCode:
        return self._code

    def details(self) -> str:
        return self._details


def warn_of_file(note: str) -> None:
    warnings.warn(note, FileWarning, stacklevel=3)
