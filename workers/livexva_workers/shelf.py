"""The cubes that an actor keeps, within its budget."""

from __future__ import annotations

from collections import OrderedDict, defaultdict
from collections.abc import Collection

from livexva_engine.book.holding import Holding
from livexva_workers.protocol import Key

Slot = tuple[Key, int]  # a netting set, in one epoch


class Shelf:
    """Past the budget it drops the cubes of netting sets never dealt on, and then of those dealt on longest ago."""

    def __init__(self, budget: int) -> None:
        self._holdings: dict[Key, dict[int, Holding]] = defaultdict(dict)
        self._budget, self._sizes, self._used = budget, OrderedDict[Slot, int](), 0  # the first to be dropped first
        self._dealt: set[Key] = set()
        self.lent: set[Slot] = set()

    def take(self, slot: Slot, others: Collection[int]) -> Holding:
        """Of the netting set's other epochs it keeps the newest, and those in `others` if it is dealt on."""
        key, epoch = slot
        self._drop(key, {epoch, max([epoch, *self._holdings[key]]), *(others if key in self._dealt else ())})
        self.lent.add(slot)
        return self._holdings[key].setdefault(epoch, Holding())

    def put_back(self, slot: Slot, is_deal: bool) -> None:
        key, epoch = slot
        self.lent.remove(slot)
        if not (holding := self._holdings.get(key, {}).get(epoch)):
            return
        self._used += holding.nbytes - self._sizes.get(slot, 0)
        self._sizes[slot] = holding.nbytes
        if is_deal:
            self._dealt.add(key)
        self._sizes.move_to_end(slot, last=key in self._dealt)
        while self._used > self._budget and len(self._sizes) > 1:
            (key, epoch), size = self._sizes.popitem(last=False)
            self._used -= size
            if (key, epoch) not in self.lent:
                self._holdings[key][epoch].cubes = None

    def forget(self, key: Key) -> None:
        self._drop(key, ())
        self._dealt.discard(key)
        del self._holdings[key]

    def _drop(self, key: Key, kept: Collection[int]) -> None:
        for epoch in self._holdings[key].keys() - {*kept}:
            del self._holdings[key][epoch]
            self._used -= self._sizes.pop((key, epoch), 0)
