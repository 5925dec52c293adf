"""The RPCs, one at a time."""

import math

import grpc
import pytest
from google.rpc import error_details_pb2
from grpc import StatusCode
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from grpc_status import rpc_status

import livexva
from livexva import make_quote
from livexva.v1 import book_service_pb2, book_service_pb2_grpc
from livexva.v1.book_pb2 import Book, Counterparty, NettingSet
from tests.support import cap, equity, fixings, fx_forward, fx_option, small_book, swap, swaption, value


@pytest.fixture
def channel(client):
    with grpc.insecure_channel(client.address, [("grpc.enable_http_proxy", 0)]) as channel:
        yield channel


def test_health_and_reflection(channel):
    answer = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest())
    assert answer.status == health_pb2.HealthCheckResponse.SERVING
    assert {"livexva.v1.BookService", "livexva.v1.RiskService"} <= set(
        ProtoReflectionDescriptorDatabase(channel).get_services()
    )


def test_a_trades_life(client):
    assert client.what_if([swap()]).incremental.cva == pytest.approx(value([swap()]).total.cva)
    assert client.list_trades() == []
    booked = client.book([swap(), fx_forward(trade_id="U", netting_set="B1")])
    amended = client.amend([swap(netting_set="A2", rate=0.05)])
    assert amended.revision == booked.revision + 1
    assert client.get_trade("T") == swap(netting_set="A2", rate=0.05)
    assert [deal.trade_id for deal in client.list_trades(counterparty="B")] == ["U"]
    assert client.list_trades(netting_set="A1") == []
    cancelled = client.cancel(["T", "U"])
    assert sum(step.incremental.cva for step in (booked, amended, cancelled)) == pytest.approx(0, abs=1e-6)
    assert client.risk().capital.ba_cva_reduced == client.risk().total.cva == 0


def test_a_deal_is_priced_alone_and_against_its_netting_set(client):
    client.book([swap()])
    hedge = swap(trade_id="U", side="receive")
    impact, alone = client.what_if([hedge]), value([hedge])
    assert impact.incremental.cva == pytest.approx(-value([swap()]).total.cva)
    assert impact.standalone.cva == pytest.approx(alone.total.cva)
    assert impact.standalone.cva_spread == pytest.approx(alone.netting_sets["A1"].cva_spread)
    assert impact.trades["U"].npv == pytest.approx(alone.total.npv)
    assert client.risk(standalone=True).trades["T"].standalone_cva == pytest.approx(-impact.incremental.cva)


def test_pages(client, channel):
    client.book([swap(trade_id=f"T{number}") for number in range(5)])
    stub, pages, token = book_service_pb2_grpc.BookServiceStub(channel), [], ""
    while token or not pages:
        page = stub.ListTrades(book_service_pb2.ListTradesRequest(page_size=2, page_token=token))
        pages.append([deal.trade_id for deal in page.trades])
        token = page.next_page_token
    assert pages == [["T0", "T1"], ["T2", "T3"], ["T4"]]


def test_parties_come_and_go_on_the_stream(client):
    updates = client.watch()
    assert set(next(updates).counterparties) == {"A", "B"}
    client.put_counterparties([Counterparty(counterparty="C", credit_curve="A")])
    client.put_netting_sets([NettingSet(netting_set="C1", counterparty="C")])
    assert [held.netting_set for held in client.list_netting_sets(counterparty="C")] == ["C1"]
    client.delete_netting_sets(["C1"])
    client.delete_counterparties(["C"])
    added, _, no_set, no_party = (next(updates) for _ in range(4))
    assert (list(added.counterparties), no_set.removed_netting_sets, no_party.removed_counterparties) == (
        ["C"],
        ["C1"],
        ["C"],
    )
    assert [party.counterparty for party in client.list_counterparties()] == ["A", "B"]


def test_a_repeated_request_gets_the_first_answer(client):
    first = client.book([swap()], request_id="once")
    client.cancel(["T"])
    assert client.book([swap()], request_id="once") == first
    assert client.list_trades() == []
    with pytest.raises(livexva.ServerError, match="once was already used") as refused:
        client.book([swap(rate=0.05)], request_id="once")
    assert refused.value.code() == StatusCode.ALREADY_EXISTS


