"""The rows in which the window is connected to all five devices. The simulators are processes of their own."""

import time
from pathlib import Path

import sources
from figures import Figure, Figures, Target
from harness import stop_process, trace_rows
from stand import NAMES, Stand, percent_of_a_core, resident_mb
from window import xdotool


def launch(stand: Stand, units: dict[str, dict[str, str]]) -> None:
    """Starts the window with these settings for each device's unit."""
    saved = [{"id": device, "device": device, "name": NAMES[device], **settings} for device, settings in units.items()]
    path = stand.folder / ".config/glib-2.0/settings/keyfile"
    path.parent.mkdir(parents=True)
    path.write_text(f"[org/ferrule/Ferrule]\nmaximized=true\nseen-devices={list(NAMES)}\nunits={saved}\n")
    stand.launch()


def connect(stand: Stand, device: str) -> None:
    stand.select_unit(NAMES[device])
    stand.press("Connect", "push button")
    if device == "asou4":
        stand.press("Yes, Connect")
    stand.find("Disconnect")


def busy_percent(stand: Stand, seconds: float) -> float:
    """Lets the window come to rest first."""
    time.sleep(seconds / 2)
    return percent_of_a_core(stand.process.pid, seconds)


def idle(stand: Stand) -> Figures:
    """The window connected to five units in which nothing changes"""
    devices, seconds, target = stand.size(list(NAMES), ["mp714"]), stand.size(20, 0.1), (Target("under", 1),)
    launch(stand, {device: {"port": sources.simulate(stand, device)} for device in devices})
    for device in devices:
        connect(stand, device)
    yield Figure("idle in the editors", busy_percent(stand, seconds), "% of a core", target)

    for device in devices:
        stand.select_unit(NAMES[device])
        stand.show_view("Monitor")
        stand.find("Front Panel")
    for device in devices:
        stand.select_unit(NAMES[device])
        time.sleep(seconds * 1.2)  # with busy_percent's own wait, the page before has come to rest
        yield Figure(f"watching the {NAMES[device]} at its usual rate", busy_percent(stand, seconds), "% of a core")
    xdotool("getactivewindow", "windowminimize", "--sync")
    yield Figure("hidden, with every monitor open", busy_percent(stand, seconds), "% of a core", target)


def start_recording(stand: Stand, source: sources.Source) -> Path:
    path = Path(stand.folder / f"{source.device}-recording.csv")
    connect(stand, source.device)
    stand.find("Live*")
    stand.press("Record…")
    stand.choose_file(path)
    stand.find(f"Recording to {path.name}")
    return path


def losses(source: sources.Source, recording: Path) -> Figures:
    rows = trace_rows(recording.read_text())
    while rows[-1][1] == "gap":
        rows.pop()
    counted = [sources.count_samples(counter, rows) for counter in source.counters]
    sent, recorded = sum(each for each, _ in counted), sum(each for _, each in counted)
    assert recorded > 0, f"The {source.name} did not count"
    gaps = sum(name == "gap" for _, name, _ in rows)
    yield Figure(f"{source.name}, of {sent:,} counted samples ({len(rows):,} rows, {gaps} gaps)", sent - recorded,
                 "lost", (Target("exactly", 0),))


def stream(stand: Stand) -> Figures:
    """The window charting and recording five units at their top rates, for ten minutes"""
    seconds = stand.size(600, 1)
    units = [sources.tk2(stand)]
    if not stand.quick:
        units += [sources.kp32(stand), sources.asou4(stand), sources.k3106(stand), sources.mp714(stand, seconds + 180)]
    launch(stand, {unit.device: {"port": unit.port, "view": "Monitor", "monitor.rate": str(unit.top_rate),
                                 **({"monitor.signals": unit.signals} if unit.signals else {})} for unit in units})
    recordings = [start_recording(stand, unit) for unit in units]

    # Each page is in front once while the charts fill, and once when they are full.
    percents: dict[str, list[float]] = {unit.name: [] for unit in units}
    memory = []
    for _ in range(2):
        for unit in units:
            stand.select_unit(unit.name)
            percents[unit.name].append(percent_of_a_core(stand.process.pid, seconds / 2 / len(units)))
        memory.append(resident_mb(stand.process.pid))
    stop_process(stand.process)

    for name, turns in percents.items():
        yield Figure(f"with the {name} in front", sum(turns) / len(turns), "% of a core", (Target("under", 25),))
    yield Figure("memory at the end", memory[1], "MB", (Target("at most", 1.02, of_ratio=True),), memory[0], "half way")
    for unit, recording in zip(units, recordings):
        yield from losses(unit, recording)
