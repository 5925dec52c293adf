"""The settings, checked and with their defaults."""

from __future__ import annotations

import re
from functools import cached_property
from typing import NamedTuple

from google.protobuf.json_format import MessageToDict

from livexva.v1 import settings_pb2 as pb
from livexva_engine.arrays import Floats
from livexva_engine.book.real_world import real_factors
from livexva_engine.capital.rules import BASEL, GRADES, overridden, parse_sector
from livexva_engine.dates.conventions import Conventions, currency_code
from livexva_engine.dates.days import LONGEST, YEAR, Tenor, parse_day, parse_tenor
from livexva_engine.errors import Invalid, about, between, check_id, decimal_rate, one_of
from livexva_engine.market.frame import Frame, Underlying
from livexva_engine.models.draws import BATCHES, Simulation
from livexva_engine.models.spec import ModelSpec
from livexva_engine.models.transitions import Transitions
from livexva_engine.sensitivities.shifts import regulatory_shifts, tenor_shapes
from livexva_engine.xva.adjustments import INTEGRATIONS

DEFAULT_PATHS, DEFAULT_SEED, DEFAULT_GRID = 4096, 42, "7x1D,12x1W,9x1M,36x3M,40x6M,20x1Y"
DEFAULT_QUANTILE = 0.95
MAX_DATES = 1000
MAX_STATES = 400_000_000  # paths × dates × factors: 3.2 GB
_CLASSES = {"equity": ("single", 13), "commodity": ("other", 11)}  # the default subclass, and the SA-CVA buckets
APPROACHES = ("standardised_2011", "ba_cva", "sa_cva")
EXPOSURE_METHODS = ("sa_ccr", "cem", "standardised_method", "imm")
_OTHER_BUCKET = 11
_COMMODITY_CATEGORIES = ("gold", "precious_metal", "electricity", "other_commodity")


class CapitalCost(NamedTuple):
    per_rwa: float  # a year
    cva_share: float


class Setup:
    def __init__(self, settings: pb.Settings) -> None:
        self.settings = settings
        with about("settings"):
            self.model = ModelSpec(settings.model)
            self.frame = _frame(settings)
            self.simulation = _simulation(settings.simulation, self.frame)
            self.transitions = Transitions(settings.transitions) if settings.transitions else None
            collateral = settings.collateral
            is_given = collateral.HasField("flows_paid_in_margin_period")
            self.flows_paid_in_margin_period = collateral.flows_paid_in_margin_period if is_given else True
            self.keeps_independent_amount = not collateral.return_independent_amount
            self.own_credit = settings.own_credit
            self.integration = one_of("xva.integration", settings.xva.integration or INTEGRATIONS[0], INTEGRATIONS)
            self.first_to_default = settings.xva.first_to_default
            benefit = settings.xva.benefit or ("dva" if self.own_credit else "fba")
            self.benefit = one_of("xva.benefit", benefit, ("dva", "fba"))
            self.capital_cost = _capital_cost(settings.xva)
            quantile = settings.pfe.quantile if settings.pfe.HasField("quantile") else DEFAULT_QUANTILE
            self.pfe_quantile = between("pfe.quantile", quantile, 0.5, 0.9999, " (95% is 0.95)")
            self.real_world = real_factors(settings.pfe, self.frame)
            capital = settings.capital
            approaches = [] if capital.approaches == ["none"] else list(capital.approaches) or APPROACHES
            self.approaches = {one_of("capital.approaches", name, APPROACHES) for name in approaches}
            weight = capital.unrated_weight_2011 if capital.HasField("unrated_weight_2011") else 0.01
            self.unrated_weight_2011 = decimal_rate("capital.unrated_weight_2011", weight, 0, 1)
            self.default_sector = parse_sector("capital.default_sector", capital.default_sector or "other")
            method = capital.exposure_method or EXPOSURE_METHODS[0]
            self.exposure_method = one_of("capital.exposure_method", method, EXPOSURE_METHODS)
            has_age = settings.HasField("max_quote_age")
            self.max_quote_age = between("max_quote_age", settings.max_quote_age, 1e-3, 1e9) if has_age else None
            self.rules = self.frame.rules
            self.shifts = regulatory_shifts(self.frame) if "sa_cva" in self.approaches else {}
            self._proxies = {
                _proxy_key(key): check_id(f"proxies {key!r}", name) for key, name in settings.proxies.items()
            }

    @cached_property
    def spread_shapes(self) -> Floats:
        """Of SA-CVA's tenors, on the grid."""
        return tenor_shapes(self.rules["sa_cva"]["counterparty_spread"]["tenors"], self.simulation.grid / YEAR)

    def check_size(self, factors: int) -> None:
        """Refuses paths that would not fit in memory."""
        if (states := self.simulation.paths * len(self.simulation.days) * factors) > MAX_STATES:
            with about("settings"):
                raise Invalid(f"paths × dates × factors is {states:,}, and may be at most {MAX_STATES:,}")

    def proxy_curve(self, sector: str, grade: str) -> str | None:
        """The entry for both comes first, then that for the grade."""
        keys = ((by_sector, by_grade) for by_grade in (grade or "NR", "*") for by_sector in (sector, "*"))
        return next((self._proxies[key] for key in keys if key in self._proxies), None)

    def simulates_like(self, other: Setup) -> bool:
        """Whether the two differ only in how exposure is weighted."""
        mine, theirs = (
            (_exposure_settings(setup.settings), bool(setup.shifts), bool(setup.capital_cost))
            for setup in (self, other)
        )
        return mine == theirs


