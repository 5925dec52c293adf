"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

INT, FLOAT, BOOL = numba.int64, numba.float64, numba.boolean
I1, F1, F2, F3 = INT[::1], FLOAT[::1], FLOAT[:, ::1], FLOAT[:, :, ::1]  # contiguous arrays, by their dimensions
B2, SINGLE2, SINGLE3 = BOOL[:, ::1], numba.float32[:, ::1], numba.float32[:, :, ::1]

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered, so that they vectorise; a NaN still propagates.
_OPTIONS = {"cache": True, "nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz", "arcp"}}


def kernel(*signatures: Any) -> Callable[[F], F]:
    """Compiles on import, or loads from the disk cache, so that no request ever waits for the compiler."""
    return cast(Callable[[F], F], numba.njit(list(signatures), **_OPTIONS))


def inlined(function: F) -> F:
    """For a kernel's helper in the same file; the cache does not notice changes in other files."""
    return cast(F, numba.njit(**_OPTIONS)(function))
