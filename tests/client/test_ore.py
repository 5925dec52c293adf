"""ORE's files. ore/npvs.json is what benchmarks/peer/ore_npvs.py prints for that folder."""

import json
from pathlib import Path

import pytest

import livexva
from livexva.errors import FileError, FileWarning
from livexva.files.reading import read_quotes
from livexva.files.settings import read_settings
from livexva.files.trades import trade_cells, write_trades
from livexva.files.xml import read_xml
from livexva.v1 import book_pb2 as pb
from livexva.v1.risk_service_pb2 import GetRiskRequest
from livexva_engine.book.run import value_book
from tests.client.fpml import xml
from tests.support import shared

FOLDER = Path(__file__).parent / "ore"
PORTFOLIO = (FOLDER / "portfolio.xml").read_bytes()
NPVS = json.loads((FOLDER / "npvs.json").read_text())
# ORE prices swaptions on a grid, and caps on a flat normal volatility; our Bermudans are regressed.
TOLERANCES = {"sold-swaption": 5e-4, "bermudan": 5e-3, "cap": 5e-3, "sold-collar": 5e-3}


@pytest.fixture(scope="module")
def values():
    book = read_xml(PORTFOLIO, "portfolio.xml", netting_set="N")
    book.settings.CopyFrom(read_settings(FOLDER / "settings.toml"))
    book.quotes.extend(read_quotes(FOLDER / "market.csv"))
    book.counterparties.add(counterparty="ACME")
    book.netting_sets.add(netting_set="N", counterparty="ACME")
    return value_book(book, GetRiskRequest(trades=True)).trades


@pytest.mark.parametrize("name", NPVS)
def test_npvs_are_ores(values, name):
    assert values[name].npv == pytest.approx(NPVS[name], abs=0.01, rel=TOLERANCES.get(name, 0))


def test_converted_trades_read_back(tmp_path):
    trades = list(read_xml(PORTFOLIO, "portfolio.xml", netting_set="OTHER").trades)
    write_trades(tmp_path / "trades.csv", trades)
    assert livexva.read_trades(tmp_path / "trades.csv") == trades
    assert {trade.netting_set for trade in trades} == {"OTHER"}
    assert [trade.trade_id for trade in trades if "terms" in trade_cells(trade)] == []


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("<Spreads>", "<IsInArrears>true</IsInArrears><Spreads>", "seasoned: .*IsInArrears true"),
        ("<Spreads>", "<Gearings><Gearing>2</Gearing></Gearings><Spreads>", "seasoned: .*Gearings"),
        ("<Spreads>", "<Floors><Floor>0</Floor></Floors><Spreads>", "seasoned: .*Floors in FloatingLegData"),
        ("SOFR</Index>", "SOFR</Index><Lookback>5D</Lookback>", "overnight: .*Lookback 5D"),
        ("<LegType>Floating", "<LegType>CMS", "seasoned: LegType CMS"),
        ("<Rule>Backward", "<Rule>CDS2015", "stubs-at-both-ends: Rule CDS2015"),
        ("<ForeignAmount>1", "<ForeignAmount>2", "resetting: .*ForeignAmount"),
        ("<Style>Bermudan", "<Style>American", "bermudan: Style American"),
        ("<PriceType>Spot", "<PriceType>FutureSettlement", "commodity-swap: .*PriceType FutureSettlement"),
        ("<TradeType>FxSwap", "<TradeType>FxBarrierOption", "fx-swap: TradeType FxBarrierOption"),
        ('id="fra"', 'id="cap"', "cap: its id is given twice"),
    ],
)
def test_a_feature_is_refused_by_name(old, new, reason):
    with pytest.raises(FileError, match=f"^p.xml, trade {reason}[^\n]*\n.*--skip-unsupported.*$"):
        read_xml(PORTFOLIO.replace(old.encode(), new.encode(), 1), "p.xml")


def agreement(**changes):
    details = {
        "Bilateral": "CallOnly", "CSACurrency": "EUR", "Index": "EUR-ESTER", "ThresholdPay": 1, "ThresholdReceive": 2,
        "MinimumTransferAmountPay": 3, "MinimumTransferAmountReceive": 4, "MarginPeriodOfRisk": "3W",
        "IndependentAmount": {"IndependentAmountHeld": -5, "IndependentAmountType": "FIXED"},
        "CollateralCompoundingSpreadReceive": 0.001, "CollateralCompoundingSpreadPay": 0.001,
    }  # fmt: skip
    return {"NettingSet": {"NettingSetId": "N", "ActiveCSAFlag": "true", "CSADetails": details | changes}}


def test_a_portfolio_alone_warns_once_that_its_counterparties_are_dropped():
    with pytest.warns(FileWarning, match="CounterParty is not kept.*ACME in N") as warned:
        read_xml(PORTFOLIO, "portfolio.xml")
    assert len(warned) == 1


def test_a_netting_set_faces_its_trades_counterparty():
    data = b"<ORE>" + PORTFOLIO.partition(b"?>")[2] + xml(NettingSetDefinitions=agreement()).encode() + b"</ORE>"
    assert read_xml(data, "all.xml").netting_sets == [
        pb.NettingSet(
            netting_set="N", counterparty="ACME", csa=pb.CSA_RECEIVE_ONLY, csa_currency="EUR", threshold_post=1,
            threshold_receive=2, mta_post=3, mta_receive=4, independent_amount=-5, mpor_days=15,
            collateral_spread=0.001,
        )
    ]  # fmt: skip


@pytest.mark.parametrize(
    "change",
    [
        {"MarginPeriodOfRisk": "1M"},
        {"CollateralCompoundingSpreadPay": 0},
        {"EligibleCollaterals": {"Currencies": {"Currency": ["EUR", "USD"]}}},
        {"Index": "EUR-EURIBOR-3M"},
    ],
)
def test_a_csa_is_not_simplified(change):
    with pytest.raises(FileError, match=f"netting set N: not supported: .*{min(change)}"):
        read_xml(xml(NettingSetDefinitions=agreement(**change)).encode(), "netting.xml")


def counterparty(**terms):
    data = xml(CounterpartyInformation={"Counterparties": {"Counterparty": {"CounterpartyId": "C"} | terms}})
    return read_xml(data.encode(), "counterparty.xml").counterparties[0]


def test_a_counterpartys_sector_follows_from_its_bucket_and_weight():
    with pytest.warns(FileWarning, match="rated BB"):
        read = counterparty(CreditQuality="HY", SaCvaRiskBucket=1, BaCvaRiskWeight=0.04, ClearingCounterparty="true")
    assert read == pb.Counterparty(counterparty="C", sector="local_government", rating="BB", qccp=True)
    with pytest.raises(FileError, match=r"BaCvaRiskWeight 0\.07"):
        counterparty(SaCvaRiskBucket=2, BaCvaRiskWeight=0.07)


@pytest.mark.filterwarnings("ignore::livexva.errors.FileWarning")
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("portfolio_swaps", (3, 0, 0)),
        ("portfolio_fx", (5, 0, 0)),
        ("portfolio_ccs", (3, 0, 0)),
        ("portfolio_capfloor", (3, 0, 0)),
        ("portfolio_swaption", (10, 0, 0)),  # without two Americans and a callable swap
        ("netting_threshold", (0, 2, 0)),
        ("counterparty", (0, 0, 1)),
    ],
)
def test_public_samples(name, counts):
    book = read_xml(shared(f"samples/ore/{name}.xml").read_bytes(), name, skip_unsupported=True)
    assert (len(book.trades), len(book.netting_sets), len(book.counterparties)) == counts
