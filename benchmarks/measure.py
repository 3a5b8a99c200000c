"""What a command of Searoom costs, with all its child processes, and how it compares with another installation."""

import argparse
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Self

import psutil


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float | None
    output: str

    def __str__(self) -> str:
        memory = "" if self.peak_gb is None else f" {self.peak_gb:5.2f} GB"
        return f"{self.seconds:6.1f} s {self.cpu_seconds:6.1f} CPU s{memory}"

    def slowest_models(self, count: int = 8) -> str:
        timed = [line for line in self.output.splitlines() if line[6:9] == " s "]
        return "\n".join(sorted(timed, reverse=True)[:count])


Figure = Cost | float
"""A plain number is in seconds."""


@dataclass(frozen=True)
class Turns:
    """This installation and perhaps another. They take turns, since a shared machine's speed varies."""

    pythons: list[str]
    rounds: int

    @classmethod
    def parse(cls, parser: argparse.ArgumentParser, rounds: int = 3) -> tuple[argparse.Namespace, Self]:
        """The script's own options, and the turns that --beside and --rounds ask for."""
        parser.add_argument("--beside", metavar="PYTHON", type=Path, help="another installation, which takes turns")
        parser.add_argument("--rounds", type=int, default=rounds, help="default: %(default)s")
        options = parser.parse_args()
        others = [str(options.beside.absolute())] if options.beside else []
        return options, cls([sys.executable, *others], options.rounds)

    def compare(self, one_round: Callable[[str], Mapping[str, Figure]], *, warms_up: bool = False) -> None:
        """Print the median of each figure that `one_round` gives for a Python, and this one's ratio to the other."""
        for python in self.pythons if warms_up else ():
            one_round(python)
        rounds = [[one_round(python) for python in self.pythons] for _ in range(self.rounds)]
        print(f"\nMedian of {self.rounds}: {' | '.join(self.pythons)}")
        width = max(map(len, rounds[0][0]), default=0) + 2
        for what in rounds[0][0]:
            by_python = ([one[what] for one in own if what in one] for own in zip(*rounds, strict=True))
            medians = [sorted(figures, key=_seconds)[len(figures) // 2] for figures in by_python if figures]
            shown = " | ".join(str(one) if isinstance(one, Cost) else f"{one:6.2f} s" for one in medians)
            ratio = "".join(f"  ratio {_seconds(medians[0]) / _seconds(other):.2f}" for other in medians[1:])
            print(f"{what:{width}}{shown}{ratio}")


def _seconds(figure: Figure) -> float:
    return figure.seconds if isinstance(figure, Cost) else figure


def searoom_command(python: str) -> list[str]:
    """Without -P, a checkout that is the working folder would be found before another installation."""
    return [python, "-P", "-m", "searoom"]


def measure(*arguments: object, python: str = sys.executable) -> Cost:
    """Run `searoom` with these arguments. Memory is the greatest sum over its processes."""
    command = [*searoom_command(python), "--verbose", *map(str, arguments)]
    start_s, start_cpu_s, peak_bytes = time.perf_counter(), _children_cpu_s(), 0
    with TemporaryFile("w+") as log, psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                processes = [run, *run.children(recursive=True)]
                peak_bytes = max(peak_bytes, sum(process.memory_info().rss for process in processes))
            time.sleep(0.1)
        log.seek(0)
        output = log.read()
    if run.returncode:
        sys.exit(output)
    return Cost(time.perf_counter() - start_s, _children_cpu_s() - start_cpu_s, peak_bytes / 1e9, output)


def _children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
