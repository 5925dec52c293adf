"""What wrong-way risk costs, over the same valuation without it."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import livexva
from benchmarks.measuring import Figure, interleaved, make_book, ratio, summary
from livexva.v1.book_pb2 import Book
from livexva_engine.book.book import state_of
from livexva_engine.book.holding import Holding
from livexva_engine.book.run import Run
from livexva_engine.exposure.simulator import Simulator


def add_wrong_way(book: Book, names: Iterable[str]) -> None:
    for number, name in enumerate(names):
        model = book.settings.model.credit[name]
        model.mean_reversion, model.volatility = 0.5, 0.06 + number * 1e-4
        book.settings.model.correlations[f"rates.USD:credit.{name}"] = 0.3


def _revaluation(book: Book) -> Callable[[], None]:
    """Of every netting set, on paths that are already drawn. Each intensity is simulated again."""
    state = state_of(book)
    simulator = Simulator(state.environment)

    def work() -> None:
        simulator.timelines._tilts.clear()
        for held in state.portfolios.values():
            Holding(list(held.trades), held.agreement).answer(simulator, None)

    return work


def costs(folder: Path) -> Iterator[Figure]:
    """1,000 trades and 20 counterparties, each with its own intensity."""
    independent, correlated, jumping = (livexva.read_book(make_book(folder / "book", 1000, 20)) for _ in range(3))
    names = [party.counterparty for party in independent.counterparties]
    add_wrong_way(correlated, names)
    for name in names:
        jumping.settings.model.credit[name].jumps["fx.EURUSD"] = -0.2
    books = {"independent": independent, "an intensity": correlated, "a jump": jumping}
    for what, prepare in (("from terms", lambda book: lambda: Run(book)), ("revalued", _revaluation)):
        times = interleaved(10, {name: prepare(book) for name, book in books.items()})
        for name in list(books)[1:]:
            figure = ratio(times[name], times["independent"]), summary(times[name])
            yield Figure(f"CVA with {name}, {what}, over the independent", *figure, at_most=2)
