"""The cash flow: the one thing that pricing and simulation know of a linear trade."""

from __future__ import annotations

import numba
import numpy as np
from numpy.typing import ArrayLike

from livexva_engine.arrays import Records

NONE = -1
NEVER = 2**30  # a day after every other

# On day `pay`, in `currency`, we receive (amount + weight·G^power)·L.
#   G is the growth of `index` from `start` to `end`: 1 + rate·τ, the rate being read on day `fixing`, or compounded
#     day by day if `overnight`.
#   L is 1, or the price of the asset `link` for delivery on day `link_delivery`, as read on day `link_fixing`.
# A `cross` flow is discounted with its currency's cross-currency basis.
# Days count from as_of. `annuity` is the notional·years that a running spread would be paid on with this flow.
FLOW = np.dtype(
    [
        ("amount", "f8"),
        ("weight", "f8"),
        ("annuity", "f8"),
        ("pay", "i4"),
        ("fixing", "i4"),
        ("start", "i4"),
        ("end", "i4"),
        ("link_fixing", "i4"),
        ("link_delivery", "i4"),
        ("currency", "i2"),
        ("index", "i2"),
        ("link", "i2"),
        ("power", "i1"),
        ("overnight", "?"),
        ("cross", "?"),
    ],
    align=True,
)
FLOWS = numba.from_dtype(FLOW)[::1]  # an array of them, in a kernel's signature
_BLANK = np.zeros(1, FLOW)
_BLANK["index"] = _BLANK["link"] = NONE
_BLANK["power"] = 1
_BLANK_BYTES = _BLANK.tobytes()


def make_flows(count: int, **fields: ArrayLike) -> Records:
    """Fixed flows of nothing, but for the given fields."""
    flows = np.frombuffer(bytearray(_BLANK_BYTES * count), FLOW)
    for name, values in fields.items():
        flows[name] = values
    return flows
