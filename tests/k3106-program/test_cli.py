"""K-3106 programs through ferrulectl."""

import json
import zipfile

from harness import PROGRAMS, Case, main, trace_rows, wait_for

MAIN = """#include k3106.inc
#include lib\\names.inc
        start_task 1, count
        end_main_task
count   incr ticks          ; счётчик
        SFTStrt 1, PERIOD
        SFWtTmr 1
        jmp count
        end
"""
NAMES = "ticks equ 0x10\n#define PERIOD d'250'\n"


class Programs(Case):
    def project(self, encoding="cp1251"):
        (self.folder / "lib").mkdir(exist_ok=True)
        self.write("lib/names.inc", NAMES)
        return self.write("main.asm", MAIN.replace("\n", "\r\n").encode(encoding))

    def test_check_and_trace(self):
        for encoding in "cp1251", "utf-8-sig", "utf-16":
            self.assertNotIn("warning", self.ctl("k3106", "check", self.project(encoding)).stdout)
            rows = trace_rows(self.ctl("k3106", "trace", "main.asm", "r0x10", "--duration", "0.6").stdout)
            self.assertEqual(rows, [(0, "r16", 1), (250, "r16", 2), (500, "r16", 3)])

    def test_errors_name_their_file(self):
        self.project()
        self.write("lib/names.inc", "ticks equ 0x1000\n  bogus\n")
        result = self.ctl("k3106", "check", "main.asm", status=1)
        lines = (result.stdout + result.stderr).splitlines()
        places = [line.split(" error")[0] for line in lines if ": error:" in line]
        self.assertEqual(places, ["lib/names.inc:2:3:", "main.asm:5:14:", "main.asm:6:20:"])

    def test_fault_ends_the_trace(self):
        self.write("bad.asm", "#include k3106.inc\n SFTStrt 1, 5\n SFWtTmr 1\n divlr 0, 0, 0\n end_main_task\n end\n")
        self.assertIn("bad.asm:4:2: error: The system task was stopped by a division by zero",
                      self.ctl("k3106", "trace", "bad.asm", "--duration", "1", status=1).stderr)

    def test_build(self):
        self.project()
        for source, target in (("main.asm", "main.k3img"), ("main.asm", "main.lst"), ("main.asm", "main.src.zip"),
                               ("main.k3img", "back.asm"), ("back.asm", "back.k3img"), ("main.k3img", "back.lst")):
            self.ctl("k3106", "build", source, "-o", target)
        self.assertEqual((self.folder / "main.k3img").read_bytes(), (self.folder / "back.k3img").read_bytes())
        self.assertRegex((self.folder / "main.lst").read_text(), r"0005  2F 10 00 +5  count +incr ticks +; счётчик")
        with zipfile.ZipFile(self.folder / "main.src.zip") as archive:
            self.assertEqual({name: archive.read(name) for name in archive.namelist()},
                             {name: (self.folder / name).read_bytes() for name in ("main.asm", "lib/names.inc")})

    def test_the_makers_files_are_left_alone(self):
        self.project()
        for name in "main.bin", "source.zip":
            self.write(name, b"\x01\x02 the maker's")
            self.ctl("k3106", "build", "main.asm", "-o", name, status=1)
            self.assertEqual((self.folder / name).read_bytes(), b"\x01\x02 the maker's")
        result = self.ctl("k3106", "check", "main.bin", status=1)
        self.assertIn("use the program’s .asm source", result.stdout + result.stderr)

    def test_debug(self):
        def debug(*arguments):
            return json.loads(self.ctl("k3106", "debug", *arguments, "--json").stdout)

        self.write("fire.csv", "time_ms,signal,value\n0,loop1,32\n1010,loop1,543\n")
        state = debug(PROGRAMS / "k3106/fire-panel.asm", "--watch", "fires", "--replay", "fire.csv")
        self.assertEqual([state[key] for key in ("halt", "time_ms", "task", "r0")], ["change", 1150, 1, 2])
        state = debug(self.project(), "--break", "main.asm:7", "--steps", "2")
        self.assertEqual([state[key] for key in ("halt", "time_ms", "task1")], ["step", 250, "main.asm:5"])
        self.assertEqual(debug("main.asm", "--ms", "600")["r16"], 3)
        refusal = self.ctl("k3106", "debug", "main.asm", "--break", "99", status=1)
        self.assertIn("no instruction to break at", refusal.stderr)

    def test_upload_run_and_download(self):
        self.project()
        self.ctl("k3106", "build", "main.asm", "-o", "main.k3img")
        for options in ("--listen", "0"), ():
            port = ("--port", self.simulate("k3106", *options))

            def ticks():
                return int(self.ctl("k3106", "get", "r16", *port).stdout.split("=")[1])

            self.ctl("k3106", "upload", "main.asm", "--yes", "--start", *port)
            wait_for(lambda: ticks() > 1)
            self.ctl("k3106", "stop", *port)
            self.assertIn('"stopped"', self.ctl("k3106", "info", "--json", *port).stdout)
            self.ctl("k3106", "set", "r16=1000", *port)
            self.ctl("k3106", "start", *port)
            wait_for(lambda: ticks() > 1000)
            self.ctl("k3106", "download", "read.k3img", *port)
            self.assertEqual((self.folder / "read.k3img").read_bytes(), (self.folder / "main.k3img").read_bytes())


if __name__ == "__main__":
    main()
