import json

from harness import PROGRAMS, Case, main, stop_process, trace_rows

SHOW = PROGRAMS / "asou4/town-square.ou4show"


class Offline(Case):
    def test_a_show_its_listing_and_its_trace_all_play_alike(self):
        played = self.ctl("asou4", "trace", SHOW, "--duration", 21).stdout
        self.assertEqual(trace_rows(played)[:5], [(0, f"out{n}", 0) for n in (1, 2, 3, 4)] + [(20, "out1", 1)])
        self.ctl("asou4", "build", SHOW, "-o", "show.ou4", "--model", "S")
        self.ctl("asou4", "build", self.write("cues.csv", played), "-o", "cues.ou4show")
        for name in "show.ou4", "cues.csv", "cues.ou4show":
            self.assertEqual(self.ctl("asou4", "trace", name, "--duration", 21).stdout, played, name)
        self.assertIn("does not fit", self.ctl("asou4", "check", "cues.csv", "--model", "S", status=1).stdout)

    def test_switches_from_an_input_trace(self):
        inputs = self.write("in.csv", "time_ms,signal,value\n0,sw8,1\n")
        result = self.ctl("asou4", "trace", SHOW, "out1", "start_point", "--duration", 1, "--inputs", inputs)
        self.assertEqual(trace_rows(result.stdout), [(0, "out1", 12), (0, "start_point", 2)])

    def test_a_fault_ends_the_trace_and_names_the_line(self):
        result = self.ctl("asou4", "trace", self.write("a.ou4", "; one\non 1,5\n"), "--duration", 9, status=1)
        self.assertIn("a.ou4:2: Task 1 stopped at segment 1, command 2 with error 8", result.stderr)

    def test_export_for_the_makers_editor(self):
        self.ctl("asou4", "build", SHOW, "-o", "show.txt")
        self.assertIn("   1  Selekcja Tasku", (self.folder / "show.txt").read_text(encoding="utf-8"))

    def test_tools(self):
        def facts(*words):
            return json.loads(self.ctl("asou4", *words, "--json").stdout)

        self.assertEqual(facts("switches", 11, 3), {"effect": 11, "multiplier": 5, "on": "3,5,7", "off": "1,2,4,6,8"})
        self.assertIn("[ ][ ][3][ ][5][ ][7][ ]", self.ctl("asou4", "switches", 11, 3).stdout)
        self.assertEqual(facts("switches", 16, 8)["warning"], "factory-restore")
        self.assertEqual(facts("blinks", "2,1,4,0,8"), {"task": 2, "segment": 1, "command": 40, "error": 8})
        self.assertEqual(facts("mask", 0, 0), {"count": 255, "numbers": "1..255"})
        self.assertEqual(facts("mask", "0x02", "0xFF"), {"count": 1, "numbers": "2"})
        self.assertEqual(facts("mask", "0x10", "0xF5"), {"count": 4, "numbers": "16, 18, 24, 26"})
        self.ctl("asou4", "blinks", "1,2", status=1)


class WithAUnit(Case):
    def test_upload_survives_a_power_cut(self):
        program = self.write("a.ou4", "knee 2,20,50\njumpseg far\nsegment 9\nfar: level 2,20\nhold: jump hold,9\n")
        port = self.simulate("asou4", "--state", "state")
        self.ctl("asou4", "upload", program, "--port", port, "--yes", "--start")
        stop_process(self.simulator)

        port = self.simulate("asou4", "--state", "state")
        self.assertEqual(self.ctl("asou4", "get", "out2", "brightness2", "task1", "--port", port).stdout,
                         "out2=20\nbrightness2=50\ntask1=9002\n")
        self.ctl("asou4", "download", "back.ou4", "--port", port)
        self.assertIn("segment 9", (self.folder / "back.ou4").read_text())
        self.assertIn("listing", self.ctl("asou4", "download", "back.ou4show", "--port", port, status=1).stderr)
        self.ctl("asou4", "stop", "--port", port)
        self.ctl("asou4", "set", "out1..2=7", "--port", port)
        self.assertIn("7", self.ctl("asou4", "send", "read 1", "--port", port).stdout)

    def test_the_unit_says_its_model(self):
        port = self.simulate("asou4", "--model", "S", "--listen", 0)
        self.assertEqual(json.loads(self.ctl("asou4", "info", "--port", port, "--json").stdout)["model"], "AS-OU4/S")
        self.ctl("asou4", "upload", self.write("a.ou4", "stop\n" * 151), "--port", port, "--yes", status=1)
        self.ctl("asou4", "upload", SHOW, "--port", port, "--yes")


main()
