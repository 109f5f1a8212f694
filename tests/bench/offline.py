"""The rows that run a program on the virtual clock."""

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


def trace(stand: Stand) -> Figures:
    """`trace` of a day, into a file"""
    duration = stand.size(DAY_S, 600)
    lines = programs.full(stand, "kp32").read_text().splitlines(keepends=True)
    endless = stand.write("endless.kp32", "".join(["F 1 9999\n", *lines[3:-1], "N 1\n", lines[-1]]))
    shows = sorted((PROGRAMS / "asou4").glob("*.ou4show"))
    for device, name, path in [("kp32", "KP32/8, 200 lines in a loop", endless),
                               ("asou4", "AS-OU4, a full show", programs.full(stand, "ou4show")),
                               *(("asou4", f"AS-OU4, {path.name}", path) for path in shows)]:
        [seconds] = medians(stand.size(3, 1),
                            lambda: stand.time_process(FERRULECTL, device, "trace", path, "--duration", duration))
        rows = stand.output().count("\n") - 1
        yield Figure(f"{name} ({rows:,} rows in {seconds:.2f} s)", duration / seconds, "times real time",
                     (Target("at least", 50_000),))


def interpreter(stand: Stand) -> Figures:
    """The K-3106 interpreter, busy"""
    path = stand.write("busy.asm", programs.assembly(BUSY_LOOP))
    [seconds] = medians(stand.size(3, 1), lambda: stand.time_process(FERRULECTL, "k3106", "trace", path, "r1",
                                                                     "--duration", stand.size(1000, 10)))
    laps = trace_rows(stand.output())[-1][2]
    yield Figure("arithmetic, calls and jumps, counted by the program", laps * INSTRUCTIONS_IN_A_LAP / seconds / 1e6,
                 "million instructions a second", (Target("at least", 50),))
