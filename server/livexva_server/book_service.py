"""BookService: each write is one Change, handed to the desk."""

from __future__ import annotations

from collections.abc import AsyncIterator, Iterable, Mapping
from typing import Any

from livexva.messages import EVENT_KINDS, book_parts
from livexva.v1 import book_service_pb2 as pb
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.book_service_pb2_grpc import BookServiceServicer
from livexva.v1.risk_pb2 import Impact, Receipt
from livexva_engine.book.parties import Portfolio
from livexva_engine.book.proposal import find
from livexva_engine.errors import Invalid, NotFound, Unmet, at_most, check_id, one_of
from livexva_server import audit
from livexva_server.access import ADMIN, BOOKER, MARKET_FEED, READER
from livexva_server.dealing import etag_of
from livexva_server.desk import Desk
from livexva_server.errors import OutOfRange
from livexva_server.gate import Gate, Service, rpc
from livexva_server.requests import check_understood, page, page_size, require, revision_in

MAX_BOOK_BYTES = 2**30


class BookService(Service, BookServiceServicer):
    def __init__(self, gate: Gate, desk: Desk) -> None:
        super().__init__(gate)
        self._desk, self._journal = desk, desk.journal

    async def _deal(self, kind: str, request: Any, change: Change) -> Impact:
        check_understood(request)
        require(
            change.put.trades or change.put.hedges or change.remove_trades or change.remove_hedges, "trades or hedges"
        )
        return await self._desk.deal(
            kind, request.request_id, change, request.within_limits, getattr(request, "etags", {})
        )

    async def _write(self, kind: str, request: Any, **change: Any) -> Receipt:
        return await self._desk.write(kind, request.request_id, Change(**change))

    def _page(self, request: Any, field: str, items: Mapping[str, Any]) -> dict[str, Any]:
        return page(request, self._journal.revision, field, items)

    def _portfolios(self, counterparty: str, netting_set: str = "") -> Iterable[Portfolio]:
        state = self._journal.book.state
        parties, portfolios = (state.counterparties, state.portfolios) if state else ({}, {})
        if counterparty:
            find("counterparty", counterparty, parties)
        chosen = [find("netting_set", netting_set, portfolios)] if netting_set else portfolios.values()
        return (held for held in chosen if counterparty in ("", held.terms.counterparty))

    @rpc(ADMIN)
    async def LoadBook(self, requests: AsyncIterator[pb.LoadBookRequest], context: object) -> pb.LoadBookResponse:
        first = None
        book = Book()
        is_whole = False
        size = 0
        async for request in requests:
            first = first or request
            is_whole = request.last
            size += request.ByteSize()
            at_most("bytes in a book", size, MAX_BOOK_BYTES)
            book.MergeFrom(request.book)
        if not (first and is_whole):  # to the server, a stream that was cut off looks like one that ended
            raise Invalid("the book ended without a part marked as its last")
        if not book.ByteSize():
            raise Invalid("the book is empty")
        return pb.LoadBookResponse(receipt=await self._write("load", first, clear=first.replace, put=book))

    @rpc(READER)
    async def ExportBook(self, request: pb.ExportBookRequest, context: object) -> AsyncIterator[pb.ExportBookResponse]:
        latest = self._journal.revision
        revision = request.at_revision if request.HasField("at_revision") else latest
        if revision > latest:
            raise OutOfRange(f"revision {revision} is in the future: the server is at revision {latest}")
        book = self._journal.book.export() if revision == latest else await audit.book_at(self._journal.store, revision)
        for part in book_parts(book):
            yield pb.ExportBookResponse(revision=revision, book=part)

    @rpc(BOOKER)
    async def BookTrades(self, request: pb.BookTradesRequest, context: object) -> pb.BookTradesResponse:
        change = Change(put=Book(trades=request.trades, hedges=request.hedges))
        return pb.BookTradesResponse(impact=await self._deal("book", request, change))

    @rpc(BOOKER)
    async def AmendTrades(self, request: pb.AmendTradesRequest, context: object) -> pb.AmendTradesResponse:
        change = Change(
            put=Book(trades=request.trades, hedges=request.hedges),
            remove_trades=(trade.trade_id for trade in request.trades),
            remove_hedges=(hedge.hedge_id for hedge in request.hedges),
        )
        return pb.AmendTradesResponse(impact=await self._deal("amend", request, change))

    @rpc(BOOKER)
    async def CancelTrades(self, request: pb.CancelTradesRequest, context: object) -> pb.CancelTradesResponse:
        change = Change(remove_trades=request.trade_ids, remove_hedges=request.hedge_ids)
        return pb.CancelTradesResponse(impact=await self._deal("cancel", request, change))

    @rpc(READER)
    async def GetTrade(self, request: pb.GetTradeRequest, context: object) -> pb.GetTradeResponse:
        if request.trade_id not in self._journal.book.trades:
            raise NotFound(f"trade {request.trade_id}: is not booked")
        trade = self._journal.book.trades[request.trade_id]
        return pb.GetTradeResponse(revision=self._journal.revision, trade=trade, etag=etag_of(trade))

    @rpc(READER)
    async def ListTrades(self, request: pb.ListTradesRequest, context: object) -> pb.ListTradesResponse:
        trades = self._journal.book.trades
        if request.counterparty or request.netting_set:
            portfolios = self._portfolios(request.counterparty, request.netting_set)
            trades = {trade.trade_id: trades[trade.trade_id] for held in portfolios for trade in held.trades}
        return pb.ListTradesResponse(**self._page(request, "trades", trades))

    @rpc(READER)
    async def ListHedges(self, request: pb.ListHedgesRequest, context: object) -> pb.ListHedgesResponse:
        state = self._journal.book.state
        return pb.ListHedgesResponse(**self._page(request, "hedges", state.hedges if state else {}))

    @rpc(ADMIN)
    async def PutCounterparties(
        self, request: pb.PutCounterpartiesRequest, context: object
    ) -> pb.PutCounterpartiesResponse:
        require(request.counterparties, "counterparties")
        put = Book(counterparties=request.counterparties)
        return pb.PutCounterpartiesResponse(receipt=await self._write("counterparty", request, put=put))

    @rpc(ADMIN)
    async def DeleteCounterparties(
        self, request: pb.DeleteCounterpartiesRequest, context: object
    ) -> pb.DeleteCounterpartiesResponse:
        require(request.counterparties, "counterparties")
        receipt = await self._write("counterparty", request, remove_counterparties=request.counterparties)
        return pb.DeleteCounterpartiesResponse(receipt=receipt)

    @rpc(READER)
    async def ListCounterparties(
        self, request: pb.ListCounterpartiesRequest, context: object
    ) -> pb.ListCounterpartiesResponse:
        state = self._journal.book.state
        terms = {name: party.terms for name, party in state.counterparties.items()} if state else {}
        return pb.ListCounterpartiesResponse(**self._page(request, "counterparties", terms))

    @rpc(ADMIN)
    async def PutNettingSets(self, request: pb.PutNettingSetsRequest, context: object) -> pb.PutNettingSetsResponse:
        require(request.netting_sets, "netting sets")
        put = Book(netting_sets=request.netting_sets)
        return pb.PutNettingSetsResponse(receipt=await self._write("netting_set", request, put=put))

    @rpc(BOOKER)
    async def PostBalance(self, request: pb.PostBalanceRequest, context: object) -> pb.PostBalanceResponse:
        balance = request.collateral_balance if request.HasField("collateral_balance") else None
        put = Book(netting_sets=[{"netting_set": request.netting_set, "collateral_balance": balance}])
        return pb.PostBalanceResponse(receipt=await self._write("balance", request, put=put))

    @rpc(ADMIN)
    async def DeleteNettingSets(
        self, request: pb.DeleteNettingSetsRequest, context: object
    ) -> pb.DeleteNettingSetsResponse:
        require(request.netting_sets, "netting sets")
        receipt = await self._write("netting_set", request, remove_netting_sets=request.netting_sets)
        return pb.DeleteNettingSetsResponse(receipt=receipt)

    @rpc(READER)
    async def ListNettingSets(self, request: pb.ListNettingSetsRequest, context: object) -> pb.ListNettingSetsResponse:
        terms = {held.id: held.terms for held in self._portfolios(request.counterparty)}
        return pb.ListNettingSetsResponse(**self._page(request, "netting_sets", terms))

    @rpc(MARKET_FEED)
    async def UpdateMarket(self, request: pb.UpdateMarketRequest, context: object) -> pb.UpdateMarketResponse:
        require(request.quotes or request.remove_quotes, "quotes")
        if self._desk.is_behind:
            await self.gate.right_of_way.give()
        receipt = await self._write(
            "tick", request, put=Book(quotes=request.quotes), remove_quotes=request.remove_quotes
        )
        return pb.UpdateMarketResponse(receipt=receipt)

    @rpc(READER, MARKET_FEED)
    async def ListQuotes(self, request: pb.ListQuotesRequest, context: object) -> pb.ListQuotesResponse:
        state = self._journal.book.state
        quotes = {
            str(quote): quote for quote in (state.market.quotes if state else ()) if request.name in ("", quote.name)
        }
        found = self._page(request, "quotes", quotes)
        found["quoted_at"] = [self._journal.quoted_at[quote.key] for quote in found["quotes"]]
        found["quotes"] = [quote.message() for quote in found["quotes"]]
        return pb.ListQuotesResponse(**found)

    @rpc(ADMIN)
    async def UpdateSettings(self, request: pb.UpdateSettingsRequest, context: object) -> pb.UpdateSettingsResponse:
        return pb.UpdateSettingsResponse(
            receipt=await self._write("settings", request, put=Book(settings=request.settings))
        )

    @rpc(ADMIN)
    async def Roll(self, request: pb.RollRequest, context: object) -> pb.RollResponse:
        put = Book(settings={"as_of": request.as_of}, quotes=request.quotes)  # the desk works out the rest
        return pb.RollResponse(receipt=await self._write("roll", request, put=put))

    @rpc(READER, MARKET_FEED)
    async def GetSettings(self, request: pb.GetSettingsRequest, context: object) -> pb.GetSettingsResponse:
        if not self._journal.book.state:
            raise Unmet("there are no settings yet: load a book first")
        return pb.GetSettingsResponse(revision=self._journal.revision, settings=self._journal.book.state.setup.settings)

    @rpc(READER)
    async def ListEvents(self, request: pb.ListEventsRequest, context: object) -> pb.ListEventsResponse:
        for field in ("trade_id", "author"):
            check_id(field, getattr(request, field) or "any")
        one_of("kind", request.kind or "book", EVENT_KINDS)
        revision = self._journal.revision
        after = min(max(revision_in(request.page_token), request.from_revision - 1), revision)
        entries, has_more = await self._journal.store.run(audit.list_events, request, after, page_size(request))
        if request.trade_id and not entries and not await self._journal.store.run(audit.was_booked, request.trade_id):
            raise NotFound(f"trade {request.trade_id}: has never been booked")
        token = str(entries[-1].event.revision) if has_more else ""
        return pb.ListEventsResponse(revision=revision, entries=entries, next_page_token=token)
