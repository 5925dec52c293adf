"""Every call to a server, for both clients."""

from __future__ import annotations

import itertools
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import UTC, date, datetime
from typing import Any, TypeVar

from livexva.connection import Connection
from livexva.messages import book_parts
from livexva.steps import Ask, Steps, call, retried
from livexva.v1 import admin_service_pb2 as admin
from livexva.v1 import book_service_pb2 as books
from livexva.v1 import limit_service_pb2 as limiting
from livexva.v1 import risk_service_pb2 as risks
from livexva.v1.admin_service_pb2_grpc import AdminServiceStub
from livexva.v1.book_pb2 import Book, Counterparty, Hedge, NettingSet, Quote
from livexva.v1.book_service_pb2_grpc import BookServiceStub
from livexva.v1.hedging_pb2 import HedgePlan, Sensitivities
from livexva.v1.limit_pb2 import Hold, Limit, LimitChange
from livexva.v1.limit_service_pb2_grpc import LimitServiceStub
from livexva.v1.risk_pb2 import Impact, Receipt, Risk
from livexva.v1.risk_service_pb2_grpc import RiskServiceStub
from livexva.v1.settings_pb2 import Settings
from livexva.v1.trade_pb2 import Trade

T = TypeVar("T")
_BULK_BYTES = 50_000  # a few hundred trades
_WRITE_SECONDS = 30.0


