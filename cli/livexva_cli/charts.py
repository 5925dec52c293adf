"""An exposure profile, drawn in the terminal or saved as a picture. Both libraries are slow to import."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

from livexva import FileError

Series = Mapping[str, Sequence[float]]


def _prepared(dates: Sequence[str], series: Series) -> tuple[list[float], dict[str, list[float]], str]:
    """Years, and amounts in a round unit, up to a date past the last exposure."""
    moving = [number for name, values in series.items() if name != "limit" for number, x in enumerate(values) if x]
    end, peak = max(moving, default=len(dates)) + 2, max(max(values, default=0.0) for values in series.values())
    scale, unit = (1e6, "millions") if peak >= 1e6 else (1e3, "thousands") if peak >= 1e3 else (1.0, "units")
    years = [(date.fromisoformat(day) - date.fromisoformat(dates[0])).days / 365 for day in dates[:end]]
    return years, {name: [x / scale for x in values[:end]] for name, values in series.items()}, unit


def draw(title: str, dates: Sequence[str], series: Series) -> None:
    import plotext

    years, amounts, unit = _prepared(dates, series)
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.plot_size(min(shutil.get_terminal_size().columns, 110), 22)
    figure.theme("simple")
    markers = dict(zip(amounts, "*o.-", strict=False))  # they differ without colour too
    for name, values in amounts.items():
        figure.draw(figure.signal(years, values, marker=markers[name]).lines())
    figure.title(f"{title}, in {unit}, by year")
    print(figure.build().string(colorless=not sys.stdout.isatty()).rstrip("\n"))
    # A legend inside would hide the curves.
    print("   ".join(f"{marker * 3} {name}" for name, marker in markers.items()))


def save(path: Path, title: str, dates: Sequence[str], series: Series) -> None:
    from matplotlib.figure import Figure

    years, amounts, unit = _prepared(dates, series)
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.subplots()
    for name, values in amounts.items():
        axes.plot(years, values, "--" if name == "limit" else "-", label=name)
    axes.set_title(title, parse_math=False)
    axes.set(xlabel="years", ylabel=unit, xlim=(0, None), ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend()
    try:
        figure.savefig(path, dpi=120, format=path.suffix[1:].lower())
    except (OSError, ValueError) as error:
        raise FileError(f"{path}: {getattr(error, 'strerror', None) or 'must end in .png, .svg or .pdf'}") from None