def test_a_quote_wakes_only_those_who_depend_on_it_and_credit_simulates_nothing(client):
    client.book([swap(), fx_forward(trade_id="U", netting_set="B1")])
    updates = client.watch()
    before = next(updates)

    def tick(*row):
        calls = client.status().actor_calls
        client.tick([make_quote(*row)])
        update = next(updates)
        return set(update.counterparties), client.status().actor_calls - calls, update

    *woken, update = tick("hazard_rate", "A", "5Y", 0.04)
    assert woken == [{"A"}, 0]
    assert update.counterparties["A"].cva > 1.9 * before.counterparties["A"].cva
    assert tick("hazard_rate", "BANK", "5Y", 0.04)[:2] == ({"A", "B"}, 0)
    assert tick("fx_spot", "USDEUR", "", 0.8)[:2] == ({"B"}, 1)
    assert tick("zero_rate", "GBP-SONIA", "120M", 0.01)[:2] == (set(), 0)
    assert [(q.name, q.point) for q in client.list_quotes() if "GBP-" in q.name or "USDEUR" in q.name] == [
        ("USDEUR", ""),
        ("GBP-SONIA", "10Y"),
    ]


def test_watch_resumes_from_any_revision(client):
    revisions = []
    for number in range(80):  # more than the server keeps in memory
        revisions.append(client.tick([make_quote("hazard_rate", "A", "5Y", 0.001 * number)]).revision)
        client.risk(profiles=False)
    for start in (0, 40, 79):
        updates = client.watch(revisions[start])
        assert [next(updates).revision for _ in revisions[start:]] == revisions[start:]
    assert next(client.watch(0)).first_revision == 1
    with pytest.raises(livexva.ServerError, match="in the future") as refused:
        next(client.watch(revisions[-1] + 2))
    assert refused.value.code() == StatusCode.OUT_OF_RANGE


def with_nan():
    deal = swap(trade_id="X")
    deal.swap.legs[0].notional = math.nan
    return deal


def nan_quote():
    quote = make_quote("zero_rate", "USD-SOFR", "1Y")
    quote.value = math.nan
    return quote


def from_a_later_version():
    deal = swap(trade_id="X")
    deal.swap.MergeFromString(b"\xf8\x07\x01")
    return deal


def settings(**changes):
    return small_book(**changes).settings


def booking(*deals):
    return lambda client: client.book([swap(trade_id="FINE"), *deals])


def putting(**terms):
    return lambda client: client.put_netting_sets([NettingSet(netting_set="A1", counterparty="A", **terms)])


WILD = {"model": {"rates": {"USD": {"mean_reversion": -0.05, "volatility": 0.1}}}, "simulation": {"grid": "50x1Y"}}
NOT_PSD = {"correlations": {"rates.USD:rates.GBP": 0.9, "rates.EUR:rates.GBP": -0.9}}
INVALID, UNMET, ABSENT, TAKEN = (
    StatusCode[name] for name in ("INVALID_ARGUMENT", "FAILED_PRECONDITION", "NOT_FOUND", "ALREADY_EXISTS")
)


