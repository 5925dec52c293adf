"""LimitService."""

from __future__ import annotations

from livexva.v1 import limit_service_pb2 as pb
from livexva.v1.book_pb2 import Book, Change
from livexva.v1.limit_pb2 import LimitChange
from livexva.v1.limit_service_pb2_grpc import LimitServiceServicer
from livexva_engine.errors import check_id
from livexva_server import limit_log
from livexva_server.access import ADMIN, BOOKER, MONITOR, READER
from livexva_server.desk import Desk
from livexva_server.feed import Feed
from livexva_server.gate import Gate, Service, rpc
from livexva_server.requests import page, page_size, require, revision_in
from livexva_server.valuer import Valuer


class LimitService(Service, LimitServiceServicer):
    def __init__(self, gate: Gate, desk: Desk, valuer: Valuer, feed: Feed) -> None:
        super().__init__(gate)
        self._desk = desk
        self._journal = desk.journal
        self._valuer = valuer
        self._feed = feed

    @rpc(ADMIN)
    async def PutLimits(self, request: pb.PutLimitsRequest, context: object) -> pb.PutLimitsResponse:
        require(request.limits, "limits")
        change = Change(put=Book(limits=request.limits))
        return pb.PutLimitsResponse(receipt=await self._desk.write("limit", request.request_id, change))

    @rpc(ADMIN)
    async def DeleteLimits(self, request: pb.DeleteLimitsRequest, context: object) -> pb.DeleteLimitsResponse:
        require(request.limit_ids, "limits")
        change = Change(remove_limits=request.limit_ids)
        return pb.DeleteLimitsResponse(receipt=await self._desk.write("limit", request.request_id, change))

    @rpc(READER)
    async def ListLimits(self, request: pb.ListLimitsRequest, context: object) -> pb.ListLimitsResponse:
        state = self._journal.book.state
        return pb.ListLimitsResponse(
            **page(request, self._journal.revision, "limits", state.limits.by_id if state else {})
        )

    @rpc(READER)
    async def ListLimitChanges(
        self, request: pb.ListLimitChangesRequest, context: object
    ) -> pb.ListLimitChangesResponse:
        check_id("limit_id", request.limit_id or "any")
        await self._valuer.reach(self._journal.revision)
        revision, size, token = self._valuer.revision, page_size(request), request.page_token
        await self._feed.save()
        changes = await self._journal.store.run(
            limit_log.list_changes, request, (revision_in(token), token.partition(":")[2]), size + 1
        )
        more = f"{changes[size - 1].revision}:{changes[size - 1].limit_id}" if changes[size:] else ""
        return pb.ListLimitChangesResponse(revision=revision, changes=changes[:size], next_page_token=more)

    @rpc(MONITOR)
    async def AcknowledgeLimitChange(
        self, request: pb.AcknowledgeLimitChangeRequest, context: object
    ) -> pb.AcknowledgeLimitChangeResponse:
        await self._valuer.reach(self._valuer.last_but_ticks)
        change = Change(
            acknowledge=LimitChange(limit_id=request.limit_id, revision=request.revision, comment=request.comment)
        )
        return pb.AcknowledgeLimitChangeResponse(
            receipt=await self._desk.write("acknowledge", request.request_id, change)
        )

    @rpc(READER)
    async def ListHolds(self, request: pb.ListHoldsRequest, context: object) -> pb.ListHoldsResponse:
        return pb.ListHoldsResponse(**page(request, self._journal.revision, "holds", self._journal.holds.live()))

    @rpc(BOOKER)
    async def ReleaseHold(self, request: pb.ReleaseHoldRequest, context: object) -> pb.ReleaseHoldResponse:
        return pb.ReleaseHoldResponse(released=await self._desk.dealing.release(request.hold_id))
