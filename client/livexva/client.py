"""The Python client."""

from __future__ import annotations

import itertools
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from typing import Any, Self, TypeVar

from livexva.connection import WRITE_SECONDS, Connection, backoff
from livexva.errors import ServerError
from livexva.messages import book_parts
from livexva.v1 import admin_service_pb2 as admin
from livexva.v1 import book_service_pb2 as books
from livexva.v1 import limit_service_pb2 as limits
from livexva.v1 import risk_service_pb2 as risks
from livexva.v1.admin_service_pb2_grpc import AdminServiceStub
from livexva.v1.book_pb2 import Book, Counterparty, Hedge, NettingSet, Quote
from livexva.v1.book_service_pb2_grpc import BookServiceStub
from livexva.v1.hedging_pb2 import HedgePlan, Sensitivities
from livexva.v1.limit_pb2 import Hold, Limit, LimitChange
from livexva.v1.limit_service_pb2_grpc import LimitServiceStub
from livexva.v1.risk_pb2 import Impact, Receipt, Risk, Update
from livexva.v1.risk_service_pb2_grpc import RiskServiceStub
from livexva.v1.settings_pb2 import Settings
from livexva.v1.trade_pb2 import Trade

T = TypeVar("T")
_BULK_BYTES = 50_000  # a few hundred trades
_PROGRESS_SECONDS = 5.0


