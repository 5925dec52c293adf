"""The Python client."""

from __future__ import annotations

import itertools
import os
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any, Self, TypeVar

import grpc

from livexva.errors import ServerError
from livexva.messages import MAX_MESSAGE_BYTES, book_parts
from livexva.v1 import book_service_pb2 as books
from livexva.v1 import risk_service_pb2 as risks
from livexva.v1.book_pb2 import Book, Counterparty, Hedge, NettingSet, Quote
from livexva.v1.book_service_pb2_grpc import BookServiceStub
from livexva.v1.hedging_pb2 import HedgePlan, Sensitivities
from livexva.v1.risk_pb2 import Impact, Receipt, Risk, Update
from livexva.v1.risk_service_pb2_grpc import RiskServiceStub
from livexva.v1.settings_pb2 import Settings
from livexva.v1.trade_pb2 import Trade

DEFAULT_ADDRESS = "127.0.0.1:50051"
T = TypeVar("T")
_OPTIONS = [("grpc.max_receive_message_length", MAX_MESSAGE_BYTES), ("grpc.enable_http_proxy", 0)]


class Client:
    """A connection to a server; threads may share it. Every method raises ServerError when it fails.

    Each write is all or nothing. Repeating one with the same `request_id` returns the first answer and changes nothing.
    """

    def __init__(self, address: str | None = None, timeout: float | None = None) -> None:
        """`address` defaults to $LIVEXVA_SERVER, then to the local server. `timeout` is in seconds, for each call."""
        self.address = address or os.environ.get("LIVEXVA_SERVER") or DEFAULT_ADDRESS
        self._timeout = timeout
        self._channel = grpc.insecure_channel(self.address, _OPTIONS)
        self._books, self._risks = BookServiceStub(self._channel), RiskServiceStub(self._channel)

    def close(self) -> None:
        self._channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except grpc.RpcError as error:
            details = error.details() or error.code().name
            if error.code() == grpc.StatusCode.UNAVAILABLE:
                details = f"the server at {self.address} is not available: {details}"
            raise ServerError(error.code(), details) from None

    def _call(self, method: Callable[..., Any], request: object) -> Any:
        with self._errors():
            return method(request, timeout=self._timeout)

    def _ask(self, method: Callable[..., Any], request: object, answer: type[T]) -> T:
        """The response's one field of the type `answer`."""
        return getattr(self._call(method, request), answer.__name__.lower())

    def _write(self, method: Callable[..., Any], request: Any, request_id: str | None, answer: type[T]) -> T:
        request.request_id = request_id or uuid.uuid4().hex
        return self._ask(method, request, answer)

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
    ) -> Impact:
        """What booking `trades`, cancelling the ids in `cancel` and putting `netting_sets` would do."""
        removed = {"cancel_trade_ids": _ids(cancel), "cancel_hedge_ids": _ids(cancel_hedges)}
        request = risks.WhatIfRequest(trades=trades, netting_sets=netting_sets, hedges=hedges, **removed)
        return self._ask(self._risks.WhatIf, request, Impact)

    def book(
        self, trades: Iterable[Trade] = (), request_id: str | None = None, *, hedges: Iterable[Hedge] = ()
    ) -> Impact:
        return self._write(
            self._books.BookTrades, books.BookTradesRequest(trades=trades, hedges=hedges), request_id, Impact
        )

    def amend(
        self, trades: Iterable[Trade] = (), request_id: str | None = None, *, hedges: Iterable[Hedge] = ()
    ) -> Impact:
        return self._write(
            self._books.AmendTrades, books.AmendTradesRequest(trades=trades, hedges=hedges), request_id, Impact
        )

    def cancel(
        self, trade_ids: Iterable[str] = (), request_id: str | None = None, *, hedges: Iterable[str] = ()
    ) -> Impact:
        request = books.CancelTradesRequest(trade_ids=_ids(trade_ids), hedge_ids=_ids(hedges))
        return self._write(self._books.CancelTrades, request, request_id, Impact)

    def list_hedges(self) -> list[Hedge]:
        return self._list(self._books.ListHedges, books.ListHedgesRequest(), "hedges")

    def get_trade(self, trade_id: str) -> Trade:
        return self._ask(self._books.GetTrade, books.GetTradeRequest(trade_id=trade_id), Trade)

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
        request_id = request_id or uuid.uuid4().hex
        parts = (books.LoadBookRequest(request_id=request_id, replace=replace, book=part) for part in book_parts(book))
        return self._ask(self._books.LoadBook, itertools.chain(parts, [books.LoadBookRequest(last=True)]), Receipt)

    def export(self) -> Book:
        book = Book()
        with self._errors():
            for part in self._books.ExportBook(books.ExportBookRequest(), timeout=self._timeout):
                book.MergeFrom(part.book)
        return book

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
    ) -> Risk:
        """The results, once they include every event accepted so far."""
        parts = {"profiles": profiles, "trades": trades, "standalone": standalone, "market": market}
        request = risks.GetRiskRequest(
            counterparties=_ids(counterparties), allocation=allocation, breakdown=breakdown, **parts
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

    def watch(self, from_revision: int | None = None) -> Iterator[Update]:
        """Updates without end: from the one that includes `from_revision`, or by default from a snapshot."""
        stream = self._risks.Watch(risks.WatchRequest(from_revision=from_revision))
        try:
            with self._errors():
                for response in stream:
                    yield response.update
        finally:
            stream.cancel()


def _ids(ids: Iterable[str]) -> Iterable[str]:
    """One id on its own is not a list of letters."""
    return [ids] if isinstance(ids, str) else ids
