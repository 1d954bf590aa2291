"""Times commands in turn with the floor, since a shared machine's speed drifts from minute to minute."""

import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple

COMMAND = [sys.executable, "-m", "radhaz_geo"]
FLOOR = [sys.executable, "-c", "import geopandas, folium"]
_LEAST_FLOORS = 4


class Timing(NamedTuple):
    """The median wall time, the peak resident memory of the largest process, and the floor's time meanwhile."""

    seconds: float
    megabytes: float
    floor_s: float

    @property
    def floors(self) -> float:
        return self.seconds / self.floor_s


def _once(command: list[str]) -> tuple[float, float]:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def floor_times_s(count: int) -> list[float]:
    return [_once(FLOOR)[0] for _ in range(count)]


def measure(command: list[str], repeats: int = 1) -> Timing:
    runs, each = [], max(1, _LEAST_FLOORS // (repeats + 1))
    floors_s = floor_times_s(each)
    for _ in range(repeats):
        runs.append(_once(command))
        floors_s += floor_times_s(each)
    seconds, megabytes = zip(*runs, strict=True)
    return Timing(statistics.median(seconds), max(megabytes), statistics.median(floors_s))


def tool(*arguments: object, repeats: int = 1) -> Timing:
    return measure([*COMMAND, *map(str, arguments)], repeats)
