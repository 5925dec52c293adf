"""Tokens, and what each role may do."""

from __future__ import annotations

import hashlib
import logging
import secrets
from collections.abc import Iterable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import NamedTuple

import sqlalchemy as sa

from livexva.v1.admin_service_pb2 import Token
from livexva_engine.errors import Duplicate, Invalid, NotFound, Unmet, check_id, one_of
from livexva_server import schema
from livexva_server.errors import Forbidden, Unauthenticated

READER, MONITOR, BOOKER, MARKET_FEED, ADMIN = ROLES = ("reader", "monitor", "booker", "market_feed", "admin")
_MAY_ACT_AS = {
    READER: {READER},
    MONITOR: {READER, MONITOR},
    BOOKER: {READER, BOOKER},
    MARKET_FEED: {MARKET_FEED},
    ADMIN: set(ROLES),
}
_log = logging.getLogger(__name__)


class Caller(NamedTuple):
    name: str
    role: str
    peer: str = ""
    digest: bytes = b""  # of its secret

    def require(self, *roles: str) -> None:
        if _MAY_ACT_AS[self.role].isdisjoint(roles):
            raise Forbidden(f"this needs the role {' or '.join(roles)}, and {self.name} is a {self.role}")


SERVER, ANONYMOUS = Caller("server", ADMIN), Caller("anonymous", ADMIN)
caller: ContextVar[Caller] = ContextVar("caller", default=SERVER)


def digest_of(secret: str) -> bytes:
    """A secret is 256 random bits, so it needs no salt and no slow hash."""
    return hashlib.sha256(secret.encode()).digest()


class Tokens:
    """Until there is one, every caller is an anonymous admin."""

    def __init__(self, by_digest: Iterable[tuple[bytes, Token]]) -> None:
        self.by_digest = dict(by_digest)

    def identify(self, digest: bytes, peer: str) -> Caller:
        if not self.by_digest:
            return ANONYMOUS._replace(peer=peer)
        if not (token := self.by_digest.get(digest)) or token.revoked_by:
            raise Unauthenticated("this server needs a token" if not digest else "the token is unknown or revoked")
        return Caller(token.name, token.role, peer, digest)


def read_tokens(connection: sa.Connection) -> Tokens:
    rows = (row._asdict() for row in connection.execute(sa.select(schema.tokens).order_by(schema.tokens.c.name)))
    return Tokens((row.pop("digest"), Token(**row)) for row in rows)


def create_token(connection: sa.Connection, name: str, role: str, author: str) -> str:
    """Returns its secret."""
    tokens, role = read_tokens(connection).by_digest.values(), one_of("role", role.replace("-", "_"), ROLES)
    if check_id("name", name) in (SERVER.name, ANONYMOUS.name):
        raise Invalid(f"the name {name} is reserved")
    if any(token.name == name for token in tokens):
        raise Duplicate(f"token {name}: the name has been used")
    if not tokens and role != ADMIN:
        raise Unmet("the first token must be an admin's, or nobody could make another")
    secret, made = f"xva_{secrets.token_urlsafe(32)}", {"created_by": author, "created_at": datetime.now(UTC)}
    connection.execute(schema.tokens.insert(), {"name": name, "role": role, "digest": digest_of(secret), **made})
    _log.info("a token was made", extra={"token": name, "role": role, "author": author})
    return secret


def revoke_token(connection: sa.Connection, name: str, author: str) -> None:
    good = {token.name: token for token in read_tokens(connection).by_digest.values() if not token.revoked_by}
    if name not in good:
        raise NotFound(f"token {name}: is unknown, or already revoked")
    if not any(token.role == ADMIN for other, token in good.items() if other != name):
        raise Unmet(f"token {name}: is the last admin's, so make another first")
    ended = {"revoked_by": author, "revoked_at": datetime.now(UTC)}
    connection.execute(schema.tokens.update().where(schema.tokens.c.name == name), ended)
    _log.info("a token was revoked", extra={"token": name, "author": author})
