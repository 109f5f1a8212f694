"""ferrulectl against `simulate`, over a pseudo-terminal and over TCP."""

import json
import os
import pty
import signal
import subprocess
import time

from harness import FERRULECTL, PROGRAMS, Case, main, stop_process, trace_rows

BLINK = "F 1 9999\nS 00 00 00 00 01 0003\nS 00 80 00 00 00 0003\nN 1\nS 00 00 00 00 00 0000\n"


class Kp32(Case):
    def whole_job(self, port):
        def unit(*arguments, **expected):
            return self.ctl("kp32", *arguments, "--port", port, **expected)

        self.assertEqual(unit("get", "event", "running").stdout, "event=12\nrunning=0\n")
        unit("set", "out2..out3=1")
        self.assertEqual(unit("get", "out1..out4").stdout, "out1=0\nout2=1\nout3=1\nout4=0\n")
        self.assertEqual(unit("send", "cr 206").stdout, "06\n")
        self.assertEqual(unit("send", "CR 300", status=3).stdout, "E 004\n")

        result = json.loads(unit("upload", self.write("blink.kp32", BLINK), "--yes", "--start", "--json").stdout)
        self.assertEqual(result["changes"], 4)
        self.assertTrue(os.path.exists(result["backup"]))
        rows = trace_rows(unit("monitor", "out1", "out32", "--duration", "1.5").stdout)
        self.assertEqual([(time_ms, name) for time_ms, name, _ in rows[:2]], [(0, "out1"), (0, "out32")])
        self.assertEqual({value for _, name, value in rows[2:] if name == "out32"}, {0, 1})
        self.assertIn("Stop it first", unit("set", "out1=1", status=3).stderr)

        unit("pause")
        self.assertEqual(json.loads(unit("info", "--json").stdout)["state"], "paused")
        unit("resume")
        unit("stop")
        unit("resume", status=3)
        unit("run-line", "2")
        self.assertEqual(unit("get", "out32", "--json").stdout, '{"out32":1}\n')
        unit("download", "back.kp32")
        self.assertEqual((self.folder / "back.kp32").read_text(), BLINK)

    def test_over_a_pseudo_terminal(self):
        self.whole_job(self.simulate("kp32"))

    def test_over_tcp(self):
        port = self.simulate("kp32", "--listen", "0")
        self.assertRegex(port, r"^tcp://127\.0\.0\.1:\d+$")
        self.whole_job(port)

    def test_state_keeps_flash_but_not_ram(self):
        port = self.simulate("kp32", "--state", "unit.state")
        self.ctl("kp32", "upload", self.write("blink.kp32", BLINK), "--yes", "--port", port)
        self.ctl("kp32", "send", "CW 000 N 4", "--port", port)
        self.simulator.send_signal(signal.SIGINT)
        self.assertEqual(self.simulator.wait(10), 0)
        port = self.simulate("kp32", "--state", "unit.state")
        self.assertEqual(self.ctl("kp32", "send", "CR 000", "--port", port).stdout, "F 1 9999\n")
        self.assertIn("not a state file", self.ctl("kp32", "simulate", "--state", "blink.kp32", status=1).stderr)

    def test_nothing_is_written_without_yes_or_from_a_bad_file(self):
        port = self.simulate("kp32")
        self.assertIn("--yes", self.ctl("kp32", "upload", self.write("a.kp32", BLINK), "--port", port, status=2).stderr)
        bad = self.write("bad.kp32", "F 1 0002\n")
        self.assertIn(":1:1: error:", self.ctl("kp32", "upload", bad, "--yes", "--port", port, status=1).stderr)
        self.assertEqual(self.ctl("kp32", "send", "CR 000", "--port", port).stdout, "S 00 00 00 00 00 0000\n")

    def test_asks_and_shows_progress_on_a_terminal(self):
        port = self.simulate("kp32")
        for answer, status, line in (b"n\n", 3, "S 00 00 00 00 00 0000\n"), (b"y\n", 0, "F 1 9999\n"):
            master, terminal = pty.openpty()
            upload = self.spawn(FERRULECTL, "kp32", "upload", self.write("a.kp32", BLINK), "--port", port,
                                stdin=terminal, stderr=terminal)
            os.close(terminal)
            os.write(master, answer)
            shown = b""
            with self.assertRaises(OSError), open(master, "rb", buffering=0) as screen:
                while True:
                    shown += screen.read(4096)
            self.assertEqual(upload.wait(30), status)
            self.assertIn(b"[y/N]", shown)
            self.assertRegex(shown, rb"\[#+-+\] +\d+% Backing up")
            self.assertEqual(self.ctl("kp32", "send", "CR 000", "--port", port).stdout, line)

    def test_paced_line_and_a_pulled_cable(self):
        port = self.simulate("kp32", "--paced")
        began = time.monotonic()
        upload = self.spawn(FERRULECTL, "kp32", "upload", PROGRAMS / "kp32/wiring-test.kp32", "--yes", "--port", port,
                            stderr=subprocess.PIPE)
        self.assertIn("backed up", upload.stderr.readline())
        self.assertGreater(time.monotonic() - began, 200 * 28 * 10 / 19200)
        time.sleep(0.3)
        stop_process(self.simulator)
        self.assertEqual(upload.wait(30), 3)
        self.assertEqual(upload.stdout.read(), "")
        self.assertIn("unplugged", upload.stderr.read())

    def test_offline(self):
        fountain = PROGRAMS / "kp32/fountain.kp32"
        self.ctl("kp32", "build", fountain, "-o", "fountain.csv")
        trace = self.ctl("kp32", "trace", fountain, "--duration", "60").stdout
        self.assertEqual(self.ctl("kp32", "trace", "fountain.csv", "--duration", "60").stdout, trace)
        self.assertEqual(len({name for _, name, _ in trace_rows(trace)}), 40)
        self.assertEqual(self.ctl("kp32", "check", self.write("bad.kp32", "N 1\n" + BLINK), status=1).stdout,
                         f"{self.folder}/bad.kp32:1:1: error: NEXT without FOR: no loop on counter 1 is open here\n")

    def test_junction_never_shows_two_greens(self):
        trace = self.ctl("kp32", "trace", PROGRAMS / "kp32/traffic-junction.kp32", "out3", "out6", "out8",
                         "--duration", "150").stdout
        lit = set()
        for _, name, value in trace_rows(trace):
            (lit.add if value else lit.discard)(name)
            self.assertLessEqual(len(lit), 1)
        self.assertEqual([time_ms for time_ms, name, on in trace_rows(trace) if name == "out3" and on],
                         [5000, 75000, 145000])


if __name__ == "__main__":
    main()
