"""What `meson install` puts on a machine."""

import contextlib
import json
import shutil
import subprocess
import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import harness
from harness import BUILD, SOURCE, wait_for
from window import WindowCase, desktop, xdotool

APP = "org.ferrule.Ferrule"


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


@contextlib.contextmanager
def installed():
    global prefix, share
    with tempfile.TemporaryDirectory() as root, desktop():
        run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root)
        prefix = next(Path(root).rglob("bin/ferrule")).parents[1]
        share = prefix / "share"
        run("glib-compile-schemas", "--strict", share / "glib-2.0/schemas")
        yield


class Installed(WindowCase):
    def test_runs_its_main_job(self):
        self.launch(command=(prefix / "bin/ferrule",))
        main_window = xdotool("getactivewindow")
        self.connect()
        self.menu("Unit Menu", "Flashing Wizard…")
        self.press("Fountain", "push button")
        self.write_to_unit(start=True)
        self.press("Show the Monitor")
        self.find("out32*", "push button", where=self.is_on)
        for item, shown in (("Preferences", "Backups are kept in"), ("Keyboard Shortcuts", "Connect or disconnect"),
                            ("About Ferrule", "Details")):
            self.menu("Main Menu", item)
            self.find(shown)
            wait_for(lambda: xdotool("getactivewindow") != main_window, "its window")
            self.keys("Escape")
            self.wait_gone(shown)

    def test_desktop_file_and_icons(self):
        self.assertEqual(run("desktop-file-validate", share / f"applications/{APP}.desktop").stdout, "")
        for icon in f"scalable/apps/{APP}.svg", f"symbolic/apps/{APP}-symbolic.svg":
            self.assertTrue(ElementTree.parse(share / "icons/hicolor" / icon).getroot().tag.endswith("svg"))

    def test_metainfo(self):
        metainfo = share / f"metainfo/{APP}.metainfo.xml"
        report = subprocess.run(["appstreamcli", "validate", "--no-net", "--no-color", metainfo], capture_output=True,
                                text=True, env=self.env).stdout
        self.assertIn("Validation", report)
        # These two follow from the project having no place on the web; docs/packaging.md has the remedy.
        self.assertEqual([line for line in report.splitlines() if line.startswith(("E:", "W:")) and
                          "url-homepage-missing" not in line and "web-url-expected" not in line], [])
        component = ElementTree.parse(metainfo)
        for image in component.iter("image"):
            self.assertTrue((share / "ferrule/screenshots" / Path(image.text).name).exists(), image.text)
        self.assertIn(component.find("releases/release").get("version"), self.ctl("--version").stdout)

    def test_mime_types_open_in_ferrule(self):
        shutil.copytree(share / "mime", self.folder / "mime")
        self.assertNotIn("rror", run("update-mime-database", self.folder / "mime").stderr)
        types = dict(line.split(":")[::-1] for line in (self.folder / "mime/globs").read_text().splitlines()
                     if not line.startswith("#"))
        self.assertLessEqual({"*.kp32", "*.tk2", "*.ou4", "*.ou4show", "*.mp714", "*.k3106", "*.fwimg"}, set(types))
        for name in types.values():
            self.assertIn(name + ";", (share / f"applications/{APP}.desktop").read_text())

    def test_man_pages(self):
        for name in "ferrule", "ferrulectl":
            self.assertEqual(run("groff", "-man", "-ww", "-z", share / f"man/man1/{name}.1").stderr, "")
        for command in self.complete("kp32", "")[:5] + self.complete(""):
            self.assertIn(command, (share / "man/man1/ferrulectl.1").read_text())

    def complete(self, *words):
        script = '. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _ferrulectl; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, "-", share / "bash-completion/completions/ferrulectl",
                   prefix / "bin/ferrulectl", *words).stdout.split()

    def test_completion(self):
        self.assertEqual(self.complete("k"), ["kp32", "k3106"])
        self.assertEqual(self.complete("kp32", "st"), ["start", "stop"])
        self.assertEqual(self.complete("kp32", "get", "ru"), ["running"])
        self.assertEqual(self.complete("kp32", "upload", "a", "--st"), ["--start"])
        self.assertEqual(self.complete("tk2", "check", "--model", ""), ["24", "12"])
        self.assertIn("demo", self.complete("kp32", "info", "--port", ""))

    def test_each_flatpak_permission_has_its_reason(self):
        for permission in json.loads((SOURCE / f"flatpak/{APP}.json").read_text())["finish-args"]:
            self.assertIn(f"`{permission}`", (SOURCE / "docs/packaging.md").read_text())


if __name__ == "__main__":
    harness.main(installed)
