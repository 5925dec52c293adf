"""What a file has given so far."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from livexva.files.xml.node import Node, Unsupported
from livexva.v1.book_pb2 import Book

_TABLES = {"trade": "trades", "netting set": "netting_sets", "counterparty": "counterparties"}


class Conversion:
    def __init__(self, netting_set: str) -> None:
        self.netting_set = netting_set  # for every trade, if it is given
        self.book = Book()
        self.refusals: list[str] = []
        self.notes: list[str] = []
        self._names: set[tuple[str, str]] = set()

    def add(self, kind: str, name: str, node: Node, read: Callable[[], Any]) -> None:
        """Keeps the item only if `read` takes up all of its element."""
        reasons, unread = [], []
        try:
            item, unread = read(), list(node.unread())
        except Unsupported as error:
            reasons.append(str(error))
        if features := dict.fromkeys(node.objections() + unread):
            reasons.insert(0, f"not supported: {', '.join(features)}")
        if (kind, name) in self._names:
            reasons.append("its id is given twice")
        self._names.add((kind, name))
        if reasons:
            self.refusals.append(f"{kind} {name}: {'; '.join(reasons)}")
        else:
            getattr(self.book, _TABLES[kind]).append(item)
