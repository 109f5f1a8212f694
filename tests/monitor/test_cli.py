"""`ferrulectl DEVICE monitor --trigger`."""

import re

from harness import Case, main, trace_rows

# out1 is on for 0.4 s, then out2 for 0.4 s, over and over.
TAKING_TURNS = "F 1 9999\nS 00 00 00 00 01 0004\nS 00 00 00 00 02 0004\nN 1\nS 00 00 00 00 00 0000\n"


class Trigger(Case):
    def test_prints_the_time_around_an_edge(self):
        port = self.simulate("kp32")
        self.ctl("kp32", "upload", self.write("turns.kp32", TAKING_TURNS), "--port", port, "--yes", "--start")
        result = self.ctl("kp32", "monitor", "out1", "--port", port, "--trigger", "out2:rise", "--before", "0.02",
                          "--after", "1", "--duration", "60")

        fired = float(re.search(r"Triggered at ([\d.]+) ms", result.stderr)[1])
        rows = trace_rows(result.stdout)
        self.assertEqual(rows[:2], [(0, "out1", 1), (0, "out2", 0)])
        self.assertIn((fired, "out2", 1), rows)
        self.assertLessEqual(fired, 20)
        self.assertTrue(fired < rows[-1][0] <= fired + 1000, rows)

    def test_says_when_it_did_not_fire(self):
        result = self.ctl("kp32", "monitor", "--port", "demo", "--trigger", "out1=1,out2=0", "--duration", "0.2",
                          status=3)
        self.assertIn("did not fire", result.stderr)
        self.assertEqual(trace_rows(result.stdout), [])

    def test_refuses_bad_options_before_opening_the_port(self):
        def monitor(*options, status):
            return self.ctl("kp32", "monitor", "--port", self.folder / "none", *options, status=status).stderr

        self.assertIn("no signal “out33”", monitor("--trigger", "out33:rise", status=1))
        self.assertIn("from 0 to 600", monitor("--trigger", "out1=1", "--after", "601", status=1))
        self.assertIn("--before needs --trigger", monitor("--before", "1", status=2))


if __name__ == "__main__":
    main()
