"""RiskService: what-ifs, results and the stream."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator

from google.protobuf.json_format import MessageToDict

from livexva.v1 import risk_service_pb2 as pb
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.risk_service_pb2_grpc import RiskServiceServicer
from livexva_engine.book import bank_capital
from livexva_engine.book.capital_case import BookCase
from livexva_engine.book.hedging import Planner
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.report import Report
from livexva_engine.book.sensitivity_report import SensitivityReport
from livexva_engine.errors import Invalid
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
        require([part for _, part in request.ListFields()], "trades, hedges or netting sets")
        put = Book(trades=request.trades, netting_sets=request.netting_sets, hedges=request.hedges)
        change = Change(put=put, remove_trades=request.cancel_trade_ids, remove_hedges=request.cancel_hedge_ids)
        return pb.WhatIfResponse(impact=(await self._desk.what_if(change)).impact)

    async def _latest(self) -> tuple[Ledger, int]:
        """Once it includes every event so far; it may move on at the next await."""
        await self._valuer.reach(self._desk.revision)
        return self._valuer.ledger, self._valuer.revision

    async def GetRisk(self, request: pb.GetRiskRequest, context: object) -> pb.GetRiskResponse:
        ledger, revision = await self._latest()
        report = Report(ledger, request)
        risk = report.finish(await self._pool.ask(report.state, report.asked) if report.state else [])
        risk.revision = revision
        return pb.GetRiskResponse(risk=risk)

    async def GetSensitivities(
        self, request: pb.GetSensitivitiesRequest, context: object
    ) -> pb.GetSensitivitiesResponse:
        ledger, revision = await self._latest()
        report = SensitivityReport(ledger, request.counterparties)
        answers = await self._pool.ask(report.state, await asyncio.to_thread(report.questions))
        result = await asyncio.to_thread(report.finish, answers)
        result.revision = revision
        return pb.GetSensitivitiesResponse(sensitivities=result)

    async def ProposeHedges(self, request: pb.ProposeHedgesRequest, context: object) -> pb.ProposeHedgesResponse:
        ledger, revision = await self._latest()
        planner = Planner(ledger, request.counterparties, request.netting_set, self._desk.book.trades)
        plan, dealt = await asyncio.to_thread(planner.plan)
        change = Change(put=Book(hedges=plan.hedges, trades=plan.trades if request.netting_set else ()))
        pricing = await self._desk.what_if(change)
        pricing.sums_after.add({} if request.netting_set else dealt.terms)
        before, after = (
            bank_capital.capital(pricing.setup, sums) for sums in (pricing.sums_before, pricing.sums_after)
        )
        plan.MergeFrom(type(plan)(revision=revision, capital_before=before, capital_after=after))
        return pb.ProposeHedgesResponse(plan=plan)

    async def CalculateCapital(
        self, request: pb.CalculateCapitalRequest, context: object
    ) -> pb.CalculateCapitalResponse:
        try:
            case = await asyncio.to_thread(MessageToDict, request.case)
        except ValueError:
            raise Invalid("the case must hold finite numbers") from None
        ledger, revision = await self._latest()
        outputs, warnings = await asyncio.to_thread(BookCase(ledger).calculate, case)
        return pb.CalculateCapitalResponse(revision=revision, outputs=outputs, warnings=warnings)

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
