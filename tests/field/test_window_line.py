"""Bad ports and bad lines in the real window."""

import fcntl
import json
import os
import pty
import struct
import time

from harness import BUILD, stop_process, wait_for
from site_parts import DEVICES, NOISE, Cable, assert_holds_its_example
from site_window import SiteCase
from window import main

TCGETS2 = 0x802C542A
# Root could open a port whatever its mode.
AS_A_USER = ("setpriv", "--bounding-set=-dac_override") if os.geteuid() == 0 else ()


def in_pieces(reply, count=2, seconds=0.002):
    size = -(-len(reply) // count)
    for start in range(0, len(reply), size):
        time.sleep(seconds / count)
        yield reply[start:start + size]


def noisy_echo():
    noise = [NOISE]
    return lambda sent: (noise.pop() if noise else b"") + sent


def read_request(register, count=1):
    return struct.pack(">BBHH", 1, 3, register, count)


class Line(SiteCase):
    def test_each_device_refuses_a_stranger_and_uploads_through_junk_echo_and_split_replies(self):
        units = [self.simulate(device.id, "--state", device.id) for device in DEVICES]
        states = [self.folder / device.id for device in DEVICES]
        before = [wait_for(lambda state=state: state.exists() and state.read_bytes()) for state in states]
        strangers = list(zip(DEVICES, units[1:] + units[:1]))
        self.launch()
        for device, port in strangers:
            self.start_connecting(device, port)
        for device, port in strangers:
            self.select_unit(device.name)
            self.assertIn("Detect", self.find(f"No {device.name} answers on {port}*").name)
        self.assertEqual([state.read_bytes() for state in states], before)

        for device, unit in zip(DEVICES, units):
            cable = Cable(self, unit, answer=noisy_echo(), bring=in_pieces)
            self.start_connecting(device, cable.port)
            self.find("Disconnect")
            self.open_from_outside(device.program())
            self.write_to_unit()
            self.close_wizard()
            self.press("Disconnect")
            self.find("Connect", "push button")
            wait_for(lambda cable=cable: self.is_free(cable), "the port to be released")
            cable.unplug()
            assert_holds_its_example(self, device, unit)

    def is_free(self, cable):
        try:
            fcntl.flock(cable.slave, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def test_ports_that_cannot_be_had_and_a_bad_modbus_line(self):
        unit = self.simulate("k3106")
        self.ctl("k3106", "set", "r100=111", "r200=222", "--port", unit)
        self.cable = Cable(self, unit)
        self.launch(command=(*AS_A_USER, BUILD / "ferrule"))
        self.select_unit("K-3106")
        self.check_the_list_of_ports()
        self.check_forbidden_and_busy()
        self.check_speed_and_lock()
        self.show_view("Terminal")
        self.check_foreign_late_lost_and_slow_replies()
        self.check_an_echoed_write()

    def check_the_list_of_ports(self):
        ports = json.loads(self.ctl("ports", "--json").stdout)
        adapters = [port for port in ports if port.get("usb_id")]
        self.press("Port")
        self.find(adapters[0]["description"] if adapters else "*brltty or ModemManager*")
        self.fill("Path or network address", self.cable.port)
        self.press("Use This Address")
        self.wait_gone("Use This Address")

    def check_forbidden_and_busy(self):
        os.chmod(self.cable.port, 0)
        self.press("Connect", "push button")
        self.assertRegex(self.find("No permission*").name, r"the group (\w+)\. Run “sudo usermod -aG \1 \$USER”")
        os.chmod(self.cable.port, 0o600)

        keyboard, terminal = pty.openpty()
        for end in keyboard, terminal:
            self.addCleanup(os.close, end)
        tio = self.spawn(*AS_A_USER, "tio", "--no-autoconnect", self.cable.port, stdin=terminal, stdout=terminal)
        shown = b""
        while b"Connected" not in shown:
            shown += os.read(keyboard, 1024)
        self.press("Connect", "push button")
        self.find(f"*is busy: tio (process {tio.pid})*")
        self.assertEqual(self.cable.sent, b"")
        stop_process(tio)

    def check_speed_and_lock(self):
        self.press("Connection Settings")
        self.find("Speed in baud", ("text", "entry"), where=self.is_focused)
        self.fill("Speed in baud", "2000")
        self.press("Apply")
        self.wait_gone("*is busy*")
        self.press("Connect", "push button")
        self.find("Disconnect")
        self.assertEqual(struct.unpack_from("2I", fcntl.ioctl(self.cable.slave, TCGETS2, bytes(44)), 36), (2000, 2000))
        self.assertIn("is busy: ferrule (", self.ctl("k3106", "info", "--port", self.cable.port, status=3).stderr)

    def send(self, command, outcome, bring=lambda reply: [reply]):
        self.cable.bring, self.cable.sent = bring, b""
        self.fill("Command", command)
        self.press("Send")
        self.find(outcome, "label")

    def check_foreign_late_lost_and_slow_replies(self):
        unit_2_says_7 = bytes.fromhex("02 03 02 0007 bd86")
        self.send("read 200 1", "*222*", lambda reply: [unit_2_says_7 + reply])
        self.press("Polling")
        self.wait_text("Traffic", "02 03 02 00 07")

        held = []

        def one_late(reply):
            held.append(reply)
            return [] if len(held) == 1 else held if len(held) == 2 else [reply]
        self.send("read 100 1", "*111*", one_late)
        self.send("read 200 1", "*222*")

        self.send("read 100 1", "No reply to “read*",
                  lambda reply: [] if reply.startswith(b"\1\3\2\0\x6f") else [reply])
        self.assertEqual(self.cable.sent.count(read_request(100)), 4)

        # It takes longer than the timeout, but no longer than its bytes need at 2000 baud.
        self.send("read 100 125", "03 FA 00 6F*", lambda reply: in_pieces(reply, 10, len(reply) / 350))
        self.assertEqual(self.cable.sent.count(read_request(100, 125)), 1)

    def check_an_echoed_write(self):
        """Function 06 is answered with its own request, so only the setting tells an echo from the unit."""
        self.cable.answer = lambda sent: sent
        self.press("Disconnect")
        self.press("Connection Settings")
        self.press("The adapter echoes what is sent", "check box")
        self.press("Apply")
        self.press("Connect", "push button")
        self.find("Disconnect")
        self.send("write 5 7", "*only its echo came back*", lambda reply: [] if reply[:2] == b"\1\6" else [reply])
        self.wait_text("Traffic", "01 06 00 05 00 07")


if __name__ == "__main__":
    main()
