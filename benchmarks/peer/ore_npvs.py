#!/usr/bin/env python3
"""Prints, as JSON, ORE's NPV of each trade in a folder's portfolio.xml, on its settings.toml and market.csv."""

from __future__ import annotations

import json
import sys
import tempfile
import tomllib
from pathlib import Path

from ore_bridge import inputs, market, results
from ore_bridge.book import Book, read_table
from ore_bridge.markup import parameters, render
from ore_peer import run_ore

from livexva.files.trades import trade_cells
from livexva.files.xml import read_xml


def add_commodity(today: market.Market, name: str, currency: str, volatility: float) -> None:
    prices = today.book.pillars("commodity_forward", name)
    volatility_key = f"COMMODITY_OPTION/RATE_LNVOL/{name}/{currency}/1Y/ATM/AtmFwd"
    today.quote({volatility_key: volatility})
    today.configure(
        "CommodityCurves", "CommodityCurve", name, Currency=currency, DayCounter="A365F",
        InterpolationMethod="LogLinear",
        Quotes=today.quote({f"COMMODITY_FWD/PRICE/{name}/{currency}/{day}": price for day, price in prices.items()}),
    )  # fmt: skip
    today.link("CommodityCurves", f'CommodityCurve name="{name}"', f"Commodity/{currency}/{name}")
    today.configure(
        "CommodityVolatilities", "CommodityVolatility", name, Currency=currency, Constant={"Quote": volatility_key}
    )
    today.link("CommodityVolatilities", f'CommodityVolatility name="{name}"', f"CommodityVolatility/{currency}/{name}")


def add_cap_volatility(today: market.Market, index: str) -> None:
    """Without reversion, the model gives a rate F the normal volatility σ·(1 + F·τ)·360/365, which is nearly σ."""
    currency, tenor = index[:3], index.rpartition("-")[2]
    volatility = today.book.model("rates")[currency]["volatility"]
    today.quote({f"CAPFLOOR/RATE_NVOL/{currency}/{term}/{tenor}/1/1/0": volatility for term in ("1Y", "30Y")})
    today.configure(
        "CapFloorVolatilities", "CapFloorVolatility", index, VolatilityType="Normal", Extrapolation="Flat",
        IncludeAtm=True, DayCounter="A365F", Calendar="TARGET", BusinessDayConvention="F", AtmTenors="1Y,30Y",
        Index=index, DiscountCurve=f"Yield/{currency}/{today.book.discount_curve(currency)}",
    )  # fmt: skip
    today.link("CapFloorVolatilities", f'CapFloorVolatility key="{index}"', f"CapFloorVolatility/{currency}/{index}")


def main(source: Path, folder: Path) -> None:
    portfolio = source / "portfolio.xml"
    # The converted rows only say which volatilities ORE will need.
    rows = [trade_cells(trade) for trade in read_xml(portfolio.read_bytes(), portfolio).trades]
    book = Book(tomllib.loads((source / "settings.toml").read_text()), read_table(source / "market.csv"), {}, {}, rows)
    today = market.Market.of(book)
    for name, spec in book.model("commodity").items():
        add_commodity(today, name, spec["currency"], spec["volatility"])
    for index in {row["index"] for row in rows if row["type"] in ("cap", "floor", "collar")}:
        add_cap_volatility(today, index)
    engines = inputs.engines(book, swaption_points=100) | {
        f'Product type="{name}"': inputs.product(model, engine)
        for name, model, engine in (
            ("CapFloor", "IborCapModel", "IborCapEngine"),
            ("CapFlooredIborLeg", "BlackOrBachelier", "BlackIborCouponPricer"),
            ("CommodityForward", "DiscountedCashflows", "DiscountingCommodityForwardEngine"),
            ("CommodityOption", "BlackScholes", "AnalyticEuropeanEngine"),
            ("CommoditySwap", "DiscountedCashflows", "CommoditySwapEngine"),
        )
    }
    npv = parameters({"active": "Y", "baseCurrency": book.base, "outputFileName": "npv.csv"})
    documents = {
        "ore.xml": {
            "ORE": inputs.master(book, inputs.Options(1), folder) | {"Analytics": {'Analytic type="npv"': npv}}
        },
        "curves.xml": {"CurveConfiguration": today.configs},
        "today.xml": {"TodaysMarket": {'Configuration id="default"': "", **today.links}},
        "conventions.xml": {"Conventions": market.conventions(book)},
        "engines.xml": {"PricingEngines": engines},
    }
    texts = {
        "quotes.txt": today.quote_lines(),
        "fixings.txt": market.fixing_lines(book),
        "portfolio.xml": portfolio.read_text(),
    }
    for name, text in (texts | {name: render(document) for name, document in documents.items()}).items():
        (folder / name).write_text(text)
    (folder / "out").mkdir()
    run_ore(folder / "ore.xml")
    print(json.dumps({row["#TradeId"]: float(row["NPV(Base)"]) for row in results.report(folder, "npv")}, indent=2))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch))
