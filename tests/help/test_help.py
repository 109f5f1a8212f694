import re
import subprocess
import xml.etree.ElementTree as ElementTree

from harness import PROGRAMS, SOURCE
from window import WindowCase, main

PAGES = sorted((SOURCE / "help/C").glob("*.page"))
MALLARD = "{http://projectmallard.org/1.0/}"


class Help(WindowCase):
    def test_pages_are_valid_mallard_with_no_dead_link(self):
        for check in "validate", "links", "ids":
            result = subprocess.run(["yelp-check", check, *PAGES], capture_output=True, text=True, env=self.env)
            self.assertEqual((result.returncode, result.stdout), (0, ""))

    def test_every_control_that_it_names_exists(self):
        source = "".join(path.read_text() for path in (SOURCE / "src").rglob("*") if path.suffix in (".c", ".ui"))
        labels = set(re.findall(r'_\("([^"]+)"\)', source) + re.findall(r'translatable="yes">([^<]+)<', source))
        labels |= {path.stem.replace("-", " ").capitalize() for path in PROGRAMS.glob("*/*")}
        named = {" ".join(gui.text.split()) for page in PAGES for gui in ElementTree.parse(page).iter(MALLARD + "gui")}
        self.assertEqual(named - labels, {"+", "⋮"})

    def assert_f1_opens(self, title, over="Ferrule"):
        self.wait_active(over)
        self.keys("F1")
        self.wait_active("Help: " + title)
        self.find(title, "list item")
        self.keys("Escape")
        self.wait_active(over)

    def test_f1_opens_the_page_for_what_is_shown(self):
        self.launch()
        self.assert_f1_opens("KP32/8 sequencer")
        self.show_view("Terminal")
        self.find("Traffic")
        self.assert_f1_opens("The terminal")
        self.menu("Unit Menu", "Flashing Wizard…")
        self.assert_f1_opens("Flashing", over="Flashing Wizard")


if __name__ == "__main__":
    main()
