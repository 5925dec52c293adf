"""The book and the events behind the pins. Only add to them: the tests look for these rows in what was pinned."""

from livexva import make_quote
from livexva.v1.book_pb2 import Book, NettingSet
from livexva.v1.limit_pb2 import Limit
from tests import support
from tests.support import cap, commodity, equity, fx_forward, fx_option, hedge, swap, swaption, xccy_swap

TICK = make_quote("fx_spot", "EURUSD", "", 1.21)
DEAL_ID, TICK_ID = "sample-deal", "sample-tick"


def sample_book() -> Book:
    trades = [
        swap(trade_id="SWAP", notional_steps="2028-07-02:6000000", payments="2026-09-15:USD:-1500"),
        xccy_swap(trade_id="XCCY", netting_set="A2"),
        cap(trade_id="CAP", premium=90_000, premium_date="2026-11-17"),
        swaption(trade_id="SWAPTION", netting_set="B1"),
        fx_option(trade_id="FX-OPTION", netting_set="A2"),
        equity(trade_id="PUT", netting_set="B1"),
        commodity(trade_id="GAS-PUT", netting_set="B1"),
    ]
    quotes = [*support.asset_quotes(), make_quote("funding_spread", "borrow", "5Y", 0.008)]
    settings = {"simulation": {"paths": 64, "grid": "2x3M,5x1Y,1x2Y"}, "xva": {"cost_of_capital": 0.1}}
    book = support.small_book(trades, quotes, **support.MANY_ASSETS, **support.ALL_CAPITAL, **settings)
    book.counterparties[0].name = "Société A"
    book.netting_sets[1].MergeFrom(NettingSet(csa="CSA_TWO_WAY", threshold_receive=2e5, mta_post=1e4, mpor_days=10))
    book.hedges.append(hedge())
    book.limits.append(Limit(limit_id="A-PFE", scope="A", metric="peak_pfe", amount=1e8, warn_at=0.9))
    book.limits.append(Limit(limit_id="CAPITAL", scope="*", metric="capital", amount=1e8))
    return book


def play(client) -> int:
    """Replaces a server's book, and gives it a history. Returns the first revision."""
    first = client.load(sample_book(), replace=True).revision
    for write in (
        lambda: client.book([fx_forward(trade_id="FORWARD"), swap(trade_id="MISTAKE")], request_id=DEAL_ID),
        lambda: client.amend([fx_forward(trade_id="FORWARD", notional2=1.24e7)]),
        lambda: client.cancel(["MISTAKE"]),
        lambda: client.tick([TICK], request_id=TICK_ID),
        lambda: client.post_balance("A2", 5e4),
        lambda: client.put_limits([Limit(limit_id="B-CVA", scope="B1", metric="cva", amount=100)]),
        lambda: client.acknowledge("B-CVA", "a hedge is on its way"),
        lambda: client.roll("2026-07-01"),
        lambda: client.what_if([swap(trade_id="HELD")], hold_seconds=3600),
    ):
        client.risk(allocation=False)  # waits for the valuation, so that no updates merge
        write()
    return first
