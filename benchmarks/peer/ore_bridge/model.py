"""The cross-asset model, with every FX factor turned to ORE's direction (base per foreign)."""

from __future__ import annotations

import math

import numpy as np

from .book import Book, PeerError
from .markup import Node


def volatility(book: Book, asset_class: str, name: str) -> float:
    try:
        return book.model(asset_class)[name]["volatility"]
    except KeyError:
        raise PeerError(f"model.{asset_class}.{name} must give its volatility") from None


def fx_volatility(book: Book, currency: str) -> float:
    pair = currency + book.base
    return volatility(book, "fx", pair if pair in book.model("fx") else book.base + currency)


def ore_factor(book: Book, factor: str) -> tuple[str, int]:
    """ORE's name for a factor, and -1 if ORE's factor moves the other way."""
    asset_class, name = factor.split(".")
    if asset_class == "fx" and name.startswith(book.base):
        return f"FX:{name[3:]}{book.base}", -1
    return {"rates": "IR", "fx": "FX", "equity": "EQ"}[asset_class] + f":{name}", 1


def correlations(book: Book) -> dict[tuple[str, str], float]:
    result = {}
    for key, value in book.model("correlations").items():
        (first, first_sign), (second, second_sign) = (ore_factor(book, part) for part in key.split(":"))
        result[first, second] = value * first_sign * second_sign
    return result


def bond_volatility(book: Book, currency: str, terms: np.ndarray) -> np.ndarray:
    reversion = book.model("rates")[currency]["mean_reversion"]
    duration = -np.expm1(-reversion * terms) / reversion if reversion else terms
    return volatility(book, "rates", currency) * duration


def black_volatility(book: Book, years: float, spots: dict[str, float], rates: dict[str, int]) -> float:
    """The model's Black volatility for a forward driven by spot factors and by signed rate factors."""
    terms = (np.arange(2000) + 0.5) / 2000 * years
    loadings = {name: np.full_like(terms, vol) for name, vol in spots.items()}
    loadings |= {f"IR:{ccy}": sign * bond_volatility(book, ccy, terms) for ccy, sign in rates.items()}
    variance = sum(loading**2 for loading in loadings.values())
    for (first, second), rho in correlations(book).items():
        if first in loadings and second in loadings:
            variance = variance + 2 * rho * loadings[first] * loadings[second]
    return math.sqrt(np.mean(variance))


def fx_black_volatility(book: Book, pair: str, years: float) -> float:
    sides = ((pair[:3], 1), (pair[3:], -1))
    spots = {f"FX:{ccy}{book.base}": sign * fx_volatility(book, ccy) for ccy, sign in sides if ccy != book.base}
    return black_volatility(book, years, spots, {ccy: -sign for ccy, sign in sides})


def equity_black_volatility(book: Book, name: str, years: float) -> float:
    spots = {f"EQ:{name}": volatility(book, "equity", name)}
    return black_volatility(book, years, spots, {book.model("equity")[name]["currency"]: 1})


def constant(value: float, **kinds: str) -> Node:
    return {"Calibrate": "N", **kinds, "ParamType": "Constant", "TimeGrid": "", "InitialValue": value}


def hull_white(book: Book, currency: str) -> Node:
    """With both types set to HullWhite, the LGM's parameters are those of the short-rate model."""
    return {
        "CalibrationType": "None",
        "Volatility": constant(volatility(book, "rates", currency), VolatilityType="HullWhite"),
        "Reversion": constant(book.model("rates")[currency]["mean_reversion"], ReversionType="HullWhite"),
        "ParameterTransformation": {"ShiftHorizon": 0, "Scaling": 1},
    }


def lognormal(vol: float) -> Node:
    return {"CalibrationType": "None", "Sigma": constant(vol), "CalibrationOptions": {"Expiries": "", "Strikes": ""}}


def cross_asset_model(book: Book, measure: str) -> Node:
    equities = book.model("equity")
    return {
        "DomesticCcy": book.base,
        "Currencies": {"Currency": book.currencies},
        "Equities": {"Equity": list(equities)},
        "BootstrapTolerance": 1e-4,
        "Measure": measure,
        "Discretization": "Exact",
        "InterestRateModels": {f'LGM ccy="{ccy}"': hull_white(book, ccy) for ccy in book.currencies},
        "ForeignExchangeModels": {
            f'CrossCcyLGM foreignCcy="{ccy}"': {"DomesticCcy": book.base, **lognormal(fx_volatility(book, ccy))}
            for ccy in book.currencies[1:]
        },
        "EquityModels": {
            f'CrossAssetLGM name="{name}"': {
                "Currency": spec["currency"],
                **lognormal(volatility(book, "equity", name)),
            }
            for name, spec in equities.items()
        },
        "InstantaneousCorrelations": {
            f'Correlation factor1="{first}" factor2="{second}"': rho
            for (first, second), rho in correlations(book).items()
        },
    }
