"""Errors as gRPC statuses."""

from __future__ import annotations

import functools
import inspect
import logging
from collections.abc import AsyncIterator, Callable
from typing import Any, TypeVar

import grpc
from google.rpc import error_details_pb2, status_pb2
from grpc_status import rpc_status
from sqlalchemy.exc import SQLAlchemyError

from livexva_engine.errors import Duplicate, Invalid, NotFound, Problem, Refusal, Unmet
from livexva_server.valuer import ValuationFailed

C = TypeVar("C")
_log = logging.getLogger(__name__)
# A status travels in headers, percent-encoded and then again among the details. Clients drop those over 8 KB.
_MESSAGE_BYTES, _VIOLATION_BYTES = 1500, 1000


class OutOfRange(Refusal):
    """A revision that the stream does not have."""


class ShuttingDown(Exception):
    pass


_CODES = {
    Invalid: (grpc.StatusCode.INVALID_ARGUMENT, "INVALID"),
    NotFound: (grpc.StatusCode.NOT_FOUND, "NOT_FOUND"),
    Duplicate: (grpc.StatusCode.ALREADY_EXISTS, "DUPLICATE"),
    Unmet: (grpc.StatusCode.FAILED_PRECONDITION, "UNMET"),
    OutOfRange: (grpc.StatusCode.OUT_OF_RANGE, "OUT_OF_RANGE"),
}


def _first(problems: list[Problem], size: int) -> list[Problem]:
    """As many as fit."""
    fitting = []
    for problem in problems:
        size -= len(str(problem).encode()) + 10
        if size < 0:
            break
        fitting.append(problem)
    return fitting


def _status(error: Exception) -> status_pb2.Status:
    problems = [Problem("", str(error))]
    if isinstance(error, Refusal):
        (code, reason), problems = _CODES[type(error)], error.problems
    elif isinstance(error, ShuttingDown):
        code, reason = grpc.StatusCode.UNAVAILABLE, "SHUTTING_DOWN"
    elif isinstance(error, ValuationFailed):
        code, reason = grpc.StatusCode.INTERNAL, "VALUATION_FAILED"
    elif isinstance(error, SQLAlchemyError):
        _log.error("the database failed", exc_info=error)
        code, reason = grpc.StatusCode.UNAVAILABLE, "DATABASE_FAILED"
        problems = [Problem("the database failed", str(getattr(error, "orig", error)))]
    else:
        _log.error("a request failed", exc_info=error)
        code, reason, problems = grpc.StatusCode.INTERNAL, "INTERNAL", [Problem(type(error).__name__, str(error))]

    lines = [str(problem) for problem in _first(problems, _MESSAGE_BYTES)]
    lines = lines or [str(problems[0]).encode()[:_MESSAGE_BYTES].decode(errors="ignore")]
    lines += [f"and {len(problems) - len(lines)} more"] if len(problems) > len(lines) else []
    status = status_pb2.Status(code=code.value[0], message="\n".join(lines))
    status.details.add().Pack(error_details_pb2.ErrorInfo(reason=reason, domain="livexva"))
    if isinstance(error, Refusal):
        violations = [{"field": subject, "description": why} for subject, why in _first(problems, _VIOLATION_BYTES)]
        status.details.add().Pack(error_details_pb2.BadRequest(field_violations=violations))
    return status


def _with_status(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    async def unary(self: object, request: object, context: Any) -> object:
        try:
            return await method(self, request, context)
        except Exception as error:
            return await context.abort_with_status(rpc_status.to_status(_status(error)))

    @functools.wraps(method)
    async def streaming(self: object, request: object, context: Any) -> AsyncIterator[object]:
        try:
            async for response in method(self, request, context):
                yield response
        except Exception as error:
            await context.abort_with_status(rpc_status.to_status(_status(error)))

    return streaming if inspect.isasyncgenfunction(method) else unary


def service(cls: type[C]) -> type[C]:
    """Turns what a servicer's RPCs raise into statuses."""
    for name, method in list(vars(cls).items()):
        if name[0].isupper():
            setattr(cls, name, _with_status(method))
    return cls
