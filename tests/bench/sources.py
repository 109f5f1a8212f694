"""Simulated units that count, so that a recording shows by itself which of their samples it lacks."""

import itertools
from dataclasses import dataclass
from typing import Callable

import programs
from stand import Stand

Values = dict[str, int]


@dataclass(frozen=True)
class Counter:
    read: Callable[[Values], int]
    modulus: int
    step: float = 1


@dataclass(frozen=True)
class Source:
    name: str
    device: str
    port: str
    top_rate: int
    signals: str  # for the chart; empty for its usual ones
    counters: list[Counter]


def plain(name: str, modulus: int, step: float = 1) -> Counter:
    return Counter(lambda values: values[name], modulus, step)


def simulate(stand: Stand, device: str, *options: object) -> str:
    """A serial unit at its line's speed, and the K-3106 on its LAN."""
    return str(stand.simulate(device, *(["--listen", 0] if device == "k3106" else ["--paced"]), *options))


def running(stand: Stand, device: str, name: str, text: str) -> str:
    path, state = stand.write(name, text), stand.folder / f"{device}.state"
    stand.ctl(device, "upload", path, "--yes", "--port", stand.simulate(device, "--state", state))
    stand.simulator.terminate()
    stand.simulator.wait()
    port = simulate(stand, device, "--state", state)
    if device == "kp32":
        stand.ctl(device, "start", "--port", port)
    return port


def kp32(stand: Stand) -> Source:
    states = "".join(f"S 00 {f'{count:02X} ' * 4}0005\n" for count in range(128))
    port = running(stand, "kp32", "count.kp32", f"F 1 9999\n{states}N 1\nS 00 00 00 00 00 0000\n")
    count = Counter(lambda values: sum(values[f"out{bit + 1}"] << bit for bit in range(7)), 128)
    return Source("KP32/8", "kp32", port, 100, "", [count])


def asou4(stand: Stand) -> Source:
    blocks: list[dict[str, object]] = [
        {"kind": "level", "output": 1, "start_ms": 500 * level, "length_ms": 500, "level": level + 1}
        for level in range(60)]
    blocks.append({"kind": "wave", "output": 2, "outputs": 3, "start_ms": 0, "length_ms": 30000, "period_ms": 1500})
    port = running(stand, "asou4", "count.ou4show", programs.show(blocks))
    return Source("AS-OU4", "asou4", port, 100, "", [plain("out1", 60)])


def tk2(stand: Stand) -> Source:
    """M0 to M7 count the cycles, and 16 more markers turn in each."""
    count = [f"M{bit} = M{bit} ^ ({' & '.join(['1', *(f'M{lower}' for lower in range(bit))])})"
             for bit in reversed(range(8))]
    turning = [f"M{marker} = M0" for marker in range(8, 24)] + [f"Q{bit} = M{bit}" for bit in range(8)]
    port = running(stand, "tk2", "count.tk2", "\n".join(count + turning) + "\n")
    cycles = Counter(lambda values: sum(values[f"M{bit}"] << bit for bit in range(8)), 256)
    return Source("TK-2", "tk2", port, 100, "Q0..Q7 M0..M23", [cycles])


def mp714(stand: Stand, seconds: int) -> Source:
    """Each channel counts milliseconds, so its samples are 2.5 apart."""
    channels = [f"adc{number}" for number in range(1, 5)]
    rows = (f"{ms},{name},{(ms + 250 * index) % 1000}\n"
            for ms in range(1000 * seconds) for index, name in enumerate(channels))
    inputs = stand.write("count.csv", "time_ms,signal,value\n" + "".join(rows))
    port = simulate(stand, "mp714", "--inputs", inputs)
    return Source("MP714", "mp714", port, 400, "", [plain(name, 1000, 2.5) for name in channels])


def k3106(stand: Stand) -> Source:
    """r1 to r19 count hundredths of a second, and r0 every 16 of those."""
    body = "".join(f" incr 0x{register:03X}\n" for register in range(1, 20))
    body += " andrlr 0x020, 0x001, 0x0F\n jnz pause\n incr 0x000\npause SFTStrt 1, d'10'\n SFWtTmr 1\n jmp again\n"
    port = running(stand, "k3106", "count.asm", programs.assembly(body))
    return Source("K-3106", "k3106", port, 100, "r0..r19", [plain("r0", 65536)])


def count_samples(counter: Counter, rows: list[tuple[float, str, int]]) -> tuple[int, int]:
    """How many steps the unit counted during a recording, and how many of them are in it."""
    values: Values = {}
    counts = []
    for _, moment in itertools.groupby(rows, key=lambda row: row[0]):
        values.update((name, value) for _, name, value in moment)
        counts.append(counter.read(values))
    steps = [round((after - before) % counter.modulus / counter.step) for before, after in itertools.pairwise(counts)]
    return sum(steps), sum(step > 0 for step in steps)
