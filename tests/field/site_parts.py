"""What the field tests share: the five devices as a table, and cables and units played by a thread."""

import math
import os
import pty
import select
import threading
import tty
from typing import NamedTuple

from harness import PROGRAMS, SOURCE

NOISE = b"\x00\xff+++ATZ\r\nOK\r\n\xf8#"
SAMPLES = SOURCE / "tests/field/samples"
# Runs a command that can write no byte to any file.
FULL_DISK = ("sh", "-c", 'trap "" XFSZ; ulimit -f 0; exec "$@"', "-")


class Device(NamedTuple):
    id: str
    name: str
    signal: str
    example: str
    other_example: str
    download: str | None

    def program(self, other=False):
        return PROGRAMS / self.id / (self.other_example if other else self.example)


DEVICES = [
    Device("kp32", "KP32/8", "out1", "fountain.kp32", "wiring-test.kp32", "held.kp32"),
    Device("mp714", "MP714", "relay1", "pump-station.mp714", "test-bench.mp714", "held.mp714"),
    Device("tk2", "TK-2", "Q0", "star-delta.tk2", "running-light.tk2", None),
    Device("asou4", "AS-OU4", "out1", "sunrise.ou4show", "shop-sign.ou4show", "held.ou4"),
    Device("k3106", "K-3106", "r0", "blinker.asm", "remote-poller.asm", "held.asm"),
]


class Cable:
    """A pseudo-terminal, `port`. What is sent into it goes to `unit` if there is one, and `answer` may add
    bytes of its own. `bring` gives the pieces that arrive in place of the unit's bytes. Once `requests_left` have
    passed, no more do."""

    def __init__(self, case, unit=None, answer=lambda sent: b"", bring=lambda reply: [reply]):
        self.master, self.slave = pty.openpty()
        tty.setraw(self.slave)
        self.port = os.ttyname(self.slave)
        self.unit = os.open(unit, os.O_RDWR | os.O_NOCTTY) if unit else None
        self.answer, self.bring = answer, bring
        self.sent = b""
        self.requests_left = math.inf
        self.plugged = True
        self.thread = threading.Thread(target=self.carry)
        self.thread.start()
        case.addCleanup(self.unplug)

    def carry(self):
        while self.plugged:
            ready = select.select([end for end in (self.master, self.unit) if end], [], [], 0.02)[0]
            if self.master in ready:
                sent = os.read(self.master, 4096)
                self.sent += sent
                self.requests_left -= 1
                os.write(self.master, self.answer(sent))
                if self.unit and self.requests_left >= 0:
                    os.write(self.unit, sent)
            if self.unit in ready:
                for piece in self.bring(os.read(self.unit, 4096)):
                    os.write(self.master, piece)

    def unplug(self):
        if self.plugged:
            self.plugged = False
            self.thread.join()
            for end in filter(None, (self.master, self.slave, self.unit)):
                os.close(end)


def assert_holds_its_example(case, device, port):
    if device.download:
        case.ctl(device.id, "download", device.download, "--port", port)
        case.assertEqual(case.ctl(device.id, "compare", device.download, device.program()).stdout, "")
    else:
        case.assertIn(device.program().stem, case.ctl(device.id, "info", "--port", port).stdout)
