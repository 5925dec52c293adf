"""Refusals that only a server makes."""

from collections.abc import Mapping

from livexva.v1.limit_pb2 import LimitCheck
from livexva_engine.errors import Problem, Refusal, Unmet


class OutOfRange(Refusal):
    """A revision that the server does not have."""


class OverLimit(Unmet):
    """A deal that does not pass a limit."""

    def __init__(self, *problems: str | Problem, limits: Mapping[str, LimitCheck] | None = None) -> None:
        super().__init__(*problems)
        self.limits = limits or {}


class StaleQuotes(Unmet):
    """A limit check on quotes that are too old."""


class Changed(Refusal):
    """An etag that is no longer the trade's."""


class Unauthenticated(Refusal):
    pass


class Forbidden(Refusal):
    pass


class Overloaded(Refusal):
    pass


class StaleResults(Refusal):
    """It needs results that are being rebuilt."""


class ShuttingDown(Refusal):
    pass


class ValuationFailed(Refusal):
    pass
