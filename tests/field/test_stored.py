"""Backups, and the files that earlier and later releases leave behind."""

import json
import shutil

from harness import SOURCE, Case, main, stop_process, trace_rows
from site_parts import DEVICES, SAMPLES


class Backups(Case):
    def listing(self, device):
        return json.loads(self.ctl(device.id, "backups", "--json").stdout)

    def changes(self, device, first, second):
        return json.loads(self.ctl(device.id, "compare", first, second, "--json").stdout)

    def test_listed_and_compared(self):
        for device in DEVICES:
            with self.subTest(device.id):
                self.assertEqual(self.listing(device), [])
                port = self.simulate(device.id)
                for other in False, True, True:
                    self.ctl(device.id, "upload", device.program(other), "--yes", "--port", port)
                backups = self.listing(device)
                self.assertEqual([each["time"] for each in backups], sorted((each["time"] for each in backups))[::-1])
                self.assertEqual(len({each["unit"] for each in backups}), 1)
                self.assertEqual([line.split("\t")[2] for line in self.ctl(device.id, "backups").stdout.splitlines()],
                                 [each["path"] for each in backups])

                # A unit that cannot be read has a copy of each upload, not of what was there before it.
                newest, example = backups[0]["path"], backups[1 if device.download else 2]["path"]
                self.assertEqual(self.changes(device, example, device.program()), [])
                self.assertEqual(self.changes(device, newest, device.program(other=True)), [])
                self.assertNotEqual(self.changes(device, example, newest), [])
                self.assertNotEqual(self.changes(device, backups[2]["path"], newest), [])
                self.assertEqual(self.listing(device), backups)

    def test_each_unit_behind_a_port_has_its_own(self):
        values = self.write("values.csv", "register,value\n1,5\n")
        for way in [], ["--path", "0103"]:
            self.ctl("k3106", "upload", values, "--yes", "--port", "demo", *way)
        self.assertEqual([each["unit"] for each in json.loads(self.ctl("k3106", "backups", "--json").stdout)],
                         ["demo-path-0103", "demo-unit-1"])

    def test_differences_in_words(self):
        end = "S 00 00 00 00 00 0000\n"
        result = self.ctl("kp32", "compare", self.write("a.kp32", "S 00 00 00 00 01 0010 ; pump\n" + end),
                          self.write("b.kp32", "s0000000003 0025\n" + end))
        self.assertEqual(result.stdout, "Line 0: 1 on for 1 s → 1–2 on for 2.5 s\n")
        result = self.ctl("tk2", "compare", self.write("a.tk2", "Q0 = I0\nQ1 = I1\nQ2 = I2\n"),
                          self.write("b.tk2", "name a = I0\nQ0 = a ; same\nQ2 = I2\nQ3 = I3\n"))
        self.assertRegex(result.stdout, r"^Line \d: Q1 = I1 → —\nLine \d: — → Q3 = I3\n$")

    def test_what_cannot_be_compared(self):
        settings = SOURCE / "tests/k3106/samples/settings-1.k3106"
        self.assertEqual(self.changes(DEVICES[4], settings, settings), [])
        self.assertIn("different things", self.ctl("k3106", "compare", settings, DEVICES[4].program(), status=1).stderr)
        self.assertIn("FOR without NEXT",
                      self.ctl("kp32", "compare", DEVICES[0].program(), self.write("a.kp32", "F 1 0002\n"),
                               status=1).stderr)
        self.assertIn("absent", self.ctl("kp32", "compare", "absent.kp32", DEVICES[0].program(), status=1).stderr)


class Samples(Case):
    def test_backups_of_release_1(self):
        shutil.copytree(SAMPLES / "backups", self.data / "backups")
        for device in DEVICES:
            with self.subTest(device.id):
                [backup] = json.loads(self.ctl(device.id, "backups", "--json").stdout)
                self.assertEqual((backup["unit"], backup["time"]), ("bench", "2026-01-02T03:04:05.000006Z"))
                self.ctl(device.id, "upload", backup["path"], "--yes", "--port", "demo")

    def test_state_files(self):
        for device in DEVICES:
            with self.subTest(device.id):
                sample = (SAMPLES / f"{device.id}-1.state").read_bytes()
                port = self.simulate(device.id, "--state", self.write("unit.state", sample))
                kept = {"mp714": "Pump", "tk2": "star-delta"}.get(device.id)
                if kept:
                    self.assertIn(kept, self.ctl(device.id, "info", "--port", port).stdout)
                else:
                    result = self.ctl(device.id, "download", device.download, "--port", port)
                    [backup] = SAMPLES.glob(f"backups/{device.id}/*/*")
                    self.assertEqual(self.ctl(device.id, "compare", backup, device.download).stdout, "", result)
                stop_process(self.simulator)

                newer = sample.replace(b"ferrule-state 1 ", b"ferrule-state 2 ", 1)
                result = self.ctl(device.id, "simulate", "--state", self.write("unit.state", newer), status=1)
                self.assertIn("newer Ferrule", result.stderr)
                self.assertEqual((self.folder / "unit.state").read_bytes(), newer)

    def test_a_recording_replays(self):
        result = self.ctl("tk2", "trace", self.write("copy.tk2", "Q0 = I0\n"), "Q0", "--duration", 2,
                          "--inputs", SAMPLES / "recording-1.csv")
        self.assertEqual([value for _, _, value in trace_rows(result.stdout)], [0, 1, 0])

    def test_newer_json_is_refused_and_left_alone(self):
        for device, name in (("mp714", "version-1.mp714"), ("asou4", "version-1.ou4show"),
                             ("k3106", "settings-1.k3106")):
            with self.subTest(name):
                newer = json.dumps({**json.loads((SOURCE / "tests" / device / "samples" / name).read_text()),
                                    "version": 2, "novelty": []})
                path = self.write(name, newer)
                for command in ("build", path, "-o", path), ("upload", path, "--yes", "--port", "demo"):
                    self.assertIn("A newer Ferrule", self.ctl(device, *command, status=1).stderr)
                self.assertEqual((self.folder / name).read_text(), newer)


if __name__ == "__main__":
    main()
