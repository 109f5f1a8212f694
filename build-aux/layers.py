"""Checks that includes point only down the layers, and never sideways between devices."""

import re
from pathlib import Path

LAYERS = ["firmware", "base", "link", "sim", "service", "devices", "cli", "ui"]
FREESTANDING_HEADERS = {"limits.h", "stdalign.h", "stdarg.h", "stdbool.h", "stddef.h", "stdint.h"}
TOOLKIT = re.compile(r"(gtk|gdk|gsk|gtksourceview|pango)/|adwaita\.h|cairo")
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')


def layer_of(path: Path) -> str:
    return "firmware" if path.parts[0] == "firmware" else path.parts[1]


def device_of(path: Path, devices: set[str]) -> str | None:
    return next((part for part in path.parts[:-1] if part in devices), None)


def library_problem(path: Path, header: str) -> str | None:
    if layer_of(path) == "firmware" and header not in FREESTANDING_HEADERS:
        return "firmware is freestanding"
    if layer_of(path) != "ui" and TOOLKIT.match(header):
        return "only src/ui includes the toolkit"
    return None


def project_problem(root: Path, path: Path, header: str, devices: set[str]) -> str | None:
    if ".." in header or (root / path.parent / header).exists():
        return "name a header by its path below src/ or firmware/"
    target = next((Path(top, header) for top in ("src", "firmware") if (root / top / header).exists()), None)
    if target is None:
        return None
    if LAYERS.index(layer_of(target)) > LAYERS.index(layer_of(path)) or layer_of(target) == "cli" != layer_of(path):
        return f"{layer_of(path)} may not include {layer_of(target)}"
    if device_of(target, devices) not in (None, device_of(path, devices)):
        return "only a device's own folders include its headers"
    return None


def problems(root: Path, paths: list[Path]) -> list[str]:
    """`paths` are relative to `root`."""
    devices = {folder.name for folder in (root / "src/devices").iterdir() if folder.is_dir()}
    found = []
    for path in paths:
        if path.parts[0] not in ("src", "firmware"):
            continue
        for number, line in enumerate((root / path).read_text(encoding="utf-8").splitlines(), 1):
            match = INCLUDE.match(line)
            if not match:
                continue
            bracket, header = match.groups()
            problem = library_problem(path, header) if bracket == "<" else project_problem(root, path, header, devices)
            if problem:
                found.append(f"{path}:{number}: {header}: {problem}")
    return found
