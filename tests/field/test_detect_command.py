"""`ferrulectl detect` on real pseudo-terminals and sockets."""

import json
import os
import pty
import subprocess

from harness import FERRULECTL, Case, main
from site_parts import DEVICES, Cable

WARNING = "A factory AS-OU4 must not be probed"


class Detect(Case):
    def test_each_device_by_wire_and_by_network(self):
        ports = [(device, self.simulate(device.id, *listen)) for device in DEVICES for listen in ((), ("--listen", 0))]
        runs = [self.spawn(FERRULECTL, "detect", "--port", port, stderr=subprocess.PIPE) for _, port in ports]
        for (device, port), run in zip(ports, runs):
            with self.subTest(device=device.id, port=port):
                self.assertEqual(run.wait(60), 0)
                self.assertRegex(run.stdout.read(), f"^{device.id}\t{device.name}.*\n$")
                self.assertIn(WARNING, run.stderr.read())

    def test_the_model_as_json(self):
        result = self.ctl("detect", "--json", "--port", self.simulate("tk2", "--model", "12"))
        self.assertEqual(json.loads(result.stdout),
                         {"device": "tk2", "model": "12", "name": "TK-2-12", "runs_ferrule": True, "certain": True})

    def test_a_modbus_unit_that_does_not_name_itself(self):
        replies = {bytes.fromhex("0111c02c"): bytes.fromhex("0191018c50"),
                   bytes.fromhex("010300000001840a"): bytes.fromhex("0103020000b844")}
        result = self.ctl("detect", "--json", "--port", Cable(self, answer=lambda sent: replies.get(sent, b"")).port)
        self.assertEqual(json.loads(result.stdout), {"device": "k3106", "model": "3106", "name": "K-3106",
                                                     "runs_ferrule": False, "certain": False})
        self.assertIn("look at its label", result.stderr)

    def test_what_was_seen_when_nothing_answers(self):
        answers = {"only silence": lambda sent: b"", "only an echo": lambda sent: sent,
                   "suggests another speed": lambda sent: b"\xf8\x80\x00\xfe",
                   "none of Ferrule’s devices": lambda sent: b"login: "}
        runs = [self.spawn(FERRULECTL, "detect", "--port", Cable(self, answer=answer).port, stderr=subprocess.PIPE)
                for answer in answers.values()]
        for seen, run in zip(answers, runs):
            with self.subTest(seen):
                self.assertEqual((run.wait(60), run.stdout.read()), (3, ""))
                self.assertIn(seen, run.stderr.read())

    def test_a_terminal_is_asked_before_any_byte(self):
        cable = Cable(self, self.simulate("kp32"))
        for answer, status in (b"n\n", 3), (b"y\n", 0):
            self.assertEqual(cable.sent, b"")
            keyboard, terminal = pty.openpty()
            self.addCleanup(os.close, keyboard)
            self.addCleanup(os.close, terminal)
            run = self.spawn(FERRULECTL, "detect", "--port", cable.port, stdin=terminal, stderr=subprocess.PIPE)
            self.assertIn(WARNING, run.stderr.readline())
            os.write(keyboard, answer)
            self.assertEqual(run.wait(60), status)

    def test_a_script_needs_yes_for_what_may_be_hardware(self):
        port = self.folder / "ttyUSB0"
        self.assertIn("add --yes", self.ctl("detect", "--port", port, status=2).stderr)
        self.assertIn("There is no port", self.ctl("detect", "--port", port, "--yes", status=3).stderr)
        self.assertIn("nothing to detect", self.ctl("detect", "--port", "demo", status=1).stderr)


if __name__ == "__main__":
    main()
