"""The rows that upload."""

import re
from pathlib import Path

import programs
import wire
from figures import Figure, Figures, Target, ratio_at_most
from harness import FERRULECTL, stop_process, wait_for
from stand import Stand


def time_upload(stand: Stand, name: str, old: Path, new: Path, needed: float) -> Figure:
    """Replaces one full program with another, so that the backup is a full one too."""
    device, state = name.lower().replace("-", "").partition("/")[0], stand.folder / f"{old.suffix[1:]}.state"
    stand.ctl(device, "upload", old, "--yes", "--port", stand.simulate(device, "--state", state))
    stop_process(stand.simulator)
    port = stand.simulate(device, "--state", state, *stand.size(["--paced"], []))
    took = stand.time_process(FERRULECTL, device, "upload", new, "--yes", "--port", port)
    stop_process(stand.simulator)
    return Figure(name, took, "s", (ratio_at_most(1.05),), needed, "the wire")


def mp714_profile(stand: Stand, name: str, text: str, signals: dict[str, object]) -> Path:
    return Path(stand.write(name, programs.mp714({"user_data": text, "descriptor": text, "signals": signals})))


def upload_mp714(stand: Stand) -> Figure:
    """Every line turns from an input into a high output, every relay goes on, and both strings change."""
    lines, relays, text = range(1, 19), range(1, 5), "n" * 32
    old = mp714_profile(stand, "old.mp714", "o" * 32, {f"io{line}": {"direction": "input"} for line in lines})
    new = mp714_profile(stand, "new.mp714", text, {
        **{f"io{line}": {"direction": "output", "level": 1} for line in lines},
        **{f"relay{relay}": {"on": True} for relay in relays}})
    commands = [*(f"$KE,IO,SET,{line},0,S" for line in lines), *(f"$KE,WR,{line},1" for line in lines),
                *(f"$KE,REL,{relay},1" for relay in relays), f"$KE,UD,SET,{text}", f"$KE,USB,SET,{text}"]
    return time_upload(stand, "MP714", old, new, wire.mp714(commands, text, text))


def upload(stand: Stand) -> Figures:
    """A full upload with backup and read-back, on a paced line"""
    def pair(extension: str) -> tuple[Path, Path]:
        return programs.full(stand, extension, seed=2), programs.full(stand, extension)

    old, new = pair("kp32")
    changed = sum(a != b for a, b in zip(old.read_text().splitlines(), new.read_text().splitlines()))
    yield time_upload(stand, "KP32/8", old, new, wire.kp32(changed))
    yield upload_mp714(stand)
    old, new = pair("tk2")
    yield time_upload(stand, "TK-2", old, new, wire.tk2(programs.used(stand, "tk2", new), new.name))
    old, new = pair("ou4")
    yield time_upload(stand, "AS-OU4", old, new, wire.asou4(*(programs.used(stand, "asou4", p) for p in (old, new))))
    old, new = pair("asm")
    yield time_upload(stand, "K-3106", old, new, wire.k3106(*(programs.used(stand, "k3106", p) for p in (old, new))))


def one_line(stand: Stand) -> Figures:
    """Uploading a one-line change to a KP32/8"""
    old, sent, tapped = programs.full(stand, "kp32"), stand.folder / "sent", stand.folder / "tapped"
    lines = old.read_text().splitlines(keepends=True)
    lines[len(lines) // 2] = "S 00 12 34 56 78 0099\n"
    address = stand.simulate("kp32", "--listen", 0)
    stand.ctl("kp32", "upload", old, "--yes", "--port", address)

    stand.spawn("socat", "-r", sent, f"PTY,rawer,link={tapped}", address.replace("//", "") + ",nodelay")
    wait_for(tapped.exists, "socat's terminal")
    stand.ctl("kp32", "upload", stand.write("changed.kp32", "".join(lines)), "--yes", "--port", tapped)
    written = re.findall(rb"CW *(?:[01]\d\d|I|D)", sent.read_bytes(), re.IGNORECASE)
    yield Figure("seen on the line", len(written), "written", (Target("exactly", 1),))
