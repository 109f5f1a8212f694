"""The rows that draw and edit. All figures are processor time."""

import programs
from figures import Figure, Figures, Target, ratio_at_most
from harness import PROGRAMS
from stand import Stand, column_medians


def frame(stand: Stand) -> Figures:
    """A frame of the chart and of the timeline"""
    targets, few = (Target("under", 16), ratio_at_most(2)), "10 thousand samples"
    samples = stand.size(10_000_000, 20_000)
    runs = [stand.tool("chart-frame", samples, stand.size(20, 1)) for _ in range(stand.size(5, 1))]
    zooms = [column_medians(list(lines)) for lines in zip(*runs)]
    for span, with_few, with_many in zooms:
        yield Figure(f"chart of {samples:,} samples, {span:g} s across", with_many, "ms", targets, with_few, few)

    show = programs.full(stand, "ou4show")
    slowest = max(column_medians(stand.tool("editor", "frame", "asou4", show, stand.size(15, 1))))
    yield Figure(f"timeline of {programs.used(stand, 'asou4', show)} commands, at its slowest zoom", slowest, "ms",
                 targets, max(with_few for _, with_few, _ in zooms), f"the chart's with {few}")


def recheck(stand: Stand) -> Figures:
    """One edit in the editor and its recheck, at full program size"""
    editors = [("KP32/8 table", "kp32", 20), ("AS-OU4 timeline", "ou4show", 100), ("AS-OU4 listing", "ou4", 20),
               ("TK-2 text", "tk2", 20), ("K-3106 assembler", "asm", 100)]
    files = [(name, programs.MAKERS[extension][0], programs.full(stand, extension), limit)
             for name, extension, limit in editors]
    files.append(("MP714 profile", "mp714", PROGRAMS / "mp714/test-bench.mp714", 20))
    for name, device, path, limit in stand.size(files, files[:2]):
        [ms] = column_medians(stand.tool("editor", "edit", device, path, stand.size(21, 1)))
        yield Figure(name, ms, "ms", (Target("under", limit),))
