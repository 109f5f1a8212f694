"""The translations are whole, and what scripts and other tools read is the same in every language."""

import gettext
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import BUILD, PROGRAMS, SOURCE, Case, main

ENGLISH = "C.UTF-8"
# Both write a decimal comma.
LOCALES = {"ru": "ru_RU.UTF-8", "pl": "pl_PL.UTF-8"}
CATALOGUES = sorted(path.stem for path in (SOURCE / "po").glob("*.po"))
SETTINGS = SOURCE / "tests/k3106/samples/settings-1.k3106"


class Catalogues(Case):
    def test_complete_and_well_formed(self):
        result = subprocess.run([sys.executable, SOURCE / "build-aux/translations.py", "--check"], env=self.env,
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr[-4000:])

    def test_each_is_built_and_has_a_locale_here(self):
        self.assertEqual(sorted((SOURCE / "po/LINGUAS").read_text().split()), CATALOGUES)
        self.assertLessEqual(set(CATALOGUES), set(LOCALES))

    def test_levels_are_not_mixed_up(self):
        for language in CATALOGUES:
            translate = gettext.translation("ferrule", BUILD / "po", [language]).gettext
            for level, digit in ("low", "0"), ("high", "1"):
                self.assertIn(translate(level), translate(f"output, {level}"))
                self.assertIn(translate(level), translate(f"set line %s {level}"))
                self.assertIn(digit, translate(f"Out {level.title()}"))

    def test_the_window_knows_every_item_of_the_port_menu(self):
        sent = set(re.findall(r'(?:\{|BUS_BYTE\()"(.+?)"', (SOURCE / "firmware/k3106/menu.c").read_text()))
        self.assertEqual(set(re.findall(r'N_\("(.+?)"\)', (SOURCE / "src/ui/k3106/menu-view.c").read_text())), sent)


class Locales(Case):
    @classmethod
    def setUpClass(cls):
        cls.locales = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        jobs = [subprocess.Popen(["localedef", "-i", name.removesuffix(".UTF-8"), "-f", "UTF-8", cls.locales / name])
                for name in LOCALES.values()]
        assert not any([job.wait() for job in jobs]), "localedef failed"

    def speak(self, locale):
        self.env.update(LC_ALL=locale, LOCPATH=str(self.locales))

    def assert_same(self, *arguments, read=lambda result: result.stdout, status=0):
        """Runs the command in each locale, and compares what `read` makes of its result."""
        seen = {}
        for locale in ENGLISH, *LOCALES.values():
            self.speak(locale)
            seen[locale] = read(self.ctl(*arguments, status=status))
            self.assertTrue(seen[locale], arguments)
            self.assertEqual(seen[locale], seen[ENGLISH], (locale, arguments))

    def assert_same_file(self, *arguments):
        """The last argument names the file that the command writes."""
        def take(_result):
            path = self.folder / arguments[-1]
            contents = path.read_bytes()
            path.unlink()
            return contents

        self.assert_same(*arguments, read=take)

    def assert_same_offline(self, device, program, formats):
        for extension in formats:
            self.assert_same_file(device, "build", program, "-o", f"built.{extension}")
        self.assert_same(device, "trace", program, "--duration", 2.5)
        self.assert_same(device, "trace", program, "--duration", 2.5, "--json")

    def assert_same_online(self, device, program, signals, formats):
        """Returns the options that reach the unit, which holds the program."""
        port = ("--port", self.simulate(device), "--yes")
        self.ctl(device, "upload", program, *port)
        for extension in formats:
            self.assert_same_file(device, "download", *port, f"read.{extension}")
        self.assert_same(device, "get", *signals, *port)
        self.assert_same(device, "get", *signals, "--json", *port)
        self.assert_same(device, "info", "--json", *port)
        return port

    def test_the_locales_are_in_force(self):
        for locale in LOCALES.values():
            self.speak(locale)
            self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=self.env), b",\n")

    def test_messages_are_translated(self):
        for language in CATALOGUES:
            self.speak(LOCALES[language])
            translate = gettext.translation("ferrule", BUILD / "po", [language]).gettext
            for english, output in [("List the serial ports", self.ctl("--help").stdout),
                                    ("The file is empty", self.ctl("mp714", "check", self.write("a.mp714", ""),
                                                                   status=1).stdout)]:
                self.assertIn(translate(english), output)
                self.assertNotIn(english, output)

    def test_sentences_in_json_stay_english(self):
        self.env["LANGUAGE"] = "pl"
        self.assert_same("kp32", "check", self.write("a.kp32", "N 1\n"), "--json", status=1)
        self.assert_same("kp32", "compare", PROGRAMS / "kp32/fountain.kp32", PROGRAMS / "kp32/wiring-test.kp32",
                         "--json")
        self.assert_same("k3106", "send", "read 4000", "--port", "demo", "--json")

    def test_kp32(self):
        program = PROGRAMS / "kp32/fountain.kp32"
        self.assert_same_offline("kp32", program, ["kp32", "csv"])
        port = self.assert_same_online("kp32", program, ["out1..32", "line", "running"], ["kp32", "csv"])
        self.assert_same("detect", "--json", *port)
        self.assert_same("kp32", "backups", "--json")

    def test_asou4(self):
        program = PROGRAMS / "asou4/shop-sign.ou4show"
        self.assert_same_offline("asou4", program, ["ou4show", "ou4", "txt"])
        self.assert_same_online("asou4", program, ["out1..4", "limit1..4", "error"], ["ou4", "txt"])
        for command in ("switches", 3, 2), ("switches", 15, 7), ("blinks", "1,1,4,2,8"), ("mask", 1, 3):
            self.assert_same("asou4", *command, "--json")

    def test_tk2(self):
        program = PROGRAMS / "tk2/star-delta.tk2"
        self.assert_same_offline("tk2", program, ["tk2", "hex", "ihex", "plc.hex"])
        self.assert_same_online("tk2", program, ["I0..15", "Q0..7", "mode"], [])

    def test_mp714(self):
        program = PROGRAMS / "mp714/pump-station.mp714"
        self.assert_same_offline("mp714", program, ["mp714"])
        self.assert_same_online("mp714", program, ["relay1..4", "io1..18", "dir1..18"], ["mp714"])

    def test_k3106(self):
        program = PROGRAMS / "k3106/fire-panel.asm"
        self.assert_same_offline("k3106", program, ["k3img", "lst", "src.zip"])
        for name in "built.k3106", "sheet.txt":
            self.assert_same_file("k3106", "build", SETTINGS, "-o", name)
        self.assert_same("k3106", "debug", program, "--ms", 50, "--json")
        port = self.assert_same_online("k3106", program, ["r0..31"], ["k3img", "lst", "k3106", "csv"])
        self.ctl("k3106", "put", 40, 1.25, "float", *port)
        self.assert_same("k3106", "show", 40, "float", 0.1, "--json", *port)


if __name__ == "__main__":
    main()
