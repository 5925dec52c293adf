"""Links from each currency to the base currency, through pairs."""

from __future__ import annotations

from collections.abc import Iterable

Route = list[tuple[str, int]]


def routes_to(base: str, pairs: Iterable[str]) -> dict[str, Route]:
    """For each currency that the pairs reach, the shortest chain of them, each with a sign.

    The price of the currency in `base` is the product of each pair's rate to the power of its sign.
    """
    pairs = sorted(pairs)
    routes: dict[str, Route] = {base: []}
    reached = [base]
    for known in reached:
        for pair in pairs:
            for new, other, sign in ((pair[:3], pair[3:], 1), (pair[3:], pair[:3], -1)):
                if other == known and new not in routes:
                    routes[new] = [*routes[known], (pair, sign)]
                    reached.append(new)
    return routes
