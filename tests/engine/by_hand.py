"""Formulas and settings for cases that are worked by hand."""

import math
from datetime import date

import numpy as np

from livexva.v1.book_pb2 import NettingSet
from tests.support import AS_OF

STILL = {"rates": {name: {"volatility": 0.0} for name in ("USD", "EUR")}}


def years(day):
    return (date.fromisoformat(day) - AS_OF).days / 365


def years_of(profile):
    return np.array([years(day) for day in profile.date])


def duration(start, end):
    return (math.exp(-0.05 * years(start)) - math.exp(-0.05 * years(end))) / 0.05


def ead(npv, add_on):
    return 1.4 * (max(npv, 0) + (0.05 + 0.95 * math.exp(min(npv, 0) / (1.9 * add_on))) * add_on)


def with_terms(book, **terms):
    """Of the netting set A1."""
    book.netting_sets[0].MergeFrom(NettingSet(**terms))
    return book


def with_csa(book, **terms):
    return with_terms(book, **{"csa": "CSA_TWO_WAY"} | terms)
