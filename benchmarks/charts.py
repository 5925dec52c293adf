"""A section's figures as a picture."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Picture

from benchmarks.measuring import Figure


def _against_time(axes: Axes, figures: Sequence[Figure]) -> None:
    for line in dict.fromkeys(figure.point.line for figure in figures):
        points = [(figure.point.seconds, figure.value) for figure in figures if figure.point.line == line]
        axes.loglog(*zip(*points, strict=True), "o-", label=line)
    axes.set(xlabel="seconds", ylabel=figures[0].name.partition(": ")[2])
    axes.grid(alpha=0.3)
    axes.legend()


def _against_targets(axes: Axes, figures: Sequence[Figure]) -> None:
    shares = [figure.value / figure.at_most if figure.at_most else figure.at_least / figure.value for figure in figures]
    axes.barh(range(len(figures)), shares, color=["tab:red" if share > 1 else "tab:blue" for share in shares])
    axes.set_yticks(range(len(figures)), [figure.name.strip() for figure in figures])
    axes.axvline(1, color="black")
    axes.set(xlabel="share of the target used; past 1 it is missed", ylim=(len(figures) - 0.4, -0.6))


def save(path: Path, figures: Sequence[Figure]) -> None:
    """Of those that have a place in time, or else of those that have a target."""
    timed, targeted = [one for one in figures if one.point], [one for one in figures if one.at_most or one.at_least]
    if timed or targeted:
        picture = Picture(figsize=(7, 4) if timed else (9, 1 + 0.25 * len(targeted)), layout="constrained")
        (_against_time if timed else _against_targets)(picture.subplots(), timed or targeted)
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": path.name}):
            picture.savefig(path, metadata={"Date": None, "Creator": None})
