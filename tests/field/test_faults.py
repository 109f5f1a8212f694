"""Each fault of the field against each device, on the command line."""

import json
import os
import pty
import shutil
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from harness import FERRULECTL, Case, main, stop_process, trace_rows, wait_for
from site_parts import DEVICES, FULL_DISK, NOISE, Cable, assert_holds_its_example


def read_until(descriptor, text):
    shown = b""
    while text not in shown:
        more = os.read(descriptor, 4096)
        assert more, shown
        shown += more


class Faults(Case):
    def for_each(self, check, devices=DEVICES):
        for device in devices:
            with self.subTest(device.id):
                check(device)

    def upload(self, device, port, path=None, status=0):
        return self.ctl(device.id, "upload", path or device.program(), "--yes", "--port", port, status=status)

    def backups(self, device):
        return [backup["path"] for backup in json.loads(self.ctl(device.id, "backups", "--json").stdout)]

    def terminal(self):
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        return ends

    def test_the_wrong_device_gets_nothing_written(self):
        def offer_all_others(actual, port):
            state = self.folder / actual.id
            before = wait_for(lambda: state.exists() and state.read_bytes())
            for device in (device for device in DEVICES if device != actual):
                result = self.ctl(device.id, "upload", device.program(), "--yes", "--timeout", 0.05, "--port", port,
                                  status=3)
                self.assertIn(f"No {device.name} answers on {port}", result.stderr)
            self.ctl(actual.id, "info", "--port", port)
            self.assertEqual(state.read_bytes(), before)

        ports = [self.simulate(device.id, "--state", device.id) for device in DEVICES]
        with ThreadPoolExecutor(len(DEVICES)) as pool:
            list(pool.map(offer_all_others, DEVICES, ports))
        self.assertFalse((self.data / "backups").exists())

    def test_junk_before_the_first_reply(self):
        def check(device):
            noise = [NOISE]
            cable = Cable(self, self.simulate(device.id), answer=lambda sent: noise.pop() if noise else b"")
            os.write(cable.unit, b"~\x00x\xf0~AT")
            self.upload(device, cable.port)
            assert_holds_its_example(self, device, cable.port)
        self.for_each(check)

    def test_an_adapter_that_echoes(self):
        def check(device):
            cable = Cable(self, self.simulate(device.id), answer=lambda sent: sent)
            self.upload(device, cable.port)
            assert_holds_its_example(self, device, cable.port)
        self.for_each(check)

    def test_unplugging_ends_a_monitor_at_once(self):
        def check(device):
            cable = Cable(self, self.simulate(device.id))
            monitor = self.spawn(FERRULECTL, device.id, "monitor", device.signal, "--port", cable.port,
                                 stderr=subprocess.PIPE)
            shown = monitor.stdout.readline() + monitor.stdout.readline()
            self.assertIn("is busy: ferrulectl", self.ctl(device.id, "info", "--port", cable.port, status=3).stderr)
            cable.unplug()
            began = time.monotonic()
            read_until(monitor.stderr.fileno(), b"unplugged")
            self.assertLess(time.monotonic() - began, 1)
            self.assertEqual(monitor.wait(30), 3)
            self.assertEqual(trace_rows(shown + monitor.stdout.read())[-1][1], "gap")
        self.for_each(check)

    def test_tio_holds_the_port(self):
        cable = Cable(self)
        keyboard, terminal = self.terminal()
        tio = self.spawn("tio", "--no-autoconnect", cable.port, stdin=terminal, stdout=terminal)
        read_until(keyboard, b"Connected")
        for command in [("detect",)] + [(device.id, "upload", device.program(), "--yes") for device in DEVICES]:
            result = self.ctl(*command, "--port", cable.port, status=3)
            self.assertIn(f"is busy: tio (process {tio.pid})", result.stderr)
        self.assertEqual(cable.sent, b"")

    def test_through_ser2net(self):
        def check(device):
            with socket.socket() as spare:
                spare.bind(("127.0.0.1", 0))
                number = spare.getsockname()[1]
            settings = self.write(
                f"{device.id}.yaml",
                f"connection: &unit\n  accepter: tcp,127.0.0.1,{number}\n"
                f"  connector: serialdev(nouucplock),{self.simulate(device.id)},19200n81,local\n"
                "  options:\n    chardelay: false\n    kickolduser: true\n")
            self.spawn(shutil.which("ser2net") or "/usr/sbin/ser2net", "-n", "-c", settings, "-P", f"{device.id}.pid",
                       stderr=subprocess.DEVNULL)
            port = f"tcp://127.0.0.1:{number}"
            named = wait_for(lambda: subprocess.run([FERRULECTL, "detect", "--port", port], stdin=subprocess.DEVNULL,
                                                    capture_output=True, text=True, env=self.env).stdout, "ser2net")
            self.assertEqual(named.split()[0], device.id)
            self.upload(device, port)
        # For a K-3106, tcp:// is Modbus TCP.
        self.for_each(check, [device for device in DEVICES if device.id != "k3106"])

    def interrupt_an_upload(self, device, interrupt):
        """Stops the second of two uploads a few requests after its review, and restores the first."""
        unit = self.simulate(device.id)
        cable = Cable(self, unit)
        self.upload(device, cable.port)
        keyboard, terminal = self.terminal()
        upload = self.spawn(FERRULECTL, device.id, "upload", device.program(other=True), "--port", cable.port,
                            stdin=terminal, stderr=subprocess.PIPE)
        if device.id == "asou4":
            os.write(keyboard, b"y\n")
        read_until(upload.stderr.fileno(), b"Write this to the unit?")
        backup = self.backups(device)[0]

        cable.requests_left = 4
        os.write(keyboard, b"y\n")
        wait_for(lambda: cable.requests_left < 0, "the upload to begin")
        interrupt(upload, cable)
        cable.unplug()
        self.upload(device, unit, backup)
        assert_holds_its_example(self, device, unit)

    def test_killed_during_an_upload(self):
        def kill(upload, cable):
            upload.kill()
            upload.wait()
        self.for_each(lambda device: self.interrupt_an_upload(device, kill))

    def test_cable_pulled_during_an_upload(self):
        def pull(upload, cable):
            cable.unplug()
            self.assertEqual((upload.wait(30), upload.stdout.read()), (3, ""))
            self.assertRegex(upload.stderr.read(), r"(?s)\b(unit|memory)\b.*unplugged")
        self.for_each(lambda device: self.interrupt_an_upload(device, pull))

    def test_no_upload_without_room_for_its_backup(self):
        def check(device):
            port = self.simulate(device.id)
            self.upload(device, port)
            kept = self.backups(device)
            upload = self.spawn(*FULL_DISK, FERRULECTL, device.id, "upload", device.program(other=True), "--yes",
                                "--port", port, stderr=subprocess.PIPE)
            said = upload.stderr.read()
            if device.download:
                self.assertEqual(upload.wait(30), 1)
                self.assertIn("Nothing has been written", said)
                assert_holds_its_example(self, device, port)
            else:
                self.assertEqual(upload.wait(30), 0)
                self.assertIn("No copy of the uploaded file was kept", said)
            self.assertEqual(sorted(map(str, self.data.glob(f"backups/{device.id}/*/*"))), sorted(kept))
            stop_process(self.simulator)
        self.for_each(check)


if __name__ == "__main__":
    main()
