"""What the command line promises whatever the device."""

import json
import subprocess
import sys
from pathlib import Path

from harness import FERRULECTL, PROGRAMS, SOURCE, Case, main

FOUNTAIN = PROGRAMS / "kp32/fountain.kp32"


class CommandLine(Case):
    def test_bad_usage(self):
        for arguments in ([], ["kp99", "info"], ["kp32"], ["kp32", "dance"], ["kp32", "info"], ["kp32", "check"],
                          ["kp32", "check", FOUNTAIN, "--loud"], ["kp32", "build", FOUNTAIN],
                          ["kp32", "trace", FOUNTAIN], ["kp32", "set", "out1", "--port", "demo"],
                          ["kp32", "stop", "now", "--port", "demo"], ["kp32", "check", FOUNTAIN, "--model", "Z"]):
            result = self.ctl(*arguments, status=2)
            self.assertEqual(result.stdout, "")
            self.assertIn("--help", result.stderr)

    def test_bad_values_are_refused_before_the_port_is_opened(self):
        for arguments, cause in ((["get", "out33"], "out1..out32"), (["set", "out1=2"], "from 0 to 1"),
                                 (["set", "line=3"], "read but not set"), (["start", "200"], "from 0 to 199"),
                                 (["monitor", "--rate", "0"], "--rate"), (["monitor", "--duration", "x"], "--duration"),
                                 (["send", "CR 1\rCR 2"], "line break"), (["get", "on_lamp"], "only the demo"),
                                 (["upload", "none.kp32"], "No such file"), (["download", "a.doc"], ".kp32, .csv")):
            self.assertIn(cause, self.ctl("kp32", *arguments, "--port", self.folder / "absent", status=1).stderr)

    def test_help(self):
        self.assertIn("simulate", self.ctl("--help").stdout)
        self.assertIn("run-line LINE", self.ctl("kp32", "--help").stdout)
        self.assertIn("--start", self.ctl("kp32", "upload", "--help").stdout)

    def test_json_check(self):
        report = json.loads(self.ctl("kp32", "check", self.write("a.kp32", "\nN 1\n"), "--json", status=1).stdout)
        self.assertEqual((report["ok"], report["problems"][0]["line"]), (False, 2))

    def test_a_failed_build_keeps_the_old_file(self):
        output = Path(self.write("out.csv", "precious"))
        self.ctl("kp32", "build", self.write("a.kp32", "N 1\n"), "-o", output, status=1)
        self.assertEqual(output.read_text(), "precious")

    def test_a_file_cannot_steer_the_terminal(self):
        result = self.ctl("kp32", "check", self.write("\033[2J.csv", "command,seconds\n\033]0;x\a,1\n"), status=1)
        self.assertNotIn("\033", result.stdout + result.stderr)

    def test_lost_results_are_a_failure(self):
        with open("/dev/full", "w") as full:
            run = subprocess.run([FERRULECTL, "kp32", "trace", FOUNTAIN, "--duration", "1"], stdout=full,
                                 stderr=subprocess.PIPE, text=True, env=self.env)
        self.assertEqual(run.returncode, 1)
        self.assertIn("No space left", run.stderr)

    def test_does_not_link_gtk(self):
        libraries = subprocess.run(["ldd", FERRULECTL], capture_output=True, text=True, check=True).stdout
        self.assertIn("libglib", libraries)
        self.assertNotIn("gtk", libraries)


class LayerCheck(Case):
    def test_finds_each_kind_of_wrong_include(self):
        sys.path.append(str(SOURCE / "build-aux"))
        import layers
        files = {"src/devices/a/a.h": "", "src/devices/b/b.c": '#include "devices/a/a.h"', "src/base/b.h": "",
                 "src/base/up.c": '#include "devices/a/a.h"', "src/link/gtk.c": "#include <gtk/gtk.h>",
                 "firmware/a/heap.c": "#include <stdlib.h>", "src/devices/a/a.c": '#include "base/b.h"'}
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)
        found = layers.problems(self.folder, list(map(Path, files)))
        self.assertEqual([line.split(":")[0] for line in found],
                         ["src/devices/b/b.c", "src/base/up.c", "src/link/gtk.c", "firmware/a/heap.c"])


if __name__ == "__main__":
    main()
