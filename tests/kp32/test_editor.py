"""The KP32/8's table editor and front panel, in the real window."""

from pathlib import Path

from harness import wait_for
from window import WindowCase, main, xdotool

END = "S 00 00 00 00 00 0000"
THREE = ["S 00 00 00 00 01 0010", "S 00 00 00 00 02 0020", "S 00 00 00 00 04 0030", END]


class Table(WindowCase):
    def open(self, lines):
        self.path = self.write("tank.kp32", "\n".join(lines) + "\n")
        self.launch(self.path)
        self.find("tank.kp32")
        self.table = self.find("Program table")
        self.cursor = self.table[0]
        self.click(self.table, 5, 5)

    def enter(self, text):
        self.type(text)
        self.keys("Return")

    def refuses(self, key, cause):
        """A toast may go before a slow machine has seen it, so the key is pressed until one is seen."""
        wait_for(lambda: self.keys(key) or self.has(cause), cause)

    def set_clipboard(self, text):
        super().set_clipboard(text)
        wait_for(lambda: self.clipboard().split() == text.split(), "the clipboard")

    def cursor_says(self, words):
        self.find(words, "table cell", self.table)

    def assert_file(self, lines):
        """Saves, and compares the file."""
        def saved():
            self.keys("ctrl+s")
            return [line for line in Path(self.path).read_text().splitlines() if line]

        try:
            wait_for(lambda: saved() == lines)
        except AssertionError:
            self.assertEqual(saved(), lines)

    def cell(self, row, column, words):
        """Takes the cursor to another cell, and returns its point on the screen."""
        points = [self.point(self.cursor)]
        self.keys("ctrl+Home", "Home", *["Down"] * row, *["Right"] * column)
        self.cursor_says(words)

        def settled():
            points.append(self.point(self.cursor))
            return points[0] != points[-1] == points[-2]
        wait_for(settled, "a layout")
        return points[-1]


