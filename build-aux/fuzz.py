#!/usr/bin/env python3
"""Runs libFuzzer, with AddressSanitizer and UBSan, on the targets in tests/fuzz."""

import argparse
import fnmatch
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
BUILD = SOURCE / "build-fuzz"
FUZZER = BUILD / "tests/fuzz/fuzzer"
CORPUS, FOUND, LOGS, SCRATCH = (BUILD / name for name in ("corpus", "found", "logs", "scratch"))
OPTIONS = [
    "-Db_sanitize=address,undefined",
    "-Db_lundef=false",
    "-Dc_args=-fsanitize=fuzzer-no-link -fno-sanitize-recover=all -gline-tables-only",
    "-Doptimization=1",
    "-Dwindow=false",
    "-Dfirmware=disabled",
]
ENVIRONMENT = {
    **os.environ,
    # The default quarantine keeps the kernel busy with fresh pages, and one input frees far less than this.
    "ASAN_OPTIONS": "quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1",
    "FERRULE_SOURCE": str(SOURCE),
    "G_SLICE": "always-malloc",
    "LC_ALL": "C.UTF-8",
    "TMPDIR": str(SCRATCH),
    "UBSAN_OPTIONS": "print_stacktrace=1",
}


def prepare() -> list[str]:
    """Builds the fuzzer, has it write its seeds, and returns the targets' names."""
    if not (BUILD / "build.ninja").exists():
        subprocess.run(["meson", "setup", BUILD, SOURCE, *OPTIONS], env={**os.environ, "CC": "clang"}, check=True)
    subprocess.run(["ninja", "-C", BUILD, FUZZER.relative_to(BUILD)], stdout=sys.stderr, check=True)
    for folder in CORPUS, FOUND, LOGS, SCRATCH:
        folder.mkdir(exist_ok=True)
    subprocess.run([FUZZER], cwd=CORPUS, env=ENVIRONMENT, stdout=subprocess.DEVNULL, check=True)
    return sorted(folder.name for folder in CORPUS.iterdir())


def fuzz(fuzzer: str, target: str, seconds: int, patience: int) -> bool:
    """Prints the target's row of figures, and returns whether it held."""
    log = LOGS / f"{target}.log"
    command = ["nice", "-n", "19", fuzzer, f"-timeout={patience}", "-print_final_stats=1", "-print_funcs=0",
               f"-artifact_prefix={FOUND}/{target}-", str(CORPUS / target)]
    environment = {**ENVIRONMENT, "FUZZ_TARGET": target, "FUZZ_CPU_SECONDS": str(seconds)}
    with log.open("w") as output:
        process = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
    text = log.read_text(errors="replace")
    executions = re.findall(r"number_of_executed_units: (\d+)", text) or ["0"]
    edges = re.findall(r" cov: (\d+)", text) or ["0"]
    print(f"{target:20} {usage.ru_utime + usage.ru_stime:11.1f} {executions[-1]:>11} {edges[-1]:>6}",
          f"FAILED: see {log}" if status else "", flush=True)
    return status == 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("words", nargs="*", metavar="[SECONDS] TARGET",
                        help="CPU seconds for each target (60), then names or patterns such as 'tk2-*' (all)")
    parser.add_argument("--jobs", type=int, default=2, help="targets at a time (2)")
    parser.add_argument("--patience", type=int, default=120, help="seconds after which one input has hung (120)")
    arguments = parser.parse_intermixed_args()
    patterns = arguments.words
    seconds = max(1, int(patterns.pop(0))) if patterns and patterns[0].isdecimal() else 60

    known = prepare()
    for pattern in patterns:
        if not fnmatch.filter(known, pattern):
            parser.error(f"no target is named {pattern}; there are: {', '.join(known)}")
    chosen = dict.fromkeys(name for pattern in patterns or ["*"] for name in fnmatch.filter(known, pattern))

    print(f"{'target':20} CPU seconds  executions  edges", flush=True)
    with tempfile.TemporaryDirectory(dir=BUILD) as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        # A copy, so that a finding can be mended and built while the other targets run.
        fuzzer = str(shutil.copy(FUZZER, folder))
        held = list(pool.map(lambda target: fuzz(fuzzer, target, seconds, arguments.patience), chosen))
    return 0 if all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
