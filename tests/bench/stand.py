"""What a row is measured on: the window tests' empty home, simulators and desktop, and some gauges."""

import os
import re
import statistics
import subprocess
import time
from pathlib import Path
from typing import Callable, TypeVar

from harness import BUILD
from window import WindowCase

T = TypeVar("T")
NAMES = {"kp32": "KP32/8", "asou4": "AS-OU4", "tk2": "TK-2", "mp714": "MP714", "k3106": "K-3106"}


class Stand(WindowCase):
    def __init__(self, quick: bool) -> None:
        super().__init__()
        self.quick = quick

    def size(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def tool(self, name: str, *arguments: object) -> list[list[float]]:
        """Runs one of the C programs here, and returns the numbers on each line that it prints."""
        env = {**self.env, "XDG_RUNTIME_DIR": os.environ.get("XDG_RUNTIME_DIR", "")}
        result = subprocess.run([BUILD / "tests/bench" / f"bench-{name}", *map(str, arguments)], env=env, timeout=300,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        return [[float(word) for word in line.split()] for line in result.stdout.splitlines()]

    def time_process(self, *command: object, keep_output: bool = True) -> float:
        """Seconds from its start to its end."""
        path = self.folder / "output" if keep_output else os.devnull
        with open(path, "w") as output, open(self.folder / "messages", "w") as messages:
            # With a timeout, Python would look for the end only every 50 ms.
            began = time.perf_counter()
            status = subprocess.call(list(map(str, command)), env=self.env, stdin=subprocess.DEVNULL, stdout=output,
                                     stderr=messages)
            seconds = time.perf_counter() - began
        self.assertEqual(status, 0, (self.folder / "messages").read_text())
        return seconds

    def output(self) -> str:
        return (self.folder / "output").read_text()


def medians(rounds: int, *gauges: Callable[[], float]) -> list[float]:
    """The gauges take turns, so that all meet the same load."""
    return column_medians([[gauge() for gauge in gauges] for _ in range(rounds)])


def column_medians(lines: list[list[float]]) -> list[float]:
    return [statistics.median(column) for column in zip(*lines)]


def processor_seconds(pid: int) -> float:
    """Of all its threads."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def percent_of_a_core(pid: int, seconds: float) -> float:
    began, before = time.monotonic(), processor_seconds(pid)
    time.sleep(seconds)
    return 100 * (processor_seconds(pid) - before) / (time.monotonic() - began)


def resident_mb(pid: int) -> float:
    return int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) * 1024 / 1e6
