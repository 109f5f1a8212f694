"""Drawing, dragging and undoing on the timeline, judged by the file that is saved."""

import json

from harness import wait_for
from window import WindowCase, main, xdotool

HEADER, RULER, END_ROOM = 116, 28, 48
BLANK = {"format": "ferrule-asou4-show", "version": 1, "scenes": [{"length_ms": 10000, "blocks": []}]}


class Timeline(WindowCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "a.ou4show"
        self.launch(self.write(self.path.name, json.dumps(BLANK)))
        self.lanes = self.find("Lanes")
        self.point(self.lanes)
        self.area = self.box(self.lanes)

    def at(self, seconds, output, down=0.5):
        """A point of the screen while ten seconds fit the view. Output 0 is the ruler."""
        left, top, width, height = self.area
        y = RULER + (output - 1 + down) * (height - RULER) / 4 if output else RULER / 2
        return round(left + HEADER + seconds * (width - HEADER - END_ROOM) / 10), round(top + y)

    def tap(self, seconds, output):
        xdotool("mousemove", *self.at(seconds, output), "sleep", 0.05, "click", 1)

    def choose(self, tool):
        self.press(tool)
        self.find(tool, "push button", where=self.is_on)

    def use_menu(self, item):
        """An open menu would swallow the next click."""
        self.menu("Scene Menu", item)
        self.wait_gone(item)

    def assert_saved(self, expected, pick):
        seen = []

        def is_saved():
            self.keys("ctrl+s")
            seen[:] = [pick(json.loads(self.path.read_text()))]
            return seen == [expected]
        try:
            wait_for(is_saved, seconds=15)
        except AssertionError:
            self.assertEqual(seen[0], expected)

    def assert_blocks(self, *expected, scene=0):
        self.assert_saved(list(expected), lambda show: [
            (block["kind"], block["output"], block["start_ms"], block["length_ms"])
            for each in show["scenes"][scene:scene + 1] for block in each["blocks"]])

    def test_mouse(self):
        self.choose("Fade")
        self.drag(self.at(1, 1), self.at(3, 1), 3)
        self.assert_blocks(("fade", 1, 1000, 2000))
        self.tap(2, 0)
        self.find("Lamps at 30, 0, 0 and 0")
        self.find("5 of 2550 commands")

        self.choose("Chase")
        self.drag(self.at(6, 2), self.at(8, 4), 3)
        chase = ("chase", 2, 6000, 2000)
        self.drag(self.at(2, 1), self.at(3, 2), 3)
        self.assert_blocks(("fade", 2, 2000, 2000), chase)

        # A block that is pulled into another stops against it.
        self.drag(self.at(3.97, 2), self.at(7, 2), 3)
        self.assert_blocks(("fade", 2, 2000, 4000), chase)
        self.drag(self.at(2.13, 2, 0.93), self.at(2.13, 1), 3)
        self.assert_saved(60, lambda show: show["scenes"][0]["blocks"][0]["from"])

        self.keys("ctrl+z", "ctrl+z", "ctrl+z")
        self.assert_blocks(("fade", 1, 1000, 2000), chase)
        self.keys("ctrl+shift+z")
        self.assert_blocks(("fade", 2, 2000, 2000), chase)

        self.choose("Select")
        self.drag(self.at(0.5, 1), self.at(7, 3), 3)
        self.find("2 blocks")
        self.drag(self.at(7, 3), self.at(6, 2), 3)
        self.assert_blocks(("fade", 1, 1000, 2000), ("chase", 1, 5000, 2000))
        self.drag(self.at(10.2, 0), self.at(8.2, 0), 3)
        self.assert_saved(8000, lambda show: show["scenes"][0]["length_ms"])

    def test_keyboard_and_scenes(self):
        self.tap(0.01, 1)
        self.keys("2", "Return", "Escape", "Down", "4", "Return", "Right", "shift+Right", "Down")
        level, blink = ("level", 1, 0, 1000), ("blink", 3, 1050, 1050)
        self.assert_blocks(level, blink)

        self.keys("ctrl+Left", "ctrl+d")
        self.assert_blocks(level, ("level", 1, 1000, 1000), blink)
        self.keys("Delete", "ctrl+a", "ctrl+x", "0")
        self.assert_blocks()

        self.use_menu("New Scene")
        self.find("Scene 2", "label")
        self.click(self.find("Scene name", ("text", "entry")))
        self.type("By night")
        self.tap(4, 2)
        self.keys("ctrl+v")
        self.assert_blocks(("level", 2, 4000, 1000), ("blink", 4, 5050, 1050), scene=1)
        self.click(self.find("Level", "spin button"), 10)
        self.keys("ctrl+a", "1", "2")
        self.assert_saved(("By night", [12, 12]), lambda show: (
            show["scenes"][1]["name"], [block["level"] for block in show["scenes"][1]["blocks"]]))
        self.find("Lamps at 0, 12, 0 and 0")

        # Undoing turns to the scene that it changes.
        self.use_menu("Duplicate Scene")
        self.find("Scene 3", "label")
        self.tap(9, 1)
        self.keys("ctrl+z")
        self.find("Scene 2", "label")

        self.press("Settings", "push button")
        curve = self.find("Curve of output 2*")
        self.wait_active("Show Settings")
        self.drag(self.point(curve), self.point(curve, 1, 1), 3)
        self.find("Curve of output 2: Level 1 gives brightness 60")
        self.keys("Right", "Down")
        self.find("Curve of output 2: Level 2 gives brightness 59")
        self.press("Colour, output 1")
        self.wait_active("Colour")
        self.find("Black").queryAction().doAction(0)
        self.press("_Select*")
        self.wait_active("Show Settings")
        self.keys("Escape")
        self.wait_active("Ferrule")
        self.assert_saved(({"level": 2, "brightness": 59}, "#000000"),
                          lambda show: (show["knees"][1], show["outputs"][0]["colour"]))


main()
