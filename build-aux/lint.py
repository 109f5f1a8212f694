"""Runs every linter on the tree, or on the files named. Usage: lint.py BUILD_FOLDER [FILE...]"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import layers

ROOT = Path(__file__).resolve().parent.parent
BOARD_FLAGS = ["--target=thumbv7m-none-eabi", "-std=c11", "-ffreestanding", "-Ifirmware", '-DFW_BOARD="lint"',
               '-DFW_CORE_HEADER="kp32/kp32.h"', "-DFW_CORE=kp32_core", "-DFW_CORE_STATE=Kp32"]


def project_files() -> list[Path]:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(listing, cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()
    return [Path(name) for name in names if (ROOT / name).is_file()]


def is_shell(path: Path) -> bool:
    return path.suffix == ".sh" or (not path.suffix and (ROOT / path).read_bytes().startswith(b"#!/usr/bin/env bash"))


def host_flags(build: Path, command: str) -> list[str]:
    words = shlex.split(command)
    includes = [f"-I{build / word[2:]}" for word in words if word.startswith("-I")]
    return includes + [word for word in words if word.startswith(("-D", "-std"))]


def tidy_commands(build: Path, sources: list[Path]) -> list[list[str]]:
    database = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    built = {(Path(entry["directory"]) / entry["file"]).resolve(): entry["command"] for entry in database}
    commands = []
    for source in sorted(sources, key=lambda path: "ui" not in path.parts):
        # This build leaves out a microcontroller's own files, the fuzzer's, and perhaps the image maker.
        if ROOT / source in built:
            flags = ["-p", str(build)]
        elif source.parts[0] == "firmware":
            flags = ["--", *BOARD_FLAGS]
        else:
            flags = ["--", *host_flags(build, built[ROOT / "tests/support/checks.c"])]
        commands.append(["clang-tidy", "--quiet", str(source), *flags])
    return commands


def commands_for(build: Path, files: list[Path]) -> list[list[str]]:
    python = [path for path in files if path.suffix == ".py"]
    typed = [path for path in python if path.parts[0] != "tests"]
    tools = [
        (["clang-format", "--dry-run", "--Werror"], [path for path in files if path.suffix in (".c", ".h")]),
        (["shellcheck", "--external-sources"], [path for path in files if is_shell(path)]),
        ([sys.executable, "-m", "flake8", "--max-line-length=120"], python),
        ([sys.executable, "-m", "mypy", "--strict", f"--cache-dir={build}/mypy"], typed),
    ]
    commands = [[*tool, *map(str, paths)] for tool, paths in tools if paths]
    return commands + tidy_commands(build, [path for path in files if path.suffix == ".c"])


def complaint(command: list[str]) -> str:
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return result.stdout or f"{command[0]} failed" if result.returncode else ""


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    files = [Path(name).resolve().relative_to(ROOT) for name in sys.argv[2:]] or project_files()
    found = layers.problems(ROOT, [path for path in files if path.suffix in (".c", ".h")])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found += filter(None, pool.map(complaint, commands_for(build, files)))
    print("\n".join(found) or f"Lint found nothing in {len(files)} files")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
