"""Starts a device's firmware under QEMU, prints the port to connect to, and runs until interrupted."""

import argparse
import os
import sys
import tty
from pathlib import Path

PSRAM = 16 << 20


def serial_port(number: int) -> tuple[str, list[str]]:
    """QEMU takes a second to notice a client on a pseudo-terminal of its own, so it is handed one.
    It inherits the client's end as well, which keeps the line up between clients."""
    ends = os.openpty()
    tty.setraw(ends[1])
    os.set_blocking(ends[0], False)
    for end in ends:
        os.set_inheritable(end, True)
    return os.ttyname(ends[1]), ["-add-fd", f"fd={ends[0]},set={number}",
                                 "-chardev", f"serial,id=uart{number},path=/dev/fdset/{number}",
                                 "-serial", f"chardev:uart{number}"]


def flash_in(state: Path) -> list[str]:
    path = str(state.resolve()).replace(",", ",,")
    if state.exists() and state.stat().st_size != PSRAM:
        sys.exit(f"{state} is not a state file of run-firmware")
    return ["-object", f"memory-backend-file,id=flash,size={PSRAM},share=on,mem-path={path}",
            "-machine", "memory-backend=flash"]


def main() -> None:
    build = Path(sys.argv[1])
    parser = argparse.ArgumentParser(prog="./dev run-firmware", description=__doc__)
    parser.add_argument("device", choices=sorted(path.stem for path in build.glob("firmware/*.elf")))
    parser.add_argument("--state", type=Path, metavar="FILE", help="keep the flash in this file")
    parser.add_argument("--gdb", metavar="SOCKET", help="let a debugger attach at this Unix socket")
    if not list(build.glob("firmware/*.elf")):
        sys.exit("The firmware is not built. Run: meson configure build -Dfirmware=enabled")
    options = parser.parse_args(sys.argv[2:])

    command = ["qemu-system-arm", "-machine", "mps2-an385", "-display", "none", "-monitor", "none",
               "-nic", "user,restrict=on", "-kernel", str(build / "firmware" / f"{options.device}.elf")]
    ports, wiring = zip(*map(serial_port, range(3)))
    command += [argument for arguments in wiring for argument in arguments]
    command += flash_in(options.state) if options.state else []
    command += ["-gdb", f"unix:{options.gdb},server=on,wait=off"] if options.gdb else []
    print(ports[0], flush=True)
    print(f"Second serial port: {ports[1]}", f"Pins: {ports[2]}", "Ctrl+C switches the unit off.",
          sep="\n", file=sys.stderr, flush=True)
    os.execvp(command[0], command)


if __name__ == "__main__":
    main()
