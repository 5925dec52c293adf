"""RiskService: what-ifs, results and the stream."""

from __future__ import annotations

from collections.abc import AsyncIterator

from livexva.v1 import risk_service_pb2 as pb
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.risk_service_pb2_grpc import RiskServiceServicer
from livexva_engine.book.report import add_standalone, report
from livexva_server.book_service import require
from livexva_server.desk import Desk
from livexva_server.feed import Feed
from livexva_server.status import OutOfRange, ShuttingDown, service
from livexva_server.valuer import Valuer
from livexva_workers.pool import Pool


@service
class RiskService(RiskServiceServicer):
    def __init__(self, desk: Desk, valuer: Valuer, feed: Feed, pool: Pool) -> None:
        self._desk, self._valuer, self._feed, self._pool = desk, valuer, feed, pool

    async def WhatIf(self, request: pb.WhatIfRequest, context: object) -> pb.WhatIfResponse:
        require(request.trades or request.cancel_trade_ids or request.netting_sets, "trades or netting sets")
        put = Book(trades=request.trades, netting_sets=request.netting_sets)
        change = Change(put=put, remove_trades=request.cancel_trade_ids)
        return pb.WhatIfResponse(impact=await self._desk.what_if(change))

    async def GetRisk(self, request: pb.GetRiskRequest, context: object) -> pb.GetRiskResponse:
        await self._valuer.reach(self._desk.revision)
        risk, state = report(self._valuer.ledger, request), self._valuer.ledger.state
        risk.revision = self._valuer.revision
        if request.standalone and state:
            portfolios = [state.portfolios[name] for name in risk.netting_sets]
            for name, exposures in (await self._pool.standalone(state, portfolios)).items():
                add_standalone(risk, state, state.portfolios[name], exposures)
        return pb.GetRiskResponse(risk=risk)

    async def Watch(self, request: pb.WatchRequest, context: object) -> AsyncIterator[pb.WatchResponse]:
        start = max(request.from_revision, 1)
        if not request.HasField("from_revision"):
            await self._valuer.reach(self._desk.revision)
            snapshot = self._valuer.snapshot()
            start = snapshot.revision + 1
            yield pb.WatchResponse(update=snapshot)
        elif start > self._desk.revision + 1:
            raise OutOfRange(f"revision {start} is in the future: the server is at revision {self._desk.revision}")
        async for update in self._feed.updates_from(start):
            yield pb.WatchResponse(update=update)
        raise ShuttingDown("it is shutting down")

    async def GetStatus(self, request: pb.GetStatusRequest, context: object) -> pb.GetStatusResponse:
        return pb.GetStatusResponse(
            committed_revision=self._desk.revision,
            valued_revision=self._valuer.revision,
            netting_sets_to_value=self._valuer.to_value,
            netting_sets_valued=self._valuer.valued,
            actor_calls=sum(actor.calls for actor in self._pool.actors),
            actors=len(self._pool.actors),
        )
