"""Array types."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Records = NDArray[np.void]
SINGLE: Any = np.float32  # typed loosely, so that arrays of it pass for Floats


def join_records(parts: Iterable[Records | bytes], dtype: np.dtype[Any]) -> Records:
    """Concatenates contiguous record arrays; np.concatenate would compare their dtypes field by field."""
    return np.frombuffer(bytearray().join(parts), dtype)  # type: ignore[arg-type]
