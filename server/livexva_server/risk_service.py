"""RiskService: what-ifs, results and the stream."""

from __future__ import annotations

import asyncio
import time
from collections.abc import AsyncIterator, Collection
from importlib.metadata import version

from google.protobuf.json_format import MessageToDict

from livexva.v1 import risk_service_pb2 as pb
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.hedging_pb2 import HedgePlan
from livexva.v1.risk_pb2 import Update
from livexva.v1.risk_service_pb2_grpc import RiskServiceServicer
from livexva_engine.book.capital_case import BookCase
from livexva_engine.book.hedging import Planner
from livexva_engine.book.ledger import Ledger
from livexva_engine.book.proposal import listed
from livexva_engine.book.report import Report
from livexva_engine.book.sensitivity_report import SensitivityReport
from livexva_engine.errors import Invalid, between
from livexva_server.access import BOOKER, MARKET_FEED, READER, caller
from livexva_server.desk import Desk
from livexva_server.errors import OutOfRange, ShuttingDown, StaleResults
from livexva_server.feed import Feed
from livexva_server.gate import Gate, Service, rpc
from livexva_server.requests import check_understood, require
from livexva_server.right_of_way import CROWD
from livexva_server.valuer import Valuer
from livexva_server.watching import Filter
from livexva_workers.pool import Pool

_STALE_SECONDS = 20.0
_IDLE_SECONDS = 5.0  # how soon a quiet watch notices that its token has been revoked


