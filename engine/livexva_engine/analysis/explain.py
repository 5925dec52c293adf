"""Why CVA moved: one book becomes another a cause at a time, and is valued after each on the same random numbers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial

from google.protobuf.message import Message

from livexva.v1 import analysis_pb2
from livexva.v1 import book_pb2 as pb
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.book import Book, state_of
from livexva_engine.book.roll import roll
from livexva_engine.book.run import value_book
from livexva_engine.errors import Invalid, Refusal
from livexva_engine.market.quotes import Quote, Subject

_FAMILIES = {
    "rates": ("curve", "basis", "fixing"),
    "fx": ("fx_spot", "fx_fixing"),
    "prices": ("underlying", "price_fixing"),
    "volatility": ("cap_vol", "swaption_vol", "fx_vol", "underlying_vol"),
    "credit": ("credit",),
}
CAUSES = ("time", *_FAMILIES, "collateral", "trades")
_Step = Callable[[pb.Book, pb.Book], None]  # changes the first to take part of the second
_Quotes = Mapping[Subject, Iterable[Quote]]


def _held(terms: pb.Book) -> Book:
    book = Book()
    book.accept(book.propose(pb.Change(put=terms)))
    return book


def _for_cva(terms: pb.Book) -> pb.Book:
    """Without what would only cost time."""
    bare = pb.Book()
    bare.CopyFrom(terms)
    del bare.hedges[:], bare.limits[:]
    bare.settings.capital.approaches[:], bare.settings.capital.exposure_method = ["none"], ""
    bare.settings.ClearField("pfe")
    for field in ("cost_of_capital", "capital_ratio", "cva_capital_share"):
        bare.settings.xva.ClearField(field)
    return bare


def _cvas(terms: pb.Book) -> dict[str, float]:
    return {name: party.cva for name, party in value_book(terms, GetRiskRequest()).counterparties.items()}


def _quotes_of(terms: pb.Book) -> _Quotes:
    state = state_of(pb.Book(settings=terms.settings, quotes=terms.quotes))
    return {subject: group.values() for subject, group in state.market.quotes.groups.items()}


def _copy(target: Message, source: Message, *fields: str) -> None:
    for field in fields:
        target.ClearField(field)
    target.MergeFrom(type(source)(**{field: getattr(source, field) for field in fields}))


def _overlay(book: pb.Book, later: pb.Book, table: str, key: str) -> None:
    """Rows that only the earlier book has stay, since its trades may need them."""
    rows = {getattr(row, key): row for source in (book, later) for row in getattr(source, table)}
    _copy(book, pb.Book(**{table: rows.values()}), table)  # type: ignore[arg-type]


def _time(book: pb.Book, later: pb.Book) -> None:
    if book.settings.as_of == later.settings.as_of:
        return
    known = {quote.name for quote in book.quotes} | {*book.settings.model.commodity}
    fixings = [
        quote
        for quote in later.quotes
        if quote.kind == pb.QUOTE_KIND_FIXING and quote.point >= book.settings.as_of and quote.name in known
    ]
    held = _held(book)
    held.accept(held.propose(roll(held, later.settings.as_of, fixings)[0]))
    book.CopyFrom(held.export())


def _quotes(cause: str, new: _Quotes, book: pb.Book, later: pb.Book) -> None:
    """What the later book lacks stays, since the earlier trades may need it; unless it is a basis, or a curve that a
    proxy has replaced."""
    proxied = {party.credit_curve or party.counterparty for party in later.counterparties if later.settings.proxies}
    quotes = dict(_quotes_of(book))
    for subject in (subject for subject in {*quotes, *new} if subject.family in _FAMILIES[cause]):
        if subject in new:
            quotes[subject] = new[subject]
        elif subject.family == "basis" or (subject.family == "credit" and subject.name in proxied):
            del quotes[subject]
    _copy(book, pb.Book(quotes=(quote.message() for group in quotes.values() for quote in group)), "quotes")


def _curves(book: pb.Book, later: pb.Book) -> None:
    book.settings.curves.MergeFrom(later.settings.curves)


def _volatilities(book: pb.Book, later: pb.Book) -> None:
    model, new_model = book.settings.model, later.settings.model
    for family in ("rates", "equity", "commodity"):
        for name, terms in getattr(new_model, family).items():
            if name in getattr(model, family):
                getattr(model, family)[name].CopyFrom(terms)
    for pair in [pair for pair in model.fx if _has(later, f"fx.{pair}")]:
        del model.fx[pair]
    for pair in (pair for pair in new_model.fx if _has(book, f"fx.{pair}")):
        model.fx[pair].CopyFrom(new_model.fx[pair])
    _take_correlations(book, later, of_credit=False)


def _credit(book: pb.Book, later: pb.Book) -> None:
    _overlay(book, later, "counterparties", "counterparty")
    _copy(book.settings, later.settings, "own_credit", "proxies", "transitions")
    _copy(book.settings.model, later.settings.model, "credit")
    for name, model in list(book.settings.model.credit.items()):
        for factor in [factor for factor in model.jumps if not _has(book, factor)]:
            del model.jumps[factor]
        if not model.ListFields():
            del book.settings.model.credit[name]
    _take_correlations(book, later, of_credit=True)


def _has(book: pb.Book, factor: str) -> bool:
    family, _, name = factor.strip().partition(".")
    model = book.settings.model
    return {name[:3], name[3:]} <= set(model.rates) if family == "fx" else name in getattr(model, family)


def _take_correlations(book: pb.Book, later: pb.Book, of_credit: bool) -> None:
    """Those of the factors that both books have."""
    correlations = book.settings.model.correlations
    for key in [key for key in correlations if ("credit." in key) == of_credit]:
        if of_credit or all(_has(later, factor) for factor in key.split(":")):
            del correlations[key]
    for key, value in later.settings.model.correlations.items():
        if ("credit." in key) == of_credit and all(_has(book, factor) for factor in key.split(":")):
            correlations[key] = value


def _collateral(book: pb.Book, later: pb.Book) -> None:
    _overlay(book, later, "counterparties", "counterparty")
    _overlay(book, later, "netting_sets", "netting_set")
    _copy(book.settings, later.settings, "collateral")


def _trades(book: pb.Book, later: pb.Book) -> None:
    _copy(book, later, "trades", "netting_sets", "counterparties")
    _copy(book.settings, later.settings, "model", "underlyings", "conventions")  # what new trades needed


def _steps(later: pb.Book) -> dict[str, list[_Step]]:
    """In the order in which they are taken."""
    quotes = _quotes_of(later)
    steps: dict[str, list[_Step]] = {"time": [_time]}
    for cause in _FAMILIES:
        steps[cause] = [partial(_quotes, cause, quotes)]
    for cause, step in (("rates", _curves), ("volatility", _volatilities), ("credit", _credit)):
        steps[cause].append(step)
    return steps | {"collateral": [_collateral], "trades": [_trades]}


def explain(earlier: pb.Book, later: pb.Book) -> analysis_pb2.Explanation:
    """Each cause is the change in CVA from taking that part of the later book, given the causes before it."""
    for what, book in (("earlier", earlier), ("later", later)):
        if not book.HasField("settings"):
            raise Invalid(f"the {what} revision has no book")
    if (base := earlier.settings.base_currency) != later.settings.base_currency:
        raise Invalid(f"the base currency changed from {base} to {later.settings.base_currency}")
    book, later = _for_cva(earlier), _for_cva(later)
    result = analysis_pb2.Explanation(base_currency=base)
    moves = dict[str, dict[str, float]]()
    before = reached = _cvas(book)
    for cause, steps in _steps(later).items():
        (moved := pb.Book()).CopyFrom(book)
        try:
            for step in steps:
                step(moved, later)
            cvas = reached if moved == book else _cvas(moved)
        except Refusal as refusal:
            result.warnings.append(f"{cause} could not be valued on its own, and is unexplained: {refusal}")
            continue
        moves[cause] = {name: cvas.get(name, 0.0) - reached.get(name, 0.0) for name in {*cvas, *reached}}
        book, reached = moved, cvas
    after = reached if book == later else _cvas(later)

    def change(names: Collection[str]) -> analysis_pb2.CvaChange:
        def total(amounts: Mapping[str, float]) -> float:
            return sum(amounts.get(name, 0.0) for name in names)

        causes = {cause: total(amounts) for cause, amounts in moves.items()}
        rest = total(after) - total(reached)
        return analysis_pb2.CvaChange(before=total(before), after=total(after), causes=causes, unexplained=rest)

    result.total.CopyFrom(change(names := sorted({*before, *after})))
    for name in names:
        result.counterparties[name].CopyFrom(change([name]))
    return result