class Calls:
    _channels: Any  # grpc, or grpc.aio

    def __init__(
        self,
        address: str | None = None,
        *,
        timeout: float | None = None,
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
        self._connection = Connection(address, token, tls_ca, tls_cert, tls_key, self._channels)
        self._timeout = timeout
        self.address = self._connection.address
        channel = self._connection.channel
        self._books, self._risks = BookServiceStub(channel), RiskServiceStub(channel)
        self._limits, self._admin = LimitServiceStub(channel), AdminServiceStub(channel)

    def _call(self, method: Callable[..., Any], request: object) -> Steps[Any]:
        return (yield Ask(method, request, self._timeout))

    def _field(self, method: Callable[..., Any], request: object, field: str) -> Steps[Any]:
        return getattr((yield Ask(method, request, self._timeout)), field)

    def _retried(
        self, method: Callable[..., Any], request: Callable[[], object], request_id: str, is_long: bool
    ) -> Steps[Any]:
        def attempt(left: float) -> Ask:
            return Ask(method, request(), None if is_long and not self._timeout else left)

        return retried(self._connection, attempt, self._timeout or _WRITE_SECONDS, request_id)

    def _write(self, method: Callable[..., Any], request: Any, request_id: str | None, answer: type[T]) -> Steps[T]:
        request.request_id = request_id or uuid.uuid4().hex
        is_long = (
            isinstance(request, books.RollRequest | books.UpdateSettingsRequest) or request.ByteSize() > _BULK_BYTES
        )
        response = yield from self._retried(method, lambda: request, request.request_id, is_long)
        return getattr(response, answer.__name__.lower())

    def _pages(self, method: Callable[..., Any], request: Any) -> Steps[list[Any]]:
        pages = [(yield from self._call(method, request))]
        while pages[-1].next_page_token:
            request.page_token = pages[-1].next_page_token
            pages.append((yield from self._call(method, request)))
        return pages

    def _list(self, method: Callable[..., Any], request: Any, field: str) -> Steps[list[Any]]:
        pages = yield from self._pages(method, request)
        return [item for page in pages for item in getattr(page, field)]

    @call
    def what_if(
        self,
        trades: Iterable[Trade] = (),
        *,
        cancel_trade_ids: Iterable[str] = (),
        netting_sets: Iterable[NettingSet] = (),
        hedges: Iterable[Hedge] = (),
        cancel_hedge_ids: Iterable[str] = (),
        hold_seconds: float = 0.0,
        break_even: bool = False,
        latest_market: bool = False,
    ) -> Steps[Impact]:
        """What booking `trades`, cancelling `cancel_trade_ids` and putting `netting_sets` would do."""
        request = risks.WhatIfRequest(
            trades=trades,
            cancel_trade_ids=as_ids(cancel_trade_ids),
            netting_sets=netting_sets,
            hedges=hedges,
            cancel_hedge_ids=as_ids(cancel_hedge_ids),
            hold_seconds=hold_seconds,
            break_even=break_even,
            latest_market=latest_market,
        )
        return self._field(self._risks.WhatIf, request, "impact")

    @call
    def book(
        self,
        trades: Iterable[Trade] = (),
        *,
        request_id: str | None = None,
        hedges: Iterable[Hedge] = (),
        within_limits: bool = False,
    ) -> Steps[Impact]:
        request = books.BookTradesRequest(trades=trades, hedges=hedges, within_limits=within_limits)
        return self._write(self._books.BookTrades, request, request_id, Impact)

    @call
    def amend(
        self,
        trades: Iterable[Trade] = (),
        *,
        request_id: str | None = None,
        hedges: Iterable[Hedge] = (),
        within_limits: bool = False,
        etags: Mapping[str, str] | None = None,
    ) -> Steps[Impact]:
        request = books.AmendTradesRequest(trades=trades, hedges=hedges, within_limits=within_limits, etags=etags)
        return self._write(self._books.AmendTrades, request, request_id, Impact)

    @call
    def cancel(
        self,
        trade_ids: Iterable[str] = (),
        *,
        request_id: str | None = None,
        hedge_ids: Iterable[str] = (),
        within_limits: bool = False,
        etags: Mapping[str, str] | None = None,
    ) -> Steps[Impact]:
        request = books.CancelTradesRequest(
            trade_ids=as_ids(trade_ids), hedge_ids=as_ids(hedge_ids), within_limits=within_limits, etags=etags
        )
        return self._write(self._books.CancelTrades, request, request_id, Impact)

    @call
    def list_hedges(self) -> Steps[list[Hedge]]:
        return self._list(self._books.ListHedges, books.ListHedgesRequest(), "hedges")

    @call
    def get_trade(self, trade_id: str) -> Steps[Trade]:
        return self._field(self._books.GetTrade, books.GetTradeRequest(trade_id=trade_id), "trade")

    @call
    def get_trade_and_etag(self, trade_id: str) -> Steps[tuple[Trade, str]]:
        answer = yield from self._call(self._books.GetTrade, books.GetTradeRequest(trade_id=trade_id))
        return answer.trade, answer.etag

    @call
    def list_trades(self, *, netting_set: str = "", counterparty: str = "") -> Steps[list[Trade]]:
        request = books.ListTradesRequest(netting_set=netting_set, counterparty=counterparty)
        return self._list(self._books.ListTrades, request, "trades")

    @call
    def tick(
        self, quotes: Iterable[Quote] = (), *, remove_quotes: Iterable[Quote] = (), request_id: str | None = None
    ) -> Steps[Receipt]:
        request = books.UpdateMarketRequest(quotes=quotes, remove_quotes=remove_quotes)
        return self._write(self._books.UpdateMarket, request, request_id, Receipt)

    @call
    def list_quotes(self, *, name: str = "") -> Steps[list[Quote]]:
        return self._list(self._books.ListQuotes, books.ListQuotesRequest(name=name), "quotes")

    @call
    def put_counterparties(
        self, counterparties: Iterable[Counterparty], *, request_id: str | None = None
    ) -> Steps[Receipt]:
        request = books.PutCounterpartiesRequest(counterparties=counterparties)
        return self._write(self._books.PutCounterparties, request, request_id, Receipt)

    @call
    def delete_counterparties(self, counterparties: Iterable[str], *, request_id: str | None = None) -> Steps[Receipt]:
        request = books.DeleteCounterpartiesRequest(counterparties=as_ids(counterparties))
        return self._write(self._books.DeleteCounterparties, request, request_id, Receipt)

    @call
    def list_counterparties(self) -> Steps[list[Counterparty]]:
        return self._list(self._books.ListCounterparties, books.ListCounterpartiesRequest(), "counterparties")

    @call
    def put_netting_sets(self, netting_sets: Iterable[NettingSet], *, request_id: str | None = None) -> Steps[Receipt]:
        request = books.PutNettingSetsRequest(netting_sets=netting_sets)
        return self._write(self._books.PutNettingSets, request, request_id, Receipt)

    @call
    def post_balance(
        self, netting_set: str, collateral_balance: float | None, *, request_id: str | None = None
    ) -> Steps[Receipt]:
        """In the CSA's currency, positive when we hold it. None means that today's call has been met."""
        request = books.PostBalanceRequest(netting_set=netting_set, collateral_balance=collateral_balance)
        return self._write(self._books.PostBalance, request, request_id, Receipt)

    @call
    def delete_netting_sets(self, netting_sets: Iterable[str], *, request_id: str | None = None) -> Steps[Receipt]:
        request = books.DeleteNettingSetsRequest(netting_sets=as_ids(netting_sets))
        return self._write(self._books.DeleteNettingSets, request, request_id, Receipt)

    @call
    def list_netting_sets(self, *, counterparty: str = "") -> Steps[list[NettingSet]]:
        request = books.ListNettingSetsRequest(counterparty=counterparty)
        return self._list(self._books.ListNettingSets, request, "netting_sets")

    @call
    def list_quote_times(self, *, name: str = "") -> Steps[list[tuple[Quote, datetime]]]:
        """Each with when it was last sent."""
        pages = yield from self._pages(self._books.ListQuotes, books.ListQuotesRequest(name=name))
        return [
            (quote, at.ToDatetime(UTC)) for page in pages for quote, at in zip(page.quotes, page.quoted_at, strict=True)
        ]

    @call
    def get_settings(self) -> Steps[Settings]:
        return self._field(self._books.GetSettings, books.GetSettingsRequest(), "settings")

    @call
    def update_settings(self, settings: Settings, *, request_id: str | None = None) -> Steps[Receipt]:
        request = books.UpdateSettingsRequest(settings=settings)
        return self._write(self._books.UpdateSettings, request, request_id, Receipt)

    @call
    def roll(self, as_of: date | str, *, quotes: Iterable[Quote] = (), request_id: str | None = None) -> Steps[Receipt]:
        """Moves the valuation date forward, with `quotes` in the same event."""
        return self._write(self._books.Roll, books.RollRequest(as_of=str(as_of), quotes=quotes), request_id, Receipt)

    @call
    def load(self, book: Book, *, replace: bool = False, request_id: str | None = None) -> Steps[Receipt]:
        """Adds a book to what the server holds, or with `replace` puts it in its place."""
        first = books.LoadBookRequest(request_id=request_id or uuid.uuid4().hex, replace=replace)

        def parts() -> Iterator[books.LoadBookRequest]:
            middle = (books.LoadBookRequest(book=part) for part in book_parts(book))
            return itertools.chain([first], middle, [books.LoadBookRequest(last=True)])

        return (yield from self._retried(self._books.LoadBook, parts, first.request_id, is_long=True)).receipt

    @call
    def export(self, *, at_revision: int | None = None) -> Steps[Book]:
        book, request = Book(), books.ExportBookRequest(at_revision=at_revision)
        for part in (yield Ask(self._books.ExportBook, request, self._timeout, streams=True)):
            book.MergeFrom(part.book)
        return book

    @call
    def list_events(
        self, *, trade_id: str = "", author: str = "", kind: str = "", from_revision: int = 0, changes: bool = False
    ) -> Steps[list[books.AuditEntry]]:
        request = books.ListEventsRequest(
            trade_id=trade_id, author=author, kind=kind, from_revision=from_revision, changes=changes
        )
        return self._list(self._books.ListEvents, request, "entries")

    @call
    def put_limits(self, limits: Iterable[Limit], *, request_id: str | None = None) -> Steps[Receipt]:
        return self._write(self._limits.PutLimits, limiting.PutLimitsRequest(limits=limits), request_id, Receipt)

    @call
    def delete_limits(self, limit_ids: Iterable[str], *, request_id: str | None = None) -> Steps[Receipt]:
        return self._write(
            self._limits.DeleteLimits, limiting.DeleteLimitsRequest(limit_ids=as_ids(limit_ids)), request_id, Receipt
        )

    @call
    def list_limits(self) -> Steps[list[Limit]]:
        return self._list(self._limits.ListLimits, limiting.ListLimitsRequest(), "limits")

    @call
    def list_limit_changes(self, *, limit_id: str = "", unacknowledged: bool = False) -> Steps[list[LimitChange]]:
        request = limiting.ListLimitChangesRequest(limit_id=limit_id, unacknowledged=unacknowledged)
        return self._list(self._limits.ListLimitChanges, request, "changes")

    @call
    def acknowledge(
        self, limit_id: str, comment: str, *, revision: int | None = None, request_id: str | None = None
    ) -> Steps[Receipt]:
        """The limit's change of state at `revision`, or its latest."""
        request = limiting.AcknowledgeLimitChangeRequest(limit_id=limit_id, comment=comment, revision=revision)
        return self._write(self._limits.AcknowledgeLimitChange, request, request_id, Receipt)

    @call
    def list_holds(self) -> Steps[list[Hold]]:
        return self._list(self._limits.ListHolds, limiting.ListHoldsRequest(), "holds")

    @call
    def release_hold(self, hold_id: str) -> Steps[bool]:
        """Whether it was still there."""
        return self._field(self._limits.ReleaseHold, limiting.ReleaseHoldRequest(hold_id=hold_id), "released")

    @call
    def create_token(self, name: str, role: str) -> Steps[str]:
        """Returns its secret."""
        return self._field(self._admin.CreateToken, admin.CreateTokenRequest(name=name, role=role), "secret")

    @call
    def revoke_token(self, name: str) -> Steps[None]:
        yield from self._call(self._admin.RevokeToken, admin.RevokeTokenRequest(name=name))

    @call
    def list_tokens(self) -> Steps[list[admin.Token]]:
        return self._list(self._admin.ListTokens, admin.ListTokensRequest(), "tokens")

    @call
    def risk(
        self,
        counterparties: Iterable[str] = (),
        *,
        profiles: bool = True,
        trades: bool = True,
        standalone: bool = False,
        market: bool = True,
        allocation: bool | None = None,
        breakdown: bool = True,
        allow_stale: bool = False,
    ) -> Steps[Risk]:
        """The results, once they include every event accepted so far. By default, listed trades are allocated."""
        request = risks.GetRiskRequest(
            counterparties=as_ids(counterparties),
            profiles=profiles,
            trades=trades,
            standalone=standalone,
            market=market,
            allocation=(trades or standalone) if allocation is None else allocation,
            breakdown=breakdown,
            allow_stale=allow_stale,
        )
        return self._field(self._risks.GetRisk, request, "risk")

    @call
    def sensitivities(self, counterparties: Iterable[str] = ()) -> Steps[Sensitivities]:
        request = risks.GetSensitivitiesRequest(counterparties=as_ids(counterparties))
        return self._field(self._risks.GetSensitivities, request, "sensitivities")

    @call
    def propose_hedges(self, counterparties: Iterable[str] = (), *, netting_set: str = "") -> Steps[HedgePlan]:
        request = risks.ProposeHedgesRequest(counterparties=as_ids(counterparties), netting_set=netting_set)
        return self._field(self._risks.ProposeHedges, request, "plan")

    @call
    def calculate_capital(self, case: Mapping[str, Any]) -> Steps[risks.CalculateCapitalResponse]:
        """`case` is as the file that `livexva capital` reads, without what the book supplies."""
        return self._call(self._risks.CalculateCapital, risks.CalculateCapitalRequest(case=case))

    @call
    def status(self) -> Steps[risks.GetStatusResponse]:
        return self._call(self._risks.GetStatus, risks.GetStatusRequest())


def as_ids(ids: Iterable[str]) -> Iterable[str]:
    """One id on its own is not a list of letters."""
    return [ids] if isinstance(ids, str) else ids
