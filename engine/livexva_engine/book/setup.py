"""The settings, checked and with their defaults."""

from __future__ import annotations

import re

from livexva.v1 import settings_pb2 as pb
from livexva_engine.capital.rules import parse_sector
from livexva_engine.dates.conventions import Conventions, currency_code
from livexva_engine.dates.days import LONGEST, Tenor, parse_day, parse_tenor
from livexva_engine.errors import Invalid, about, between, decimal_rate, one_of
from livexva_engine.market.frame import Frame
from livexva_engine.models.draws import BATCHES, Simulation
from livexva_engine.models.spec import ModelSpec
from livexva_engine.xva.adjustments import INTEGRATIONS

DEFAULT_PATHS, DEFAULT_SEED, DEFAULT_GRID = 4096, 42, "12x1M,36x3M,40x6M,20x1Y"
MAX_DATES = 1000
MAX_STATES = 400_000_000  # paths × dates × factors: 3.2 GB
APPROACHES = ("standardised_2011", "ba_cva", "sa_cva")


class Setup:
    def __init__(self, settings: pb.Settings) -> None:
        self.settings = settings
        with about("settings"):
            self.model = ModelSpec(settings.model)
            self.frame = _frame(settings)
            self.simulation = _simulation(settings.simulation, self.frame)
            self.own_credit = settings.own_credit
            self.integration = one_of("xva.integration", settings.xva.integration or INTEGRATIONS[0], INTEGRATIONS)
            self.first_to_default = settings.xva.first_to_default
            capital = settings.capital
            approaches = [] if capital.approaches == ["none"] else list(capital.approaches) or APPROACHES
            self.approaches = {one_of("capital.approaches", name, APPROACHES) for name in approaches}
            weight = capital.unrated_weight_2011 if capital.HasField("unrated_weight_2011") else 0.01
            self.unrated_weight_2011 = decimal_rate("capital.unrated_weight_2011", weight, 0, 1)
            self.default_sector = parse_sector("capital.default_sector", capital.default_sector or "other")

    def simulates_like(self, other: Setup) -> bool:
        """Whether the two differ only in how exposure is weighted."""
        fields = ("as_of", "base_currency", "simulation", "curves", "model", "conventions")
        return all(getattr(self.settings, field) == getattr(other.settings, field) for field in fields)


def _frame(settings: pb.Settings) -> Frame:
    base, conventions = currency_code("base_currency", settings.base_currency), Conventions(settings.conventions)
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
    return Frame(as_of, currencies, conventions, dict(settings.curves.discount))


def _simulation(settings: pb.SimulationSettings, frame: Frame) -> Simulation:
    paths = settings.paths if settings.HasField("paths") else DEFAULT_PATHS
    between("simulation.paths", paths, BATCHES, 2**22)
    with about("simulation.grid"):
        days = _grid(settings.grid or DEFAULT_GRID, frame)
    if (states := paths * len(days) * (3 * len(frame.currencies) - 1)) > MAX_STATES:
        raise Invalid(f"paths × dates × factors is {states:,}, and may be at most {MAX_STATES:,}")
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