@pytest.mark.parametrize(
    ("call", "code", "message"),
    [
        (booking(swap(trade_id="X", index="USD-SOFA")), INVALID, "trade X: leg 2: unknown index 'USD-SOFA'"),
        (booking(swap(trade_id="X", index="EUR-ESTR")), INVALID, "EUR-ESTR is in EUR, not USD"),
        (booking(swap(trade_id="X", netting_set="Z9")), ABSENT, "trade X: unknown netting_set 'Z9'"),
        (booking(swap(trade_id="X", start="2025-01-06")), UNMET, "trade X: missing fixing of USD-SOFR on 2025-07-02"),
        (booking(swap(trade_id="X", index="USD-FEDFUNDS")), UNMET, "trade X: curve USD-FEDFUNDS has no quotes"),
        (booking(swap(trade_id="X", end="2026-07-01")), INVALID, "trade X: leg 1: end 2026-07-01 must be after start"),
        (booking(swap(trade_id="X", end="2190-07-01")), INVALID, "more than a century"),
        (booking(swap(trade_id="X", notional=-1)), INVALID, "notional must be given and positive"),
        (booking(swap(trade_id="X", calendar="Atlantis")), INVALID, "unknown calendar 'ATLANTIS'"),
        (booking(with_nan()), INVALID, "trade X: leg 1: notional must be a finite number"),
        (booking(swap()), TAKEN, "trade T: duplicate id"),
        (booking(swap(trade_id="FINE")), TAKEN, "trade FINE: duplicate id"),
        (booking(from_a_later_version()), INVALID, "fields that this server's version does not know"),
        (booking(*(swap(trade_id=f"é{n}" * 30, notional=-1) for n in range(500))), INVALID, r"and \d+ more"),
        (
            booking(swaption(trade_id="X", expiry="2034-01-05")),
            INVALID,
            "trade X: expiry 2034-01-05 must be before the swap's end",
        ),
        (booking(swaption(trade_id="X", expiry="2029-01-05")), INVALID, "must not be after the swap's start"),
        (booking(swaption(trade_id="X", expiry="2026-06-30")), UNMET, "trade X: expired on 2026-06-30"),
        (booking(equity(trade_id="X")), UNMET, r"trade X: SPX has no model: add \[model.equity.SPX\]"),
        (booking(cap(trade_id="X", type="collar", strike2=0.05)), INVALID, "floor must not be above its cap"),
        (booking(fx_option(trade_id="X", option="straddle")), INVALID, "unknown option 'straddle'"),
        (booking(swap(trade_id="X", mandatory_break="2040-01-02")), INVALID, "a break must not be after"),
        (
            booking(swap(trade_id="X", downgrade_trigger="BBB")),
            UNMET,
            r"A1: a downgrade_trigger needs .*\[transitions\]",
        ),
        (putting(csa="CSA_TWO_WAY", threshold_post=-1), INVALID, "netting set A1: threshold_post must be from 0"),
        (putting(csa="CSA_TWO_WAY", csa_currency="JPY"), UNMET, "netting set A1: JPY has no model"),
        (putting(csa="CSA_TWO_WAY", netting=False), INVALID, "a csa needs a netting agreement"),
        (lambda client: client.post_balance("A1", 5), UNMET, "A1: has no csa"),
        (lambda client: client.roll("2026-06-30"), INVALID, "must be after the present one"),
        (lambda client: client.tick([make_quote("hazard_rate", "A ", "5Y", 0.1)]), INVALID, "no space at either end"),
        (lambda client: client.tick([make_quote("fixing", "STIBOR", "2026-06-01", 0.1)]), INVALID, "unknown index"),
        (lambda client: client.update_settings(settings(**WILD)), INVALID, "USD has a standard deviation of"),
        (
            lambda client: client.load(Book(netting_sets=[{"netting_set": "A1", "counterparty": "B"}])),
            UNMET,
            "with A, not B",
        ),
        (lambda client: client.book([]), INVALID, "no trades"),
        (lambda client: client.what_if([swap(trade_id="X", currency="JPY")]), UNMET, "JPY has no model"),
        (lambda client: client.amend([swap(trade_id="X")]), ABSENT, "trade X: is not booked"),
        (lambda client: client.cancel(["T", "X"]), ABSENT, "trade X: is not booked"),
        (lambda client: client.get_trade("X"), ABSENT, "trade X"),
        (lambda client: client.risk(["Z"]), ABSENT, "unknown counterparty 'Z'"),
        (
            lambda client: client.tick([make_quote("fx_spot", "EURUSD", "", 1.3), nan_quote()]),
            INVALID,
            "USD-SOFR 1Y: value",
        ),
        (lambda client: client.tick([make_quote("fx_spot", "EURUSD")]), INVALID, "value is required"),
        (
            lambda client: client.tick(remove_quotes=[make_quote("zero_rate", "USD-SOFR", "10Y")]),
            UNMET,
            "booked trade T: .*USD-SOFR",
        ),
        (
            lambda client: client.tick(remove_quotes=[make_quote("fixing", "USD-SOFR", "2026-06-23")]),
            UNMET,
            "T: missing fixing",
        ),
        (
            lambda client: client.tick(remove_quotes=[make_quote("hazard_rate", "A", "5Y")]),
            UNMET,
            "counterparty A: credit curve A",
        ),
        (
            lambda client: client.put_netting_sets([NettingSet(netting_set="N", counterparty="Z")]),
            ABSENT,
            "counterparty 'Z'",
        ),
        (
            lambda client: client.put_counterparties([Counterparty(counterparty="C", rating="AAAA")]),
            INVALID,
            "C: rating",
        ),
        (
            lambda client: client.put_counterparties([Counterparty(counterparty="A", credit_curve="Z")]),
            UNMET,
            "curve Z",
        ),
        (lambda client: client.delete_netting_sets(["A1"]), UNMET, "A1: still holds 1 trade"),
        (lambda client: client.delete_counterparties(["B"]), UNMET, "still has the netting set B1"),
        (lambda client: client.update_settings(settings(model=NOT_PSD)), INVALID, "not positive semi-definite"),
        (lambda client: client.update_settings(settings(as_of="2026-07-02")), UNMET, "T: missing fixing"),
        (lambda client: client.update_settings(settings(own_credit="Z")), UNMET, "own_credit: credit curve Z"),
        (lambda client: client.update_settings(settings(simulation={"grid": "monthly"})), INVALID, "simulation.grid"),
        (lambda client: client.load(small_book([swap()])), TAKEN, "T already booked.*--replace"),
        (lambda client: client.load(small_book(base_currency="EUR")), UNMET, "settings differ"),
        (lambda client: client.load(small_book([swap(index="NOPE")]), replace=True), INVALID, "NOPE"),
    ],
)
def test_bad_input_is_refused_by_name_and_changes_nothing(client, call, code, message):
    client.load(small_book([swap(start="2026-06-15")], fixings("USD-SOFR", 0.04, 30)), replace=True)
    before = client.risk(), client.export()
    with pytest.raises(livexva.ServerError, match=message) as refused:
        call(client)
    assert refused.value.code() == code
    assert (client.risk(), client.export()) == before