def _capital_cost(xva: pb.XvaSettings) -> CapitalCost | None:
    given = {field.name: value for field, value in xva.ListFields()}
    cost, ratio, share = (
        decimal_rate(f"xva.{name}", given.get(name, default), 0, 1)
        for name, default in (("cost_of_capital", 0.0), ("capital_ratio", 0.08), ("cva_capital_share", 1.0))
    )
    if "cost_of_capital" in given:
        return CapitalCost(cost * ratio, share)
    for name in sorted(given.keys() & {"capital_ratio", "cva_capital_share"}):
        raise Invalid(f"xva.{name} is for KVA, which needs xva.cost_of_capital")
    return None


def _exposure_settings(settings: pb.Settings) -> pb.Settings:
    rest = pb.Settings()
    rest.CopyFrom(settings)
    rest.capital.SetInParent()
    for field in ("own_credit", "xva", "proxies", "max_quote_age"):
        rest.ClearField(field)
    for term in ("approaches", "unrated_weight_2011", "default_sector"):
        rest.capital.ClearField(term)
    return rest


def _proxy_key(key: str) -> tuple[str, str]:
    with about(f"proxies {key!r}"):
        sector, colon, grade = map(str.strip, key.partition(":"))
        if not colon:
            raise Invalid('the key must be a sector and a grade, like "financial:BBB"')
        sector = sector if sector == "*" else parse_sector("sector", sector)
        return sector, one_of("grade", grade.upper(), (*GRADES, "NR", "*"))


def _frame(settings: pb.Settings) -> Frame:
    base = currency_code("base_currency", settings.base_currency)
    conventions = Conventions(settings.conventions)
    for currency, curve in settings.curves.discount.items():
        with about(f"curves.discount.{currency}"):
            currency_code("the name", currency)
            if curve in conventions.indices:
                conventions.index(curve, currency)
            elif not curve.startswith(currency):
                raise Invalid(f"{curve!r} must be an index, or a name that starts with {currency}")
    as_of = parse_day("as_of", settings.as_of)
    with about("as_of"):
        Tenor(0, LONGEST).after(as_of)
    currencies = (base, *sorted(set(settings.model.rates) - {base}))
    shifts = {
        name: decimal_rate(f"capital.option_shifts.{name}", x, 0, 1)
        for name, x in settings.capital.option_shifts.items()
    }
    underlyings = _underlyings(settings, len(currencies))
    try:
        rules = overridden(MessageToDict(settings.capital.rules), "capital.rules")
    except ValueError:
        raise Invalid("capital.rules must hold finite numbers") from None
    return Frame(as_of, currencies, conventions, dict(settings.curves.discount), underlyings, shifts, rules)


def _underlyings(settings: pb.Settings, first_number: int) -> dict[str, Underlying]:
    found: dict[str, Underlying] = {}
    for family, (default_subclass, buckets) in _CLASSES.items():
        subclasses = [key.partition("/")[2] for key in BASEL["sa_ccr"]["classes"] if key.startswith(family)]
        for name, model in sorted(getattr(settings.model, family).items()):
            with about(f"underlyings.{name}"):
                if check_id("the name", name) in found:
                    raise Invalid("is modelled both as an equity and as a commodity")
                given = settings.underlyings.get(name, pb.UnderlyingClass())
                subclass = one_of("sa_ccr_subclass", given.sa_ccr_subclass or default_subclass, subclasses)
                bucket = given.sa_cva_bucket if given.HasField("sa_cva_bucket") else _OTHER_BUCKET
                between("sa_cva_bucket", bucket, 1, buckets)
                categories = _COMMODITY_CATEGORIES if family == "commodity" else ("equity",)
                category = given.basel_ii_category or (subclass if subclass in categories else categories[-1])
                one_of("basel_ii_category", category, categories)
            found[name] = Underlying(
                name=name,
                family=family,
                number=first_number + len(found),
                currency=model.currency,
                subclass=subclass,
                bucket=str(bucket),
                category=category,
            )
    for name in settings.underlyings.keys() - found.keys():
        raise Invalid(f"underlyings.{name}: has no model: add [model.equity.{name}] or [model.commodity.{name}]")
    return found


def _simulation(settings: pb.SimulationSettings, frame: Frame) -> Simulation:
    paths = settings.paths if settings.HasField("paths") else DEFAULT_PATHS
    between("simulation.paths", paths, BATCHES, 2**22)
    with about("simulation.grid"):
        days = _grid(settings.grid or DEFAULT_GRID, frame)
    return Simulation(paths, settings.seed if settings.HasField("seed") else DEFAULT_SEED, days)


def _grid(text: str, frame: Frame) -> tuple[int, ...]:
    """Each date is as_of plus all the steps so far, so that February does not shorten later months."""
    days, offset = [0], Tenor(0, 0)
    for run in text.split(","):
        if not (match := re.fullmatch(r"(\d+)\s*[xX]\s*(\w+)", run.strip())) or not int(match[1]):
            raise Invalid(f"must be runs of steps like 12x1M,36x3M, not {text!r}")
        if len(days) - 1 + int(match[1]) > MAX_DATES:
            raise Invalid(f"may have at most {MAX_DATES} dates")
        step = parse_tenor("a step", match[2])
        for _ in range(int(match[1])):
            offset = Tenor(offset.months + step.months, offset.days + step.days)
            days.append(frame.future(offset.after(frame.as_of)))
    return tuple(days)