class Client:
    """A connection to a server; threads may share it. Every method raises ServerError when it fails.

    Each write is all or nothing. It is tried again while the server is away, under one `request_id`, to its deadline.
    Repeating one with the same `request_id` returns the first answer and changes nothing.
    """

    def __init__(
        self,
        address: str | None = None,
        timeout: float | None = None,
        *,
        token: str | None = None,
        tls_ca: str | None = None,
        tls_cert: str | None = None,
        tls_key: str | None = None,
    ) -> None:
        """`timeout` is each call's deadline, in seconds. By default a write has 30, and a read has none; nor has a
        load, a roll, new settings or a bulk deal, once the server is working on it.

        The rest default to $LIVEXVA_SERVER, $LIVEXVA_TOKEN, $LIVEXVA_TLS_CA and so on. TLS is used if there is a
        `tls_ca`: a PEM file, or "system".
        """
        self._connection, self._timeout = Connection(address, token, tls_ca, tls_cert, tls_key), timeout
        self.address, channel = self._connection.address, self._connection.channel
        self._books, self._risks = BookServiceStub(channel), RiskServiceStub(channel)
        self._limits, self._admin = LimitServiceStub(channel), AdminServiceStub(channel)

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _call(self, method: Callable[..., Any], request: object) -> Any:
        return self._connection.call(method, request, self._timeout)

    def _ask(self, method: Callable[..., Any], request: object, answer: type[T]) -> T:
        """The response's one field of the type `answer`."""
        return getattr(self._call(method, request), answer.__name__.lower())

    def _retried(
        self, method: Callable[..., Any], request: Callable[[], object], request_id: str, is_long: bool
    ) -> Any:
        def attempt(left: float) -> Any:
            return self._connection.call(method, request(), None if is_long and not self._timeout else left)

        return self._connection.retried(attempt, self._timeout or WRITE_SECONDS, request_id)

    def _write(self, method: Callable[..., Any], request: Any, request_id: str | None, answer: type[T]) -> T:
        request.request_id = request_id or uuid.uuid4().hex
        is_long = (
            isinstance(request, books.RollRequest | books.UpdateSettingsRequest) or request.ByteSize() > _BULK_BYTES
        )
        return getattr(self._retried(method, lambda: request, request.request_id, is_long), answer.__name__.lower())

    def _list(self, method: Callable[..., Any], request: Any, field: str) -> list[Any]:
        items: list[Any] = []
        while True:
            page = self._call(method, request)
            items += getattr(page, field)
            request.page_token = page.next_page_token
            if not page.next_page_token:
                return items

    def what_if(
        self,
        trades: Iterable[Trade] = (),
        cancel: Iterable[str] = (),
        netting_sets: Iterable[NettingSet] = (),
        *,
        hedges: Iterable[Hedge] = (),
        cancel_hedges: Iterable[str] = (),
        hold_seconds: float = 0.0,
        break_even: bool = False,
    ) -> Impact:
        """What booking `trades`, cancelling the ids in `cancel` and putting `netting_sets` would do."""
        removed = {"cancel_trade_ids": _ids(cancel), "cancel_hedge_ids": _ids(cancel_hedges)}
        request = risks.WhatIfRequest(
            trades=trades,
            netting_sets=netting_sets,
            hedges=hedges,
            hold_seconds=hold_seconds,
            break_even=break_even,
            **removed,
        )
        return self._ask(self._risks.WhatIf, request, Impact)

    def book(
        self,
        trades: Iterable[Trade] = (),
        request_id: str | None = None,
        *,
        hedges: Iterable[Hedge] = (),
        within_limits: bool = False,
    ) -> Impact:
        request = books.BookTradesRequest(trades=trades, hedges=hedges, within_limits=within_limits)
        return self._write(self._books.BookTrades, request, request_id, Impact)

    def amend(
        self,
        trades: Iterable[Trade] = (),
        request_id: str | None = None,
        *,
        hedges: Iterable[Hedge] = (),
        within_limits: bool = False,
        etags: Mapping[str, str] | None = None,
    ) -> Impact:
        request = books.AmendTradesRequest(trades=trades, hedges=hedges, within_limits=within_limits, etags=etags)
        return self._write(self._books.AmendTrades, request, request_id, Impact)

    def cancel(
        self,
        trade_ids: Iterable[str] = (),
        request_id: str | None = None,
        *,
        hedges: Iterable[str] = (),
        within_limits: bool = False,
        etags: Mapping[str, str] | None = None,
    ) -> Impact:
        request = books.CancelTradesRequest(
            trade_ids=_ids(trade_ids), hedge_ids=_ids(hedges), within_limits=within_limits, etags=etags
        )
        return self._write(self._books.CancelTrades, request, request_id, Impact)

    def list_hedges(self) -> list[Hedge]:
        return self._list(self._books.ListHedges, books.ListHedgesRequest(), "hedges")

    def get_trade(self, trade_id: str) -> Trade:
        return self.get_trade_and_etag(trade_id)[0]

    def get_trade_and_etag(self, trade_id: str) -> tuple[Trade, str]:
        answer = self._call(self._books.GetTrade, books.GetTradeRequest(trade_id=trade_id))
        return answer.trade, answer.etag

    def list_trades(self, netting_set: str = "", counterparty: str = "") -> list[Trade]:
        request = books.ListTradesRequest(netting_set=netting_set, counterparty=counterparty)
        return self._list(self._books.ListTrades, request, "trades")

    def tick(
        self, quotes: Iterable[Quote] = (), remove: Iterable[Quote] = (), request_id: str | None = None
    ) -> Receipt:
        request = books.UpdateMarketRequest(quotes=quotes, remove=remove)
        return self._write(self._books.UpdateMarket, request, request_id, Receipt)

    def list_quotes(self, name: str = "") -> list[Quote]:
        return self._list(self._books.ListQuotes, books.ListQuotesRequest(name=name), "quotes")

    def put_counterparties(self, counterparties: Iterable[Counterparty], request_id: str | None = None) -> Receipt:
        request = books.PutCounterpartiesRequest(counterparties=counterparties)
        return self._write(self._books.PutCounterparties, request, request_id, Receipt)

    def delete_counterparties(self, ids: Iterable[str], request_id: str | None = None) -> Receipt:
        request = books.DeleteCounterpartiesRequest(counterparties=_ids(ids))
        return self._write(self._books.DeleteCounterparties, request, request_id, Receipt)

    def list_counterparties(self) -> list[Counterparty]:
        return self._list(self._books.ListCounterparties, books.ListCounterpartiesRequest(), "counterparties")

    def put_netting_sets(self, netting_sets: Iterable[NettingSet], request_id: str | None = None) -> Receipt:
        request = books.PutNettingSetsRequest(netting_sets=netting_sets)
        return self._write(self._books.PutNettingSets, request, request_id, Receipt)

    def post_balance(self, netting_set: str, balance: float | None, request_id: str | None = None) -> Receipt:
        """In the CSA's currency, positive when we hold it. None means that today's call has been met."""
        request = books.PostBalanceRequest(netting_set=netting_set, collateral_balance=balance)
        return self._write(self._books.PostBalance, request, request_id, Receipt)

    def delete_netting_sets(self, ids: Iterable[str], request_id: str | None = None) -> Receipt:
        request = books.DeleteNettingSetsRequest(netting_sets=_ids(ids))
        return self._write(self._books.DeleteNettingSets, request, request_id, Receipt)

    def list_netting_sets(self, counterparty: str = "") -> list[NettingSet]:
        request = books.ListNettingSetsRequest(counterparty=counterparty)
        return self._list(self._books.ListNettingSets, request, "netting_sets")

    def get_settings(self) -> Settings:
        return self._ask(self._books.GetSettings, books.GetSettingsRequest(), Settings)

    def update_settings(self, settings: Settings, request_id: str | None = None) -> Receipt:
        request = books.UpdateSettingsRequest(settings=settings)
        return self._write(self._books.UpdateSettings, request, request_id, Receipt)

    def roll(self, as_of: date | str, quotes: Iterable[Quote] = (), request_id: str | None = None) -> Receipt:
        """Moves the valuation date forward, with `quotes` in the same event."""
        return self._write(self._books.Roll, books.RollRequest(as_of=str(as_of), quotes=quotes), request_id, Receipt)

    def load(self, book: Book, replace: bool = False, request_id: str | None = None) -> Receipt:
        """Adds a book to what the server holds, or with `replace` puts it in its place."""
        first = books.LoadBookRequest(request_id=request_id or uuid.uuid4().hex, replace=replace)

        def parts() -> Iterator[books.LoadBookRequest]:
            middle = (books.LoadBookRequest(book=part) for part in book_parts(book))
            return itertools.chain([first], middle, [books.LoadBookRequest(last=True)])

        return self._retried(self._books.LoadBook, parts, first.request_id, is_long=True).receipt

    def export(self, at_revision: int | None = None) -> Book:
        book, request = Book(), books.ExportBookRequest(at_revision=at_revision)
        for part in self._connection.stream(self._books.ExportBook, request, self._timeout):
            book.MergeFrom(part.book)
        return book

    def list_events(
        self, trade_id: str = "", author: str = "", kind: str = "", from_revision: int = 0, changes: bool = False
    ) -> list[books.AuditEntry]:
        request = books.ListEventsRequest(
            trade_id=trade_id, author=author, kind=kind, from_revision=from_revision, changes=changes
        )
        return self._list(self._books.ListEvents, request, "entries")

    def put_limits(self, given: Iterable[Limit], request_id: str | None = None) -> Receipt:
        return self._write(self._limits.PutLimits, limits.PutLimitsRequest(limits=given), request_id, Receipt)

    def delete_limits(self, ids: Iterable[str], request_id: str | None = None) -> Receipt:
        return self._write(
            self._limits.DeleteLimits, limits.DeleteLimitsRequest(limit_ids=_ids(ids)), request_id, Receipt
        )

    def list_limits(self) -> list[Limit]:
        return self._list(self._limits.ListLimits, limits.ListLimitsRequest(), "limits")

    def list_limit_changes(self, limit_id: str = "", unacknowledged: bool = False) -> list[LimitChange]:
        request = limits.ListLimitChangesRequest(limit_id=limit_id, unacknowledged=unacknowledged)
        return self._list(self._limits.ListLimitChanges, request, "changes")

    def acknowledge(
        self, limit_id: str, comment: str, revision: int | None = None, request_id: str | None = None
    ) -> Receipt:
        """The limit's change of state at `revision`, or its latest."""
        request = limits.AcknowledgeLimitChangeRequest(limit_id=limit_id, comment=comment, revision=revision)
        return self._write(self._limits.AcknowledgeLimitChange, request, request_id, Receipt)

    def list_holds(self) -> list[Hold]:
        return self._list(self._limits.ListHolds, limits.ListHoldsRequest(), "holds")

    def release_hold(self, hold_id: str) -> bool:
        """Whether it was still there."""
        return self._call(self._limits.ReleaseHold, limits.ReleaseHoldRequest(hold_id=hold_id)).released

    def create_token(self, name: str, role: str) -> str:
        """Returns its secret."""
        return self._call(self._admin.CreateToken, admin.CreateTokenRequest(name=name, role=role)).secret

    def revoke_token(self, name: str) -> None:
        self._call(self._admin.RevokeToken, admin.RevokeTokenRequest(name=name))

    def list_tokens(self) -> list[admin.Token]:
        return self._list(self._admin.ListTokens, admin.ListTokensRequest(), "tokens")

    def risk(
        self,
        counterparties: Iterable[str] = (),
        *,
        profiles: bool = True,
        trades: bool = True,
        standalone: bool = False,
        market: bool = True,
        allocation: bool = True,
        breakdown: bool = True,
        allow_stale: bool = False,
    ) -> Risk:
        """The results, once they include every event accepted so far."""
        parts = {"profiles": profiles, "trades": trades, "standalone": standalone, "market": market}
        request = risks.GetRiskRequest(
            counterparties=_ids(counterparties),
            allocation=allocation,
            breakdown=breakdown,
            allow_stale=allow_stale,
            **parts,
        )
        return self._ask(self._risks.GetRisk, request, Risk)

    def sensitivities(self, counterparties: Iterable[str] = ()) -> Sensitivities:
        request = risks.GetSensitivitiesRequest(counterparties=_ids(counterparties))
        return self._ask(self._risks.GetSensitivities, request, Sensitivities)

    def propose_hedges(self, counterparties: Iterable[str] = (), netting_set: str = "") -> HedgePlan:
        request = risks.ProposeHedgesRequest(counterparties=_ids(counterparties), netting_set=netting_set)
        return self._call(self._risks.ProposeHedges, request).plan

    def calculate_capital(self, case: Mapping[str, Any]) -> risks.CalculateCapitalResponse:
        """`case` is as the file that `livexva capital` reads, without what the book supplies."""
        return self._call(self._risks.CalculateCapital, risks.CalculateCapitalRequest(case=case))

    def status(self) -> risks.GetStatusResponse:
        response: risks.GetStatusResponse = self._call(self._risks.GetStatus, risks.GetStatusRequest())
        return response

    def watch(
        self,
        from_revision: int | None = None,
        *,
        counterparties: Iterable[str] = (),
        limit_changes_only: bool = False,
        progress_seconds: float | None = None,
        reconnect: bool = True,
    ) -> Iterator[Update]:
        """Updates without end, from `from_revision` or by default from a snapshot. Once the server has answered, it
        resumes by itself after any break, with no gap and no repeat. With `progress_seconds`, progress comes too."""
        request = risks.WatchRequest(
            from_revision=from_revision,
            counterparties=_ids(counterparties),
            limit_changes_only=limit_changes_only,
            progress_seconds=progress_seconds or _PROGRESS_SECONDS,
        )
        pauses = None if from_revision is None else self._once_answered()
        while True:
            try:
                for response in self._connection.stream(self._risks.Watch, request, None):
                    request.from_revision, pauses = response.update.revision + 1, backoff()
                    if progress_seconds or not response.update.progress:
                        yield response.update
            except ServerError as error:
                if not (reconnect and pauses and self._connection.may_pass(error)):
                    raise
            time.sleep(next(pauses or backoff()))

    def _once_answered(self) -> Iterator[float]:
        """A watch that resumes may hear nothing for a while, so a wrong address is found out this way."""
        self.status()
        return backoff()


def _ids(ids: Iterable[str]) -> Iterable[str]:
    """One id on its own is not a list of letters."""
    return [ids] if isinstance(ids, str) else ids
