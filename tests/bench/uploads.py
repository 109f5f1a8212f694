"""The rows that upload."""

import re
from pathlib import Path

import programs
import wire
from figures import Figure, Figures, Target, ratio_at_most
from harness import FERRULECTL, stop_process, wait_for
from stand import NAMES, Stand


def unit_holding(stand: Stand, device: str, program: Path, *options: object) -> str:
    """Not by `--state`, which would put a write to the disk before each reply that follows a change."""
    port = str(stand.simulate(device, *options))
    stand.ctl(device, "upload", program, "--yes", "--port", port)
    return port


def overhear_upload(stand: Stand, device: str, old: Path, new: object) -> tuple[bytes, bytes]:
    """The bytes sent and received, as socat sees them."""
    sent, received, tap = (stand.folder / f"{device}.{part}" for part in ("sent", "received", "tap"))
    port = unit_holding(stand, device, old)
    socat = stand.spawn("socat", "-r", sent, "-R", received, f"PTY,rawer,link={tap}", f"{port},rawer")
    wait_for(tap.exists, "socat's terminal")
    stand.ctl(device, "upload", new, "--yes", "--port", tap)
    stop_process(socat)
    stop_process(stand.simulator)
    return sent.read_bytes(), received.read_bytes()


def time_upload(stand: Stand, device: str, old: Path, new: Path, need: wire.Need) -> Figures:
    """Replaces one full program with another, so that the backup is a full one too."""
    port = unit_holding(stand, device, old, *stand.size(["--paced"], []))
    took = stand.time_process(FERRULECTL, device, "upload", new, "--yes", "--port", port)
    stop_process(stand.simulator)
    yield Figure(NAMES[device], took, "s", (ratio_at_most(1.05),), need.seconds, "the wire")
    if not stand.quick:
        traffic = sum(map(len, overhear_upload(stand, device, old, new)))
        yield Figure(NAMES[device], traffic, "bytes", (), need.byte_count, "needed")


def mp714_profile(stand: Stand, name: str, text: str, signals: dict[str, object]) -> Path:
    return Path(stand.write(name, programs.mp714({"user_data": text, "descriptor": text, "signals": signals})))


def upload_mp714(stand: Stand) -> Figures:
    """Every line turns from an input into a high output, every relay goes on, and both strings change."""
    lines, relays, text = range(1, 19), range(1, 5), "n" * 32
    old = mp714_profile(stand, "old.mp714", "o" * 32, {f"io{line}": {"direction": "input"} for line in lines})
    new = mp714_profile(stand, "new.mp714", text, {
        **{f"io{line}": {"direction": "output", "level": 1} for line in lines},
        **{f"relay{relay}": {"on": True} for relay in relays}})
    commands = [*(f"$KE,IO,SET,{line},0,S" for line in lines), *(f"$KE,WR,{line},1" for line in lines),
                *(f"$KE,REL,{relay},1" for relay in relays), f"$KE,UD,SET,{text}", f"$KE,USB,SET,{text}"]
    return time_upload(stand, "mp714", old, new, wire.mp714(commands, text, text))


def upload(stand: Stand) -> Figures:
    """A full upload with backup and read-back, on a paced line"""
    def pair(extension: str) -> tuple[Path, Path]:
        return programs.full(stand, extension, seed=2), programs.full(stand, extension)

    old, new = pair("kp32")
    changed = sum(a != b for a, b in zip(old.read_text().splitlines(), new.read_text().splitlines()))
    yield from time_upload(stand, "kp32", old, new, wire.kp32(changed))
    yield from upload_mp714(stand)
    old, new = pair("tk2")
    yield from time_upload(stand, "tk2", old, new, wire.tk2(programs.used(stand, "tk2", new), new.name))
    for device, extension, reckon in ("asou4", "ou4", wire.asou4), ("k3106", "asm", wire.k3106):
        old, new = pair(extension)
        need = reckon(programs.used(stand, device, old), programs.used(stand, device, new))
        yield from time_upload(stand, device, old, new, need)


def one_line(stand: Stand) -> Figures:
    """Uploading a one-line change to a KP32/8"""
    old = programs.full(stand, "kp32")
    lines = old.read_text().splitlines(keepends=True)
    lines[len(lines) // 2] = "S 00 12 34 56 78 0099\n"
    sent, _ = overhear_upload(stand, "kp32", old, stand.write("changed.kp32", "".join(lines)))
    written = re.findall(rb"CW *(?:[01]\d\d|I|D)", sent, re.IGNORECASE)
    yield Figure("program lines seen on the wire", len(written), "written", (Target("exactly", 1),))
