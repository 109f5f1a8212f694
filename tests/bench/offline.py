"""The rows that run a program on the virtual clock."""

from pathlib import Path

import programs
from figures import Figure, Figures, Target
from harness import FERRULECTL, PROGRAMS, trace_rows
from stand import Stand, medians

DAY_S = 24 * 3600
BUSY_LOOP = """\
        addrrnc 0x002, 0x002, 0x000
        xorlr 0x002, 0x5A5A
        call mix
        incr 0x000
        jnz again
        incr 0x001
        jmp again
mix     mullr 0x004, 0x002, 0x0B
        rlnc 0x004, 3
        return
"""
INSTRUCTIONS_IN_A_LAP = 8 * 65536 + 2


def time_trace(stand: Stand, device: str, name: str, path: Path) -> Figure:
    duration = stand.size(DAY_S, 60)
    command = (FERRULECTL, device, "trace", path, "--duration", duration)
    [seconds] = medians(stand.size(3, 1), lambda: stand.time_process(*command, keep_output=False))
    return Figure(name, duration / seconds, "times real time", (Target("at least", 50_000),))


def trace(stand: Stand) -> Figures:
    """`trace` of a day"""
    lines = programs.full(stand, "kp32").read_text().splitlines(keepends=True)
    endless = Path(stand.write("endless.kp32", "".join(["F 1 9999\n", *lines[3:-1], "N 1\n", lines[-1]])))
    yield time_trace(stand, "kp32", "KP32/8, all lines in a loop", endless)
    yield time_trace(stand, "asou4", "AS-OU4, a full show", programs.full(stand, "ou4show"))
    bundled = [time_trace(stand, "asou4", f"AS-OU4, the slowest bundled program, {path.name}", path)
               for path in sorted((PROGRAMS / "asou4").glob(stand.size("*", "sunrise*")))]
    yield min(bundled, key=lambda figure: figure.value)


def interpreter(stand: Stand) -> Figures:
    """The K-3106 interpreter, busy"""
    path = stand.write("busy.asm", programs.assembly(BUSY_LOOP))
    [seconds] = medians(stand.size(3, 1), lambda: stand.time_process(FERRULECTL, "k3106", "trace", path, "r1",
                                                                     "--duration", stand.size(1000, 10)))
    laps = trace_rows(stand.output())[-1][2]
    yield Figure("arithmetic, calls and jumps, counted by the program", laps * INSTRUCTIONS_IN_A_LAP / seconds / 1e6,
                 "million instructions a second", (Target("at least", 50),))
