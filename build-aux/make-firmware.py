#!/usr/bin/env python3
"""Cross-builds the firmware, and packs DEVICE.elf, DEVICE.fwimg and sizes.txt. Meson runs this."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOLS = "arm-none-eabi-"
# Meant for the computer's compiler, but Meson would hand them to the board's.
HOST_SETTINGS = {"CC", "CFLAGS", "CPPFLAGS", "LDFLAGS"}


def run(*command: str | Path) -> str:
    environment = {name: value for name, value in os.environ.items() if name not in HOST_SETTINGS}
    result = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True)
    if result.returncode:
        sys.exit(result.stdout or f"{command[0]} failed")
    return result.stdout


def cross_build(options: argparse.Namespace) -> Path:
    """The linker scripts refuse a program that is past the limits."""
    folder: Path = options.output / "cross" / options.board
    if not (folder / "build.ninja").exists():
        run("meson", "setup", folder, ROOT, "--cross-file", ROOT / "firmware/boards" / options.board / "cross.ini",
            "--buildtype=minsize", f"-Dboard={options.board}", f"-Dwerror={options.werror}")
    run("ninja", "-C", folder)
    return folder / "firmware/boards"


def symbol(program: Path, name: str) -> int:
    rows = (line.split() for line in run(TOOLS + "nm", program).splitlines())
    return next(int(row[0], 16) for row in rows if row[-1] == name)


def flat_code(program: Path) -> Path:
    code = program.with_suffix(".code")
    run(TOOLS + "objcopy", "-O", "binary", "-j", ".text", "-j", ".data", program, code)
    return code


def pack(options: argparse.Namespace, programs: Path, device: str, bootloader: Path) -> str:
    """Returns the device's row of sizes."""
    program, headers = programs / f"{device}.out", programs / f"{device}.headers"
    image, elf = options.output / f"{device}.fwimg", options.output / f"{device}.elf"
    run(options.make_image.resolve(), device, options.board, options.version,
        str(symbol(program, "port_core_flash_size")), flat_code(program), image, headers)
    run(TOOLS + "objcopy", f"--update-section=.bootloader={bootloader}", f"--update-section=.headers={headers}",
        program, elf)
    text, data, bss = map(int, run(TOOLS + "size", elf).splitlines()[1].split()[:3])
    return f"{device:8}{image.stat().st_size:8}{text + data:16}{data + bss:14}\n"


def write_depfile(output: Path) -> None:
    sources = [path for path in (ROOT / "firmware").rglob("*") if path.is_file() and "programs" not in path.parts[-3:]]
    names = " ".join(str(path).replace(" ", "\\ ") for path in sources)
    (output / "images.d").write_text(f"{output}/sizes.txt: {names}\n", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "--board", "--version", "--werror":
        parser.add_argument(name, required=True)
    for name in "--make-image", "--output":
        parser.add_argument(name, required=True, type=Path)
    parser.add_argument("devices", nargs="+")
    options = parser.parse_args()

    programs = cross_build(options)
    bootloader = flat_code(programs / "bootloader.out")
    bootloader_size = bootloader.stat().st_size
    with bootloader.open("ab") as code:
        code.write(b"\xFF" * (symbol(programs / "bootloader.out", "port_boot_flash") - bootloader_size))
    rows = [pack(options, programs, device, bootloader) for device in options.devices]
    (options.output / "sizes.txt").write_text(
        f"Firmware for {options.board}, in bytes. Flash includes the bootloader ({bootloader_size}), RAM the stack.\n"
        f"device     image  flash of 65536  RAM of 32768\n{''.join(rows)}", encoding="utf-8")
    write_depfile(options.output)


if __name__ == "__main__":
    main()
