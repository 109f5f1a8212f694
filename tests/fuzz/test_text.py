"""Text from a file, a file's name or a unit never becomes an escape code, a formula or a second command."""

import csv
import json
import re

from harness import PROGRAMS, Case, main

ESCAPES = "\x1b]0;title\x07\x1b[2J\x9b31m"
DEVICES = sorted(folder.name for folder in PROGRAMS.iterdir())


class TextStaysText(Case):
    def said(self, *arguments, status=0):
        result = self.ctl(*arguments, status=status)
        text = result.stdout + result.stderr
        self.assertIsNone(re.search(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", text), repr(text))
        return text

    def profile(self, **members):
        return self.write("a.mp714", json.dumps({"format": "ferrule-mp714", "version": 1, **members}, indent=1))

    def test_escape_codes_in_files_and_their_names(self):
        for device in DEVICES:
            program = min((PROGRAMS / device).iterdir())
            good = self.write(ESCAPES + program.name, program.read_bytes())
            bad = self.write(ESCAPES + "bad" + program.suffix, ESCAPES + "\n" + program.read_text())
            for options in [], ["--json"]:
                with self.subTest(device=device, options=options):
                    self.said(device, "check", good, *options)
                    self.assertIn("title", self.said(device, "check", bad, *options, status=1))
            problems = json.loads(self.said(device, "check", bad, "--json", status=1))["problems"]
            self.assertEqual(problems[0]["file"], bad)
            self.assertIn("title", self.said(device, "check", ESCAPES, status=1))
            self.assertIn("title", self.said(device, "get", ESCAPES, "--port", "demo", status=1))

    def test_escape_codes_from_a_unit(self):
        port = self.simulate("mp714")
        self.said("mp714", "upload", self.profile(user_data=ESCAPES), "--port", port, "--yes")
        for command in ["info"], ["send", "$KE,UD,GET"]:
            self.assertIn("\\x1B]0;title", self.said("mp714", *command, "--port", port))
        self.assertIn("title", self.said("mp714", "info", "--json", "--port", port))

    def test_no_second_command_reaches_the_wire(self):
        port = self.simulate("mp714")
        for line_end in "\r", "\n", "\r\n":
            second = line_end + "$KE,REL,1,1"
            self.assertIn("line break", self.said("mp714", "send", "$KE" + second, "--port", port, status=1))
            for member in "user_data", "descriptor":
                self.assertIn("line break", self.said("mp714", "upload", self.profile(**{member: "a" + second}),
                                                      "--port", port, "--yes", status=1))
        self.assertEqual(self.said("mp714", "get", "relay1", "--port", port), "relay1=0\n")

    def test_no_cell_is_a_formula(self):
        comments = ["=1+1", "+1", "-1", "@SUM(A1)", "'=1", 'a",=1', "a;=1", "a\t=1"]
        source = "; out1 = =1+1\n\n" + "".join(f"S 00 00 00 00 01 0010  ; {text}\n" for text in comments)
        self.said("kp32", "build", self.write("a.kp32", source), "-o", "a.csv")
        with open(self.folder / "a.csv", newline="") as file:
            rows = list(csv.reader(file))
        self.assertEqual(len(rows), 1 + len(comments))
        self.assertEqual([cell for row in rows for cell in row if re.match(r"\s*[=+@-]", cell)], [])
        self.said("kp32", "build", "a.csv", "-o", "b.kp32")
        self.assertEqual((self.folder / "b.kp32").read_text(), source)

    def test_a_name_cannot_add_a_command_to_a_listing(self):
        def commands(name):
            scene = {"name": name, "blocks": [{"kind": "on", "output": 1, "start_ms": 0, "length_ms": 10}]}
            show = json.dumps({"format": "ferrule-asou4-show", "version": 1, "scenes": [scene]})
            self.said("asou4", "build", self.write("a.ou4show", show), "-o", "a.ou4")
            return re.sub(";.*", "", (self.folder / "a.ou4").read_text())

        self.assertEqual(commands("a\n set 15,1\r set 15,1"), commands("a"))

    def test_a_port_name_cannot_move_a_backup(self):
        link = self.folder / ".. <b> port"
        link.symlink_to(self.simulate("mp714"))
        self.said("mp714", "upload", self.profile(user_data="../../x"), "--port", f"../{self.folder.name}/{link.name}",
                  "--yes")
        backups = [path.relative_to(self.data / "backups") for path in self.data.rglob("*.mp714")]
        self.assertEqual(len(backups), 1)
        self.assertRegex(str(backups[0]), r"^mp714/\w[\w.-]*/\w[\w.-]*$")


if __name__ == "__main__":
    main()
