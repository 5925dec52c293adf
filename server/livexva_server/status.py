"""Errors as gRPC statuses."""

from __future__ import annotations

import logging

import grpc
from google.rpc import error_details_pb2, status_pb2
from sqlalchemy.exc import SQLAlchemyError

from livexva.v1.limit_pb2 import FailedLimits
from livexva_engine.errors import Duplicate, Invalid, NotFound, Problem, Refusal, Unmet
from livexva_server import errors
from livexva_workers.link import ActorLost

_log = logging.getLogger(__name__)
# A status travels in headers, percent-encoded and then again among the details. Clients drop those over 8 KB.
_MESSAGE_BYTES, _VIOLATION_BYTES, _LIMIT_BYTES = 1500, 1000, 1400
CODES: dict[type[Exception], tuple[grpc.StatusCode, str]] = {  # each with its reason
    Invalid: (grpc.StatusCode.INVALID_ARGUMENT, "INVALID"),
    NotFound: (grpc.StatusCode.NOT_FOUND, "NOT_FOUND"),
    Duplicate: (grpc.StatusCode.ALREADY_EXISTS, "DUPLICATE"),
    Unmet: (grpc.StatusCode.FAILED_PRECONDITION, "UNMET"),
    errors.OverLimit: (grpc.StatusCode.FAILED_PRECONDITION, "OVER_LIMIT"),
    errors.StaleQuotes: (grpc.StatusCode.FAILED_PRECONDITION, "STALE_QUOTES"),
    errors.Changed: (grpc.StatusCode.ABORTED, "CHANGED"),
    errors.OutOfRange: (grpc.StatusCode.OUT_OF_RANGE, "OUT_OF_RANGE"),
    errors.Unauthenticated: (grpc.StatusCode.UNAUTHENTICATED, "UNAUTHENTICATED"),
    errors.Forbidden: (grpc.StatusCode.PERMISSION_DENIED, "FORBIDDEN"),
    errors.Overloaded: (grpc.StatusCode.RESOURCE_EXHAUSTED, "OVERLOADED"),
    errors.StaleResults: (grpc.StatusCode.UNAVAILABLE, "STALE_RESULTS"),
    errors.ShuttingDown: (grpc.StatusCode.UNAVAILABLE, "SHUTTING_DOWN"),
    errors.ValuationFailed: (grpc.StatusCode.INTERNAL, "VALUATION_FAILED"),
    ActorLost: (grpc.StatusCode.UNAVAILABLE, "ACTOR_LOST"),
    SQLAlchemyError: (grpc.StatusCode.UNAVAILABLE, "DATABASE_FAILED"),
    Exception: (grpc.StatusCode.INTERNAL, "INTERNAL"),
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


def _problems(error: Exception) -> list[Problem]:
    """A failure of the database, or an unexpected one, is also logged."""
    if isinstance(error, Refusal):
        return error.problems
    if isinstance(error, ActorLost):
        return [Problem("", str(error))]
    if isinstance(error, SQLAlchemyError):
        _log.error("the database failed", exc_info=error)
        return [Problem("the database failed", str(getattr(error, "orig", error)))]
    _log.error("a request failed", exc_info=error)
    return [Problem(type(error).__name__, str(error))]


def _failed_limits(error: Exception) -> FailedLimits:
    """As many as fit."""
    failed = FailedLimits()
    for name, check in error.limits.items() if isinstance(error, errors.OverLimit) else ():
        failed.limits[name].CopyFrom(check)
        if failed.ByteSize() > _LIMIT_BYTES:
            del failed.limits[name]
            break
    return failed


def status_of(error: Exception) -> status_pb2.Status:
    code, reason = next(CODES[kind] for kind in type(error).__mro__ if kind in CODES)
    problems, failed = _problems(error), _failed_limits(error)
    room = _MESSAGE_BYTES - failed.ByteSize() // 2  # the message travels twice, so this pays for the limits
    lines = [str(problem) for problem in _first(problems, room)]
    lines = lines or [str(problems[0]).encode()[:room].decode(errors="ignore")]
    if unlisted := len(problems) - len(lines):
        lines.append(f"and {unlisted} more")
    status = status_pb2.Status(code=code.value[0], message="\n".join(lines))
    status.details.add().Pack(error_details_pb2.ErrorInfo(reason=reason, domain="livexva"))
    if isinstance(error, Refusal):
        violations = [{"field": subject, "description": why} for subject, why in _first(problems, _VIOLATION_BYTES)]
        status.details.add().Pack(error_details_pb2.BadRequest(field_violations=violations))
    if failed.limits:
        status.details.add().Pack(failed)
    return status
