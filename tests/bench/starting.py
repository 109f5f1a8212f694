"""The row that starts the window."""

import os
import select
import signal
import time

from figures import Figure, Figures, ratio_at_most
from harness import BUILD
from stand import Stand, column_medians, resident_mb


def start_once(stand: Stand, program: object) -> list[float]:
    """Milliseconds to its first frame, and its resident memory a moment later."""
    [[pid, ms]] = stand.tool("first-frame", program)
    process = os.pidfd_open(int(pid))
    try:
        time.sleep(stand.size(1, 0))
        return [ms, resident_mb(int(pid))]
    finally:
        signal.pidfd_send_signal(process, signal.SIGKILL)
        select.select([process], [], [])
        os.close(process)


def start(stand: Stand) -> Figures:
    """Start to first frame, and resident memory"""
    empty = "an empty libadwaita window"
    programs = {"Ferrule": BUILD / "ferrule", empty: BUILD / "tests/bench/bench-empty-window",
                **stand.size({"GTKTerm": "gtkterm", "CuteCom": "cutecom"}, {})}
    rounds = [[start_once(stand, program) for program in programs.values()] for _ in range(stand.size(9, 1))]
    results = {name: column_medians(list(starts)) for name, starts in zip(programs, zip(*rounds))}
    ours = results.pop("Ferrule")
    for index, (what, unit, limit) in enumerate([("first frame", "ms", 1.5), ("memory", "MB", 1.3)]):
        for name, theirs in results.items():
            yield Figure(what, ours[index], unit, (ratio_at_most(limit),) if name == empty else (), theirs[index], name)