class RiskService(Service, RiskServiceServicer):
    def __init__(self, gate: Gate, desk: Desk, valuer: Valuer, feed: Feed, pool: Pool) -> None:
        super().__init__(gate)
        self._journal = desk.journal
        self._dealing = desk.dealing
        self._valuer = valuer
        self._feed = feed
        self._pool = pool
        self._started, self._version = time.monotonic(), version("livexva")

    @rpc(READER)
    async def WhatIf(self, request: pb.WhatIfRequest, context: object) -> pb.WhatIfResponse:
        check_understood(request)
        require([part for field, part in request.ListFields() if field.is_repeated], "trades, hedges or netting sets")
        put = Book(trades=request.trades, netting_sets=request.netting_sets, hedges=request.hedges)
        change = Change(put=put, remove_trades=request.cancel_trade_ids, remove_hedges=request.cancel_hedge_ids)
        if request.hold_seconds:
            caller.get().require(BOOKER)
            return pb.WhatIfResponse(impact=await self._dealing.hold(change, request.hold_seconds, request.break_even))
        pricing = await self._dealing.what_if(change, request.break_even, request.latest_market)
        return pb.WhatIfResponse(impact=pricing.impact)

    async def _latest(self, counterparties: Collection[str] = ()) -> tuple[Ledger, int]:
        """Once it includes every event so far, and these, or all, are fresh. It may move on at the next await."""
        await self._valuer.reach(self._journal.revision)
        await self._valuer.refresh(counterparties, _STALE_SECONDS)
        if stale := sorted(self._valuer.ledger.stale.intersection(counterparties or self._valuer.ledger.stale)):
            raise StaleResults(f"the results of {listed(stale)} are stale, while an actor is replaced")
        return self._valuer.ledger, self._valuer.revision

    @rpc(READER)
    async def GetRisk(self, request: pb.GetRiskRequest, context: object) -> pb.GetRiskResponse:
        await self._valuer.reach(self._journal.revision)
        await self._valuer.refresh(request.counterparties, 0 if request.allow_stale else _STALE_SECONDS)
        report, revision = Report(self._valuer.ledger, request), self._valuer.revision
        self._valuer.limit_log.annotate(report.risk.limits)
        risk = report.finish(await self._pool.ask(report.state, report.asked) if report.state else [])
        risk.revision = revision
        return pb.GetRiskResponse(risk=risk)

    @rpc(READER)
    async def GetSensitivities(
        self, request: pb.GetSensitivitiesRequest, context: object
    ) -> pb.GetSensitivitiesResponse:
        ledger, revision = await self._latest(request.counterparties)
        report = SensitivityReport(ledger, request.counterparties)
        answers = await self._pool.ask(report.state, await asyncio.to_thread(report.questions))
        result = await asyncio.to_thread(report.finish, answers)
        result.revision = revision
        return pb.GetSensitivitiesResponse(sensitivities=result)

    @rpc(READER)
    async def ProposeHedges(self, request: pb.ProposeHedgesRequest, context: object) -> pb.ProposeHedgesResponse:
        ledger, revision = await self._latest()
        planner = Planner(ledger, request.counterparties, request.netting_set, self._journal.book.trades)
        plan, dealt = await asyncio.to_thread(planner.plan)
        change = Change(put=Book(hedges=plan.hedges, trades=plan.trades if request.netting_set else ()))
        pricing = await self._dealing.what_if(change)
        pricing.with_deal.sums.add({} if request.netting_set else dealt.terms)
        before, after = pricing.without.close(), pricing.with_deal.close()
        plan.MergeFrom(HedgePlan(revision=revision, capital_before=before, capital_after=after))
        return pb.ProposeHedgesResponse(plan=plan)

    @rpc(READER)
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

    @rpc(READER)
    async def Watch(self, request: pb.WatchRequest, context: object) -> AsyncIterator[pb.WatchResponse]:
        start = max(request.from_revision, 1)
        chosen = Filter(request, self._journal.book.state)
        who = caller.get()
        every = request.progress_seconds and between("progress_seconds", request.progress_seconds, 0.05, 1e6)
        if not request.HasField("from_revision"):
            await self._valuer.reach(self._journal.revision)
            snapshot = self._valuer.snapshot()
            start = snapshot.revision + 1
            yield pb.WatchResponse(update=chosen.of(snapshot, self._journal.book.state))
        elif start > self._journal.revision + 1:
            raise OutOfRange(f"revision {start} is in the future: the server is at revision {self._journal.revision}")
        passed, sent_at = start - 1, time.monotonic()
        async for update in self._feed.updates_from(start, min(every or _IDLE_SECONDS, _IDLE_SECONDS)):
            if self.gate.open["watchers"] >= CROWD:
                await self.gate.right_of_way.give()
            self.gate.tokens.identify(who.digest, who.peer)
            passed = update.revision if update else passed
            shown = update and chosen.of(update, self._journal.book.state)
            if shown or (every and time.monotonic() - sent_at >= every):
                yield pb.WatchResponse(update=shown or Update(revision=passed, progress=True))
                sent_at = time.monotonic()
        raise ShuttingDown("it is shutting down")

    @rpc(READER, MARKET_FEED)
    async def GetStatus(self, request: pb.GetStatusRequest, context: object) -> pb.GetStatusResponse:
        return self.status()

    def status(self) -> pb.GetStatusResponse:
        valuer, actors, ledger = self._valuer, self._pool.actors, self._valuer.ledger
        return pb.GetStatusResponse(
            committed_revision=self._journal.revision,
            valued_revision=valuer.revision,
            oldest_revision=self._feed.oldest,
            lag_seconds=valuer.lag,
            netting_sets_to_value=valuer.to_value,
            netting_sets_valued=valuer.valued,
            actor_calls=sum(actor.calls for actor in actors),
            actor_count=len(actors),
            actors_down=sum(actor.is_down for actor in actors),
            actor_restarts=sum(actor.restarts for actor in actors),
            ray_restarts=self._pool.link.restarts,
            stale_counterparties=sorted(ledger.stale),
            watcher_count=self.gate.open["watchers"],
            trade_count=len(self._journal.book.trades),
            counterparty_count=len(ledger.parties),
            breach_count=sum(status.state == "breach" for status in ledger.limits.values()),
            uptime_seconds=time.monotonic() - self._started,
            version=self._version,
        )
