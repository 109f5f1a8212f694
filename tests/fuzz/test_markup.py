"""Text that looks like Pango markup is shown as it is. Any warning from the window fails a test too."""

import json

from window import WindowCase, main

TEXT = "<b>a_b & <i"


class Markup(WindowCase):
    def test_names_and_a_units_own_text(self):
        self.launch(self.write(TEXT + ".mp714", json.dumps({
            "format": "ferrule-mp714", "version": 1, "description": TEXT, "user_data": TEXT,
            "signals": {"relay1": {"on": True, "name": TEXT}}})))
        self.find(TEXT + ".mp714", "label")
        self.menu("Unit Menu", "Rename…")
        self.fill("Name", TEXT + " unit")
        self.press("Rename")
        self.find(TEXT + " unit", "list item")
        self.connect(self.simulate("mp714"))
        self.press("Upload*")
        self.write_to_unit()
        self.press("Show the Monitor")
        self.menu("Unit Menu", "Unit Information")
        self.find(TEXT, "label")

    def test_problems_and_failures(self):
        self.launch(self.write("a.ou4", TEXT.replace(" ", "") + "\n"))
        self.find("*Unknown command “<b>a_b&<i”*")
        self.select_unit("KP32/8")
        self.press("Port")
        self.fill("Path or network address", str(self.folder / TEXT))
        self.press("Use This Address")
        self.press("Connect", "push button")
        self.find(f"*There is no port {self.folder / TEXT}*")


if __name__ == "__main__":
    main()
