"""Textbook methods that share nothing with the simulation, and so can check it. Times are in years."""

from livexva_engine.methods.burgard_kjaer import Credit, burgard_kjaer, burgard_kjaer_option
from livexva_engine.methods.closed_forms import black_scholes, defaultable_bond, long_option_cva
from livexva_engine.methods.hull_white import HullWhiteSwap, sorensen_bollier
from livexva_engine.methods.libor_market import libor_market_exposure
from livexva_engine.xva.adjustments import cva_of_profile

__all__ = [
    "Credit",
    "HullWhiteSwap",
    "black_scholes",
    "burgard_kjaer",
    "burgard_kjaer_option",
    "cva_of_profile",
    "defaultable_bond",
    "libor_market_exposure",
    "long_option_cva",
    "sorensen_bollier",
]
