"""ferrulectl, and a program of the kind that others write, against `simulate`."""

import json
import os
import termios

from harness import PROGRAMS, Case, main, stop_process, trace_rows


class Mp714(Case):
    def unit(self, port, *arguments, **expected):
        return self.ctl("mp714", *arguments, "--port", port, **expected)

    def test_everyday_commands(self):
        port = self.simulate("mp714")
        self.unit(port, "set", "relay2=1", "io17..18=1")
        self.unit(port, "direction", "3", "input", status=2)
        self.unit(port, "direction", "3", "input", "--save", "--yes")
        self.assertIn("io3 is an input", self.unit(port, "set", "io3=1", status=3).stderr)
        self.unit(port, "pulse", "1", "0.05")
        self.assertEqual(self.unit(port, "get", "relay1..2", "io18", "adc1").stdout,
                         "relay1=0\nrelay2=1\nio18=1\nadc1=0\n")
        self.assertEqual(self.unit(port, "send", "$KE,NOPE", status=3).stdout, "#ERR\n")
        self.assertEqual(json.loads(self.unit(port, "info", "--json").stdout)["saved_inputs"], "io3")

        backup = json.loads(self.unit(port, "reset", "--yes", "--json").stdout)["backup"]
        self.assertEqual(self.unit(port, "get", "relay2", "dir3").stdout, "relay2=0\ndir3=0\n")
        self.unit(port, "upload", backup, "--yes")
        self.assertEqual(self.unit(port, "get", "relay2", "dir3").stdout, "relay2=1\ndir3=1\n")

    def test_bad_input_needs_no_port(self):
        long = self.write("a.mp714", json.dumps({"format": "ferrule-mp714", "version": 1, "user_data": "x" * 33}))
        for cause, *arguments in [("32 bytes", "upload", long, "--yes"), ("io19", "set", "io19=1"),
                                  ("400", "monitor", "adc1", "--rate", "401"), ("60", "pulse", "1", "61"),
                                  ("line break", "send", "$KE,UD,SET,a\r\n$KE,RST")]:
            self.assertIn(cause, self.unit(self.folder / "no-port", *arguments, status=1).stderr)

    def test_cloning_and_a_power_cycle(self):
        first = self.simulate("mp714", "--listen", "0")
        review = self.unit(first, "upload", PROGRAMS / "mp714/test-bench.mp714", "--yes").stderr
        self.assertIn("The direction changes on io10, io11", review)
        self.unit(first, "download", "first.mp714")

        second = self.simulate("mp714", "--state", "state")
        self.unit(second, "upload", "first.mp714", "--yes")
        self.unit(second, "download", "second.mp714")
        self.assertEqual((self.folder / "second.mp714").read_text(), (self.folder / "first.mp714").read_text())

        stop_process(self.simulator)
        second = self.simulate("mp714", "--state", "state")
        self.assertEqual(self.unit(second, "get", "io9", "dir10").stdout, "io9=0\ndir10=1\n")
        self.assertEqual(self.unit(second, "send", "$KE,UD,GET").stdout, "#UD,Test bench 1\n")

    def test_four_channels_at_400_hz(self):
        """The inputs count milliseconds, so each sample shows when it was really taken."""
        rows = "".join(f"{ms},adc{channel},{ms % 1000}\n" for ms in range(40000) for channel in range(1, 5))
        port = self.simulate("mp714", "--paced", "--inputs", self.write("in.csv", "time_ms,signal,value\n" + rows))
        trace = trace_rows(self.unit(port, "monitor", "--rate", "400", "--duration", "2").stdout)

        self.assertEqual(len({name for time_ms, name, _ in trace[:26] if time_ms == 0}), 26)
        for channel in ("adc1", "adc2", "adc3", "adc4"):
            samples = [(time_ms, value) for time_ms, name, value in trace if name == channel][1:]
            self.assertGreater(len(samples), 400)
            for (before, old), (after, new) in zip(samples, samples[1:]):
                self.assertEqual(after - before, 2.5)
                self.assertIn((new - old) % 1000, (2, 3))

    def test_a_client_that_reads_each_reply_with_one_call(self):
        fd = os.open(self.simulate("mp714"), os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, fd)
        settings = termios.tcgetattr(fd)
        settings[4:6] = termios.B9600, termios.B9600
        termios.tcsetattr(fd, termios.TCSANOW, settings)
        for request, reply in [("$KE", "#OK"), ("$KE,RD,1", "#RD,WRONGLINE"), ("$KE,IO,SET,1,1,S", "#IO,SET,OK"),
                               ("$KE,WR,1,1", "#WR,WRONGLINE"), ("$KE,RDR,ALL", "#RDR,ALL,0,0,0,0")]:
            os.write(fd, f"{request}\r\n".encode())
            self.assertEqual(os.read(fd, 255), f"{reply}\r\n".encode())


if __name__ == "__main__":
    main()
