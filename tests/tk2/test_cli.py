"""ferrulectl against `simulate`, and its HEX files against srec_cat."""

import json
import random
import subprocess

from harness import PROGRAMS, Case, main, stop_process, trace_rows

LOGIC = "Q0 = !I0\nQ1 = I2\nM0 = !M0\nerror 7 = I2\n"


class Tk2(Case):
    def whole_job(self, model, *options):
        inputs = self.write("inputs.csv", "time_ms,signal,value\n0,I2,1\n")
        port = self.simulate("tk2", "--model", model, "--inputs", inputs, *options)

        def unit(*arguments, **expected):
            return self.ctl("tk2", *arguments, "--port", port, **expected)

        def info(*keys):
            facts = json.loads(unit("info", "--json").stdout)
            return [facts[key] for key in keys]

        self.assertEqual(info("model", "version", "mode"), [f"TK-2-{model}", "1.2B", "waiting"])
        review = unit("upload", self.write("a.tk2", LOGIC), "--info", "Press 4", "--yes").stderr
        self.assertIn("outputs go off", review)
        self.assertEqual(info("mode", "program_info", "error_history"), ["running", "Press 4", "7"])
        self.assertEqual(unit("get", "I2", "Q0..Q2", "T0").stdout, "I2=1\nQ0=1\nQ1=1\nQ2=0\nT0=0\n")
        self.assertEqual(unit("send", "?06").stdout, "#0403000000F9\n")
        self.assertEqual(unit("send", "?0D", status=3).stdout, "U\n")
        self.assertIn("cannot be told to set", unit("set", "Q0=1", status=3).stderr)
        self.assertIn("cannot give back", unit("download", "back.hex", status=3).stderr)

        rows = trace_rows(unit("monitor", "M0", "--duration", "1").stdout)
        self.assertGreater(len(rows), 50)
        self.assertEqual([(time_ms, name) for time_ms, name, _ in rows], [(10 * n, "M0") for n in range(len(rows))])

        unit("clear-errors")
        self.assertEqual(info("error_history"), [""])
        unit("reset")
        self.assertEqual(info("error_history"), ["7"])

    def test_small_model_on_a_paced_pseudo_terminal(self):
        self.whole_job("12", "--paced")

    def test_large_model_over_tcp(self):
        self.whole_job("24", "--listen", "0")

    def test_state_keeps_the_program(self):
        port = self.simulate("tk2", "--state", "unit.state")
        self.ctl("tk2", "upload", PROGRAMS / "tk2/star-delta.tk2", "--yes", "--port", port)
        stop_process(self.simulator)
        port = self.simulate("tk2", "--state", "unit.state")
        self.assertIn("star-delta", self.ctl("tk2", "info", "--port", port).stdout)
        self.assertEqual(self.ctl("tk2", "get", "Q3", "--port", port).stdout, "Q3=1\n")

    def srec(self, *arguments):
        return subprocess.run(["srec_cat", *map(str, arguments)], cwd=self.folder, check=True,
                              capture_output=True).stdout

    def test_reads_what_srec_cat_writes_and_the_reverse(self):
        dice = random.Random(2)
        for length, address_bytes in (16, 2), (32, 3), (64, 4), (255, 4):
            start = dice.randrange(0xF000)
            self.write("data.bin", dice.randbytes(3072))
            self.srec("data.bin", "-binary", "-exclude", 700, 1000, "-offset", start, "-o", "theirs.hex", "-intel",
                      f"-output_block_size={length}", f"-address-length={address_bytes}",
                      *(["-execution-start-address=0x10"] if address_bytes > 2 else []))
            self.ctl("tk2", "build", "theirs.hex", "-o", "ours.hex")
            self.assertEqual(self.srec("ours.hex", "-intel", "-o", "-", "-hex-dump"),
                             self.srec("theirs.hex", "-intel", "-o", "-", "-hex-dump"))
            self.assertIn("too large", self.ctl("tk2", "check", "theirs.hex", "--model", "12", status=1).stdout)

    def test_unit_holds_what_srec_cat_reads(self):
        self.write("data.bin", random.Random(3).randbytes(3000))
        self.srec("data.bin", "-binary", "-exclude", 100, 300, "-offset", 7, "-o", "image.hex", "-intel")
        port = self.simulate("tk2", "--state", "unit.state")
        self.assertIn("does not run it", self.ctl("tk2", "upload", "image.hex", "--yes", "--port", port).stdout)
        flash = (self.folder / "unit.state").read_bytes().split(b"\n", 1)[1]
        self.assertEqual(flash[:3072], self.srec("image.hex", "-intel", "-fill", 0xFF, 0, 3072, "-o", "-", "-binary"))
        self.assertIn("not built by Ferrule", self.ctl("tk2", "trace", "image.hex", "--duration", 1, status=1).stderr)

    def test_built_hex_runs_like_its_source(self):
        source = PROGRAMS / "tk2/running-light.tk2"
        self.ctl("tk2", "build", source, "-o", "built.hex")
        self.srec("built.hex", "-intel", "-o", "again.hex", "-intel")
        trace = self.ctl("tk2", "trace", source, "--duration", "10").stdout
        self.assertEqual(self.ctl("tk2", "trace", "again.hex", "--duration", "10").stdout, trace)
        self.assertEqual(len({name for _, name, _ in trace_rows(trace)}), 16 + 8 + 16 + 4 + 64)


if __name__ == "__main__":
    main()
