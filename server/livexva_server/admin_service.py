"""AdminService."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from livexva.v1 import admin_service_pb2 as pb
from livexva.v1.admin_service_pb2_grpc import AdminServiceServicer
from livexva_server import access
from livexva_server.access import ADMIN, caller
from livexva_server.gate import Gate, Service, rpc
from livexva_server.journal import Journal, uninterrupted
from livexva_server.requests import page


class AdminService(Service, AdminServiceServicer):
    def __init__(self, gate: Gate, journal: Journal) -> None:
        super().__init__(gate)
        self._journal = journal

    async def _change(self, work: Callable[..., Any], *arguments: str) -> Any:
        author, results = caller.get().name, []

        async def change() -> None:
            result, self.gate.tokens = await self._journal.store.run(
                lambda connection: (work(connection, *arguments, author), access.read_tokens(connection))
            )
            results.append(result)

        await uninterrupted(change())
        return results[0]

    @rpc(ADMIN)
    async def CreateToken(self, request: pb.CreateTokenRequest, context: object) -> pb.CreateTokenResponse:
        return pb.CreateTokenResponse(secret=await self._change(access.create_token, request.name, request.role))

    @rpc(ADMIN)
    async def RevokeToken(self, request: pb.RevokeTokenRequest, context: object) -> pb.RevokeTokenResponse:
        await self._change(access.revoke_token, request.name)
        return pb.RevokeTokenResponse()

    @rpc(ADMIN)
    async def ListTokens(self, request: pb.ListTokensRequest, context: object) -> pb.ListTokensResponse:
        tokens = {token.name: token for token in self.gate.tokens.by_digest.values()}
        return pb.ListTokensResponse(**page(request, self._journal.revision, "tokens", tokens))