class Editing(Table):
    def test_keyboard_alone(self):
        self.open([THREE[0], END])
        self.keys("Insert")
        self.type("2,5\t")
        self.cursor_says("Line 1, output 1: off")
        self.keys("Right", "shift+Right", "space", "F2")
        self.enter("Pump\tFan")
        self.cursor_says("Line 1, output 3 (Pump): on")
        self.keys("End")
        self.enter("Fill")
        self.keys("Up", "shift+Up", "ctrl+l")
        self.find("Repeats of line 0", "text")
        self.enter("4")
        self.find("Total: 0:14.0")
        names, fill = ["; out3 = Pump", "; out4 = Fan"], "S 00 00 00 00 06 0025  ; Fill"
        self.assert_file([*names, "F 1 0004", THREE[0], fill, "N 1", END])

        self.keys("Tab", "shift+Tab", "ctrl+d", "alt+Down", "ctrl+shift+l")
        self.assert_file([*names, THREE[0], fill, THREE[0], END])
        self.keys("Delete")
        self.assert_file([*names, END])
        self.keys("ctrl+z", "ctrl+z", "ctrl+z", "ctrl+shift+z")
        self.assert_file([*names, "F 1 0004", THREE[0], fill, THREE[0], "N 1", END])

    def test_times_and_problems(self):
        self.open(["F 1 0002", THREE[0], "N 1", END])
        self.keys("Down")
        self.type("0.25")
        self.refuses("Return", "*finer than the step of 0.1*")
        self.assertEqual(self.text("Seconds of line 1"), "0.25")
        self.keys("ctrl+a")
        self.enter("1500")
        self.cursor_says("Seconds of line 1: 999.9. Lines 1 to 2 are selected")
        self.keys("Down", "7", "Escape", "8", "Up", "ctrl+z")
        self.assert_file(["F 1 0002", "S 00 00 00 00 01 9999", "S 00 00 00 00 01 5001", "N 1", END])

        self.keys("Down", "Delete", "ctrl+Home")
        self.cursor_says("Repeats of line 0: 2. Error: FOR without NEXT*")
        self.find("No preview while the program has errors")
        self.keys("5")
        self.assert_file(["F 1 0005", "S 00 00 00 00 01 9999", "S 00 00 00 00 01 5001", END])

    def test_pointer(self):
        self.open(THREE)
        start, end = self.cell(0, 7, "Line 0, output 4: off"), self.cell(2, 8, "Line 2, output 5: off")
        self.drag(start, end, steps=3)
        self.assert_file(["S 00 00 00 00 19 0010", "S 00 00 00 00 1A 0020", "S 00 00 00 00 1C 0030", END])
        self.keys("ctrl+z")
        self.assert_file(THREE)
        xdotool("mousemove", *end, "click", 1)
        self.cursor_says("Line 2, output 5: on")
        self.press("Undo")
        self.cursor_says("Line 2, output 5: off")

        first, third = self.cell(0, 0, "Line 0: 1 on for 1 s"), self.cell(2, 0, "Line 2: 3 on for 3 s")
        second = (first[0], (first[1] + third[1]) // 2)
        self.drag(first, second, steps=2)
        self.drag(second, third, steps=2)
        self.assert_file([THREE[2], THREE[0], THREE[1], END])

        xdotool("mousemove", *self.cell(1, 3, "Seconds of line 1: 1"), "click", 1)
        self.find("Seconds of line 1", "text")
        self.type("9")
        self.click(self.find("Duplicate Lines"))
        self.assert_file([THREE[2], "S 00 00 00 00 01 0090", "S 00 00 00 00 01 0090", THREE[1], END])

        xdotool("mousemove", *start, "click", 3)
        self.press("Name Output", "menu item")
        self.find("Name of output 4", "text")
        self.enter("Valve")
        self.cursor_says("Line 0, output 4 (Valve): off")

    def test_from_full_to_empty(self):
        self.open([THREE[0]] * 199 + [END])
        self.keys("ctrl+End", "Insert", "Down")
        self.cursor_says("Seconds of line 200: 0. Error: The program has 201 lines*")
        wait_for(lambda: self.box(self.cursor)[1] < self.box(self.table)[1] + self.box(self.table)[3], "scrolling")
        self.keys("ctrl+a", "Delete", "space", "F2", "ctrl+l", "alt+Down")
        self.cursor_says("The program has no lines")
        self.keys("ctrl+z")
        self.find("201 of 200 lines")

    def test_clipboard(self):
        self.open([THREE[0], END])
        self.set_clipboard("seconds\tout2 (Fan)\r\n2\tx\r\n")
        self.keys("Down", "ctrl+v")
        self.find("3 of 200 lines")
        self.set_clipboard("3\t\t\t1\r\n0.01\t1\r\n")
        self.keys("Down")
        self.refuses("ctrl+v", "Nothing was pasted, because of row 2*")
        self.set_clipboard("3\t\t\t1\r\n")
        self.keys("ctrl+v")
        self.assert_file(["; out2 = Fan", *THREE])

        self.keys("ctrl+x", "ctrl+Home", "ctrl+v")
        self.assert_file(["; out2 = Fan", THREE[2], THREE[0], THREE[1], END])
        self.assertEqual(self.clipboard().rstrip(), "state\t3\t\t\t\t\t1")


class Running(Table):
    def test_preview(self):
        self.open(["F 2 0003", "S 00 00 00 00 01 1000", "N 2", "S 00 00 00 00 06 0002", END, THREE[2], END])
        self.find("Preview: line 1 · C2 = 3; 1 on")
        self.find("Preview Position").queryValue().currentValue = 250
        self.find("Preview: line 1 · C2 = 1; 1 on")
        self.keys("Down", "Down", "Down", "ctrl+space")
        self.find("Preview: ended at line 4; all off")
        self.keys("ctrl+End")
        self.find("Total from line 5: 0:03.0")
        self.find("Preview: line 5; 3 on")

    def test_unit_and_panel(self):
        self.open(["; out32 = Pump", "F 3 0007", "S 00 80 00 00 00 0001", "N 3", END])
        self.connect()
        wait_for(lambda: self.click(self.table, 5, 5) or self.is_focused(self.cursor), "the focus")
        self.keys("Down")
        self.type("999.9")
        self.keys("ctrl+u")
        self.write_to_unit(start=True)
        self.press("Show the Monitor")
        self.find("Running; line 1; counters 0, 0, 7, 0")
        self.find("out32 (Pump)", "push button", where=self.is_on)
        self.press("Pause button")
        self.find("Paused; line 1*")

        self.wait_active("Ferrule")
        self.show_view("Program")
        self.press("The unit is paused at line 1")
        self.cursor_says("Line 1: 32 on for 999.9 s")
        self.keys("ctrl+d")
        self.find("The unit is paused at line 1 of another program")
        self.keys("ctrl+z")
        self.find("The unit is paused at line 1")

        self.show_view("Monitor")
        self.press("Start/Stop button")
        self.find("Stopped; line 1; counters 0, 0, 0, 0")
        self.click(self.find("out17", "push button"))
        self.find("out17", "push button", where=self.is_on)


main()
