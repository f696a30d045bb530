"""Times `make demo` in a fresh clone of each of some commits, as a share of the first one's time.

    python tools/install/benchmark_demo.py WORK 2301760 HEAD

Run it on an idle machine: the build uses every core.
"""

import argparse
import resource
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_demo(repository: Path, commit: str, clone: Path) -> Cost:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", repository, clone], check=True)
    subprocess.run(["git", "-C", clone, "checkout", "--quiet", "--detach", commit], check=True)
    wall, cpu = time.monotonic(), cpu_seconds()
    subprocess.run(["make", "-C", clone, "demo"], check=True, stdout=sys.stderr)
    return Cost(time.monotonic() - wall, cpu_seconds() - cpu)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="an empty folder for the clones, which stay")
    parser.add_argument("commits", nargs="+")
    parser.add_argument("--repository", type=Path, default=CHECKOUT)
    options = parser.parse_args(arguments)
    costs = [
        time_demo(options.repository, commit, options.work / str(number))
        for number, commit in enumerate(options.commits)
    ]
    print("| Commit | Seconds | Share | CPU-seconds | Share |\n|---|---|---|---|---|")
    for commit, cost in zip(options.commits, costs, strict=True):
        wall = f"{cost.wall:.0f} | {cost.wall / costs[0].wall:.0%}"
        print(f"| {commit} | {wall} | {cost.cpu:.0f} | {cost.cpu / costs[0].cpu:.0%} |")


if __name__ == "__main__":
    main()
