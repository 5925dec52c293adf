"""BookService: each write is one Change, handed to the desk."""

from __future__ import annotations

import heapq
from collections.abc import AsyncIterator, Iterable, Mapping, Sized
from typing import Any

from livexva.messages import book_parts
from livexva.v1 import book_service_pb2 as pb
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.book_service_pb2_grpc import BookServiceServicer
from livexva.v1.risk_pb2 import Impact, Receipt
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import find
from livexva_engine.errors import Invalid, NotFound, Unmet
from livexva_server.desk import Desk
from livexva_server.status import service

DEFAULT_PAGE, MAX_PAGE = 1000, 10_000


def require(rows: Sized, what: str) -> None:
    if not len(rows):
        raise Invalid(f"there are no {what} in the request")


@service
class BookService(BookServiceServicer):
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    async def _deal(self, kind: str, request: Any, change: Change) -> Impact:
        require(
            [*change.put.trades, *change.put.hedges, *change.remove_trades, *change.remove_hedges], "trades or hedges"
        )
        return await self._desk.write(kind, change, request.request_id, Impact)

    async def _write(self, kind: str, request: Any, **change: Any) -> Receipt:
        return await self._desk.write(kind, Change(**change), request.request_id, Receipt)

    def _page(self, request: Any, field: str, items: Mapping[str, Any]) -> dict[str, Any]:
        """A page's token is its last key, so paging neither skips nor repeats what stays in the book meanwhile."""
        size = min(request.page_size or DEFAULT_PAGE, MAX_PAGE)
        token = request.page_token
        keys = heapq.nsmallest(size + 1, (key for key in items if key > token))
        more = keys[size - 1] if len(keys) > size else ""
        return {"revision": self._desk.revision, field: [items[key] for key in keys[:size]], "next_page_token": more}

    def _portfolios(self, counterparty: str, netting_set: str = "") -> Iterable[Portfolio]:
        state = self._desk.book.state
        parties, portfolios = (state.counterparties, state.portfolios) if state else ({}, {})
        if counterparty:
            find("counterparty", counterparty, parties)
        chosen = [find("netting_set", netting_set, portfolios)] if netting_set else portfolios.values()
        return (held for held in chosen if counterparty in ("", held.terms.counterparty))

    async def LoadBook(self, requests: AsyncIterator[pb.LoadBookRequest], context: object) -> pb.LoadBookResponse:
        first, book, is_whole = None, Book(), False
        async for request in requests:
            first, is_whole = first or request, request.last
            book.MergeFrom(request.book)
        if not (first and is_whole):  # to the server, a stream that was cut off looks like one that ended
            raise Invalid("the book ended without a part marked as its last")
        if not book.ByteSize():
            raise Invalid("the book is empty")
        return pb.LoadBookResponse(receipt=await self._write("load", first, clear=first.replace, put=book))

    async def ExportBook(self, request: pb.ExportBookRequest, context: object) -> AsyncIterator[pb.ExportBookResponse]:
        revision = self._desk.revision
        for part in book_parts(self._desk.book.export()):
            yield pb.ExportBookResponse(revision=revision, book=part)

    async def BookTrades(self, request: pb.BookTradesRequest, context: object) -> pb.BookTradesResponse:
        change = Change(put=Book(trades=request.trades, hedges=request.hedges))
        return pb.BookTradesResponse(impact=await self._deal("book", request, change))

    async def AmendTrades(self, request: pb.AmendTradesRequest, context: object) -> pb.AmendTradesResponse:
        change = Change(
            put=Book(trades=request.trades, hedges=request.hedges),
            remove_trades=(trade.trade_id for trade in request.trades),
            remove_hedges=(hedge.hedge_id for hedge in request.hedges),
        )
        return pb.AmendTradesResponse(impact=await self._deal("amend", request, change))

    async def CancelTrades(self, request: pb.CancelTradesRequest, context: object) -> pb.CancelTradesResponse:
        change = Change(remove_trades=request.trade_ids, remove_hedges=request.hedge_ids)
        return pb.CancelTradesResponse(impact=await self._deal("cancel", request, change))

    async def GetTrade(self, request: pb.GetTradeRequest, context: object) -> pb.GetTradeResponse:
        if request.trade_id not in self._desk.book.trades:
            raise NotFound(f"trade {request.trade_id}: is not booked")
        return pb.GetTradeResponse(revision=self._desk.revision, trade=self._desk.book.trades[request.trade_id])

    async def ListTrades(self, request: pb.ListTradesRequest, context: object) -> pb.ListTradesResponse:
        trades = self._desk.book.trades
        if request.counterparty or request.netting_set:
            portfolios = self._portfolios(request.counterparty, request.netting_set)
            trades = {trade.trade_id: trades[trade.trade_id] for held in portfolios for trade in held.trades}
        return pb.ListTradesResponse(**self._page(request, "trades", trades))

    async def ListHedges(self, request: pb.ListHedgesRequest, context: object) -> pb.ListHedgesResponse:
        state = self._desk.book.state
        return pb.ListHedgesResponse(**self._page(request, "hedges", state.hedges if state else {}))

    async def PutCounterparties(
        self, request: pb.PutCounterpartiesRequest, context: object
    ) -> pb.PutCounterpartiesResponse:
        require(request.counterparties, "counterparties")
        put = Book(counterparties=request.counterparties)
        return pb.PutCounterpartiesResponse(receipt=await self._write("counterparty", request, put=put))

    async def DeleteCounterparties(
        self, request: pb.DeleteCounterpartiesRequest, context: object
    ) -> pb.DeleteCounterpartiesResponse:
        require(request.counterparties, "counterparties")
        receipt = await self._write("counterparty", request, remove_counterparties=request.counterparties)
        return pb.DeleteCounterpartiesResponse(receipt=receipt)

    async def ListCounterparties(
        self, request: pb.ListCounterpartiesRequest, context: object
    ) -> pb.ListCounterpartiesResponse:
        state = self._desk.book.state
        terms = {name: party.terms for name, party in state.counterparties.items()} if state else {}
        return pb.ListCounterpartiesResponse(**self._page(request, "counterparties", terms))

    async def PutNettingSets(self, request: pb.PutNettingSetsRequest, context: object) -> pb.PutNettingSetsResponse:
        require(request.netting_sets, "netting sets")
        put = Book(netting_sets=request.netting_sets)
        return pb.PutNettingSetsResponse(receipt=await self._write("netting_set", request, put=put))

    async def PostBalance(self, request: pb.PostBalanceRequest, context: object) -> pb.PostBalanceResponse:
        balance = request.collateral_balance if request.HasField("collateral_balance") else None
        put = Book(netting_sets=[{"netting_set": request.netting_set, "collateral_balance": balance}])
        return pb.PostBalanceResponse(receipt=await self._write("balance", request, put=put))

    async def DeleteNettingSets(
        self, request: pb.DeleteNettingSetsRequest, context: object
    ) -> pb.DeleteNettingSetsResponse:
        require(request.netting_sets, "netting sets")
        receipt = await self._write("netting_set", request, remove_netting_sets=request.netting_sets)
        return pb.DeleteNettingSetsResponse(receipt=receipt)

    async def ListNettingSets(self, request: pb.ListNettingSetsRequest, context: object) -> pb.ListNettingSetsResponse:
        terms = {held.id: held.terms for held in self._portfolios(request.counterparty)}
        return pb.ListNettingSetsResponse(**self._page(request, "netting_sets", terms))

    async def UpdateMarket(self, request: pb.UpdateMarketRequest, context: object) -> pb.UpdateMarketResponse:
        require(request.quotes or request.remove, "quotes")
        receipt = await self._write("tick", request, put=Book(quotes=request.quotes), remove_quotes=request.remove)
        return pb.UpdateMarketResponse(receipt=receipt)

    async def ListQuotes(self, request: pb.ListQuotesRequest, context: object) -> pb.ListQuotesResponse:
        state = self._desk.book.state
        quotes = {
            str(quote): quote for quote in (state.market.quotes if state else ()) if request.name in ("", quote.name)
        }
        page = self._page(request, "quotes", quotes)
        page["quotes"] = [quote.message() for quote in page["quotes"]]
        return pb.ListQuotesResponse(**page)

    async def UpdateSettings(self, request: pb.UpdateSettingsRequest, context: object) -> pb.UpdateSettingsResponse:
        return pb.UpdateSettingsResponse(
            receipt=await self._write("settings", request, put=Book(settings=request.settings))
        )

    async def Roll(self, request: pb.RollRequest, context: object) -> pb.RollResponse:
        put = Book(settings={"as_of": request.as_of}, quotes=request.quotes)  # the desk works out the rest
        return pb.RollResponse(receipt=await self._write("roll", request, put=put))

    async def GetSettings(self, request: pb.GetSettingsRequest, context: object) -> pb.GetSettingsResponse:
        if not self._desk.book.state:
            raise Unmet("there are no settings yet: load a book first")
        return pb.GetSettingsResponse(revision=self._desk.revision, settings=self._desk.book.state.setup.settings)
