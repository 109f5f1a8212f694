"""Programs that fill each device's memory. They are irregular, so that nothing in them can be folded."""

import bisect
import json
import random
import subprocess
from pathlib import Path
from typing import Callable

from harness import FERRULECTL
from stand import Stand


def kp32(lines: int, dice: random.Random) -> str:
    states = (f"S 00 {dice.randbytes(4).hex(' ').upper()} {dice.randint(1, 50):04}\n" for _ in range(lines - 1))
    return "".join(states) + "S 00 00 00 00 01 0000\n"


def tk2(lines: int, dice: random.Random) -> str:
    return "".join(f"M{line % 64} = (I{dice.randrange(16)} | M{dice.randrange(min(line + 1, 64))}) & !I0\n"
                   for line in range(lines))


def asou4_listing(commands: int, dice: random.Random) -> str:
    lines = []
    for index in range(commands):
        segment, place = divmod(index, 255)
        if place == 0:
            lines.append(f"segment {segment + 1}")
        if index == commands - 1:
            lines.append("jump 1,0")
        elif place == 254:
            lines.append(f"jumpseg 1,{segment + 2}")
        else:
            lines.append(f"set {dice.randrange(16)},{dice.randint(1, 99)}")
    return "\n".join(lines) + "\n"


def asou4_show(count: int, dice: random.Random) -> str:
    blocks, ends = [], [0] * 4
    for index in range(count):
        lane, length = index % 4, 10 * dice.randint(20, 120)
        blocks.append({"kind": "level", "output": lane + 1, "start_ms": ends[lane], "length_ms": length,
                       "level": dice.randint(2, 59)})
        ends[lane] += length
    return show(blocks)


def show(blocks: list[dict[str, object]]) -> str:
    scenes = [{"name": "Bench", "blocks": blocks}]
    return json.dumps({"format": "ferrule-asou4-show", "version": 1, "scenes": scenes}, indent=1)


def k3106(steps: int, dice: random.Random) -> str:
    body = "".join(f"step{step} incr 0x{dice.randrange(4096):03X}\n jz step{dice.randint(0, step)}\n"
                   for step in range(steps))
    return assembly(body + " movlr 0x000, 0\n jmp step\n", "step\n")


def assembly(body: str, label: str = "again\n") -> str:
    return f"#include k3106.inc\n start_task 1, {label} end_main_task\n{label}{body} end\n"


def mp714(settings: dict[str, object]) -> str:
    return json.dumps({"format": "ferrule-mp714", "version": 1, **settings}, indent=2)


MAKERS: dict[str, tuple[str, Callable[[int, random.Random], str]]] = {
    "kp32": ("kp32", kp32),
    "tk2": ("tk2", tk2),
    "ou4": ("asou4", asou4_listing),
    "ou4show": ("asou4", asou4_show),
    "asm": ("k3106", k3106),
}


def full(stand: Stand, extension: str, seed: int = 1) -> Path:
    """The largest program of this format that `check` passes."""
    device, make = MAKERS[extension]

    def write(size: int) -> Path:
        return Path(stand.write(f"full-{seed}.{extension}", make(size, random.Random(seed))))

    def is_refused(size: int) -> bool:
        return subprocess.run([FERRULECTL, device, "check", write(size)], capture_output=True).returncode != 0

    sizes = range(8, stand.size(4000, 9))
    path = write(sizes[bisect.bisect_left(sizes, True, lo=1, key=is_refused) - 1])
    usage = json.loads(stand.ctl(device, "check", path, "--json").stdout)
    assert stand.quick or usage["used"] > 0.98 * usage["capacity"], f"{path.name} is not full: {usage}"
    return path


def used(stand: Stand, device: str, path: Path) -> int:
    """The lines, commands or bytes that it takes."""
    return int(json.loads(stand.ctl(device, "check", path, "--json").stdout)["used"])
