"""What the client raises."""

import warnings

import grpc


class LivexvaError(Exception):
    """Its text is meant for the user."""


class FileError(LivexvaError):
    """A file that cannot be read. Each line of the text names a file, row and column."""


class FileWarning(UserWarning):
    """Something in a file that was not read."""


class ServerError(LivexvaError, grpc.RpcError):
    """A refusal by the server, or a failure to reach it. `reason` is the server's, such as "OVER_LIMIT"."""

    def __init__(self, code: grpc.StatusCode, details: str, reason: str = "") -> None:
        super().__init__(details)
        self._code, self._details, self.reason = code, details, reason

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can leave a worker process."""
        return type(self), (self._code, self._details, self.reason)

    def code(self) -> grpc.StatusCode:
        return self._code

    def details(self) -> str:
        return self._details


def warn_of_file(note: str) -> None:
    warnings.warn(note, FileWarning, stacklevel=3)
