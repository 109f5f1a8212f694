"""A unit under QEMU, and images made with no help from Ferrule."""

import os
import socket
import struct
import subprocess
import sys
import zlib

from harness import BUILD, SOURCE, wait_for

HEADER = 256


def bundled(device):
    return (BUILD / f"firmware/{device}.fwimg").read_bytes()


def version_of(image):
    return image[44:60].rstrip(b"\0").decode()


def make_image(device, version, board="mps2-an385", code=None):
    code = code or bundled(device)[HEADER:]
    names = struct.pack(">I8s16s16s", HEADER + len(code), device.encode(), board.encode(), version.encode())
    checked = names.ljust(HEADER - 16, b"\0") + code
    return b"FerruleF" + struct.pack(">II", 1, zlib.crc32(checked)) + checked


def address_of(device, symbol):
    listing = subprocess.check_output(["arm-none-eabi-nm", BUILD / f"firmware/{device}.elf"], text=True)
    return next(int(line.split()[0], 16) for line in listing.splitlines() if line.endswith(" " + symbol))


class Board:
    """Its flash is in the test's folder, so a second one for the same device is the first switched on again."""

    def __init__(self, case, device):
        self.case, self.device = case, device
        self.socket = str(case.folder / f"{device}.gdb")
        self.process = case.spawn(sys.executable, SOURCE / "build-aux/run-firmware.py", BUILD, device,
                                  "--state", f"{device}.flash", "--gdb", self.socket, stderr=subprocess.PIPE)
        self.port = self.process.stdout.readline().strip()
        pins = next(line for line in self.process.stderr if line.startswith("Pins:")).split()[1]
        self.pins = os.open(pins, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        case.addCleanup(os.close, self.pins)
        self.heard = b""
        # The bootloader says it as it starts, and the firmware once more.
        self.wait_for_pins(b"off\noff\n")

    def ctl(self, *arguments, **expected):
        return self.case.ctl(self.device, *arguments, "--port", self.port, **expected)

    def cut_power(self):
        self.process.kill()
        self.process.wait()

    def wait_for_pins(self, text):
        """Forgets all up to the end of it."""
        def has_come():
            try:
                self.heard += os.read(self.pins, 65536)
            except BlockingIOError:
                pass
            return text in self.heard
        wait_for(has_come, f"{text!r} on the pins")
        self.heard = self.heard.partition(text)[2]

    def set_input(self, pin, value):
        os.write(self.pins, f"{pin}={value}\n".encode())

    def debug(self, command):
        """One command of GDB's remote protocol. The processor stands still meanwhile."""
        with socket.socket(socket.AF_UNIX) as stub:
            stub.settimeout(30)
            stub.connect(self.socket)

            def packet():
                text = b""
                while text[-3:-2] != b"#":
                    text += stub.recv(1) or self.case.fail("QEMU has gone")
                stub.send(b"+")
                return text[text.index(b"$") + 1:-3].decode()

            def ask(text):
                stub.send(f"${text}#{sum(text.encode()) % 256:02x}".encode())
                return packet()

            packet()
            answer = ask(command)
            ask("D")
            return answer

    def peek(self, address, length):
        return b"".join(bytes.fromhex(self.debug(f"m{at:x},{min(1024, address + length - at):x}"))
                        for at in range(address, address + length, 1024))

    def poke(self, address, contents):
        self.case.assertEqual(self.debug(f"M{address:x},{len(contents):x}:{contents.hex()}"), "OK")
