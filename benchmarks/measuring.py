"""Timing, and the form of a result."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
LIVEXVA = [sys.executable, "-m", "livexva_cli"]


class Point(NamedTuple):
    """Where a figure goes on a chart against time."""

    line: str
    seconds: float


class Figure(NamedTuple):
    name: str
    value: float
    detail: str
    at_least: float | None = None
    at_most: float | None = None
    point: Point | None = None

    def __str__(self) -> str:
        target, met = "", True
        if self.at_least is not None:
            target, met = f">= {self.at_least:g}", self.value >= self.at_least
        elif self.at_most is not None:
            target, met = f"<= {self.at_most:g}", self.value <= self.at_most
        verdict = ("met" if met else "MISSED") if target else ""
        return f"{self.name:<62} {self.value:>9.4g} {target:>8} {verdict:<6} {self.detail}"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def interleaved(rounds: int, works: Mapping[str, Callable[[], object]]) -> dict[str, list[float]]:
    """Takes turns, so that the machine's mood falls on all alike. The first tenth warms up and is dropped."""
    warm_up = max(rounds // 10, 1)
    times = [{name: seconds(work) for name, work in works.items()} for _ in range(warm_up + rounds)][warm_up:]
    return {name: [row[name] for row in times] for name in works}


def p99(times: list[float]) -> float:
    return statistics.quantiles(times, n=100)[-1]


def summary(times: list[float]) -> str:
    tail = f", p99 {p99(times) * 1e3:.2f} ms" if len(times) >= 100 else ""
    return f"median {statistics.median(times) * 1e3:.2f} ms{tail}"


def ratio(times: list[float], to: list[float]) -> float:
    return statistics.median(times) / statistics.median(to)


def output_of(*command: object) -> str:
    return subprocess.run([str(part) for part in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def make_book(folder: Path, trades: int, counterparties: int, *flags: str, all_capital: bool = False) -> Path:
    """By default with only the charges that the peer's run can be compared with."""
    output_of(
        sys.executable, HERE / "make_book.py", folder, "--trades", trades, "--counterparties", counterparties, *flags
    )
    with (folder / "settings.toml").open("a") as settings:
        settings.write("" if all_capital else '\n[capital]\napproaches = ["standardised_2011", "ba_cva"]\n')
    return folder