def test_a_refusal_lists_its_violations(channel):
    request = book_service_pb2.BookTradesRequest(trades=[swap(notional=-1), swap(trade_id="U", index="NOPE")])
    with pytest.raises(grpc.RpcError) as refused:
        book_service_pb2_grpc.BookServiceStub(channel).BookTrades(request)
    info, violations = error_details_pb2.ErrorInfo(), error_details_pb2.BadRequest()
    for detail, message in zip(rpc_status.from_call(refused.value).details, (info, violations), strict=True):
        detail.Unpack(message)
    assert info.reason == "INVALID"
    assert [violation.field for violation in violations.field_violations] == ["trade T", "trade U"]


def test_a_load_that_is_cut_off_loads_nothing(client, channel):
    client.book([swap()])
    first = book_service_pb2.LoadBookRequest(replace=True, book=small_book())
    with pytest.raises(grpc.RpcError, match="without a part marked as its last"):
        book_service_pb2_grpc.BookServiceStub(channel).LoadBook(iter([first]))
    assert client.list_trades() == [swap()]


@pytest.mark.parametrize(
    "row", [("fx_spot", "EURUDS", "", 1.3), ("swaption_vol", "USD", "1Yx5Y", 0.01), ("hazard_rate", "AA", "1Y", 0.1)]
)
def test_a_quote_that_nothing_uses_is_a_warning(client, row):
    (warning,) = client.tick([make_quote(*row)]).warnings
    assert row[1][-3:] in warning


def test_a_balance_leaves_the_other_terms_and_dropping_one_is_a_warning(client):
    terms = {"netting_set": "A1", "counterparty": "A", "csa": "CSA_TWO_WAY"}
    client.put_netting_sets([NettingSet(**terms, threshold_receive=1e6)])
    client.post_balance("A1", -5e4)
    assert client.list_netting_sets()[0] == NettingSet(**terms, threshold_receive=1e6, collateral_balance=-5e4)
    assert client.risk().netting_sets["A1"].profile.epe[0] == pytest.approx(5e4)
    assert client.put_netting_sets([NettingSet(**terms)]).warnings == [
        "netting set A1: no longer has its threshold_receive, collateral_balance"
    ]
