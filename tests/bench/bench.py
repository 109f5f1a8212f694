#!/usr/bin/python3
"""Measures Ferrule beside its references. docs/performance.md has the method and the current figures."""

import argparse
import contextlib
import os
import sys
from typing import Callable

import drawing
import network
import offline
import starting
import uploads
import watching
import window
from figures import Figure, Figures
from stand import Stand

Row = Callable[[Stand], Figures]

PLAIN_ROWS: list[Row] = [uploads.upload, uploads.one_line, network.registers, network.get, offline.trace,
                         offline.interpreter]
DESKTOP_ROWS: list[Row] = [drawing.frame, drawing.recheck, starting.start, watching.idle, watching.stream]
ROWS = {row.__name__.replace("_", "-"): row for row in PLAIN_ROWS + DESKTOP_ROWS}


def measure(name: str, quick: bool) -> Figures:
    stand = Stand(quick)
    stand.setUp()
    try:
        yield from ROWS[name](stand)
    finally:
        stand.doCleanups()


def run_row(name: str, quick: bool) -> list[Figure]:
    figures = []
    print(f"{name}: {ROWS[name].__doc__} (load {os.getloadavg()[0]:.1f})", flush=True)
    for figure in measure(name, quick):
        print("  " + figure.describe(judged=not quick), flush=True)
        figures.append(figure)
    return figures


def parse_arguments() -> argparse.Namespace:
    rows = "rows:\n" + "".join(f"  {name:12} {row.__doc__}\n" for name, row in ROWS.items())
    parser = argparse.ArgumentParser("./dev bench", description=__doc__, epilog=rows,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help="all of them by default, which takes 21 minutes")
    parser.add_argument("--quick", action="store_true", help="only show that the rows run: small, unpaced, unjudged")
    arguments = parser.parse_args()
    for name in set(arguments.rows) - set(ROWS):
        parser.error(f"there is no row “{name}”; choose from {', '.join(ROWS)}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    names = arguments.rows or list(ROWS)
    needs_desktop = any(ROWS[name] in DESKTOP_ROWS for name in names)
    with window.desktop() if needs_desktop else contextlib.nullcontext():
        if needs_desktop:
            print(f"Xvfb, with GTK's {os.environ['GSK_RENDERER']} renderer")
        figures = [figure for name in names for figure in run_row(name, arguments.quick)]
    if arguments.quick:
        return 0
    verdicts = [figure.meets(target) for figure in figures for target in figure.targets]
    print(f"{sum(verdicts)} of {len(verdicts)} targets met")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
