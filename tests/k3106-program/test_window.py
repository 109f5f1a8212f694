"""The K-3106's editor, debugger and front panel in the real window."""

import shutil

import window
from harness import PROGRAMS, wait_for
from window import WindowCase, main, xdotool

MAIN = """#include k3106.inc
#include names.inc
        start_task 1, count     ; запуск
        end_main_task
count   call rest
        incr ticks
        jmp count
rest    SFTStrt 1, PERIOD
        SFWtTmr 1
        return
        end
"""
NAMES = "; имена регистров\nticks equ 0x10\n#define PERIOD d'100'\n"


def as_notepad_saves(text):
    return text.replace("\n", "\r\n").encode("cp1251")


class ProgramView(WindowCase):
    def open_project(self):
        self.write("names.inc", as_notepad_saves(NAMES))
        self.launch(self.write("main.asm", as_notepad_saves(MAIN)), dark=True)
        self.find("names.inc", "page tab")
        self.click(self.find("Program text"))

    def go_to(self, line, *keys):
        self.keys("ctrl+Home", *["Down"] * (line - 1), *keys)

    def point_at(self, line, column, right=3):
        """A point on the screen, some pixels to the right of where a character of the main file begins."""
        offset = len("".join(MAIN.splitlines(True)[:line - 1])) + column - 1
        text = self.find("Program text").queryText()
        x, y, _, height = text.getCharacterExtents(offset, window.atspi.WINDOW_COORDS)
        return self.point(self.app[0], x + right, y + height / 2)

    def test_editing_through_an_include(self):
        self.open_project()
        self.go_to(6, "End")
        self.find("*Adds one to the register. Flags: Z N C OV.    ticks = 0x10 (16)*")
        self.keys("F12")
        self.wait_text("Text of names.inc", "имена регистров")

        self.type("old_")
        self.find("*“ticks” is not defined*")
        self.keys("BackSpace", "BackSpace", "BackSpace", "BackSpace", "End", "1")
        self.wait_gone("*“ticks” is not defined*")
        self.keys("ctrl+s")
        wait_for(lambda: (self.folder / "names.inc").read_bytes() == as_notepad_saves(NAMES.replace("0x10", "0x101")))
        self.wait_gone("• *")
        self.assertEqual((self.folder / "main.asm").read_bytes(), as_notepad_saves(MAIN))

        self.keys("ctrl+End")
        self.type(" sfledi")
        self.find("SFledinv")
        self.keys("Down", "Return")
        self.wait_text("Text of names.inc", " SFledinv")
        wait_for(lambda: any("SFledinv" in draft.read_text() for draft in (self.data / "drafts").glob("*")))
        self.process.kill()
        self.process.wait()

        self.launch()
        self.select_unit("K-3106")
        self.click(self.find("names.inc", "page tab"))
        self.wait_text("Text of names.inc", " SFledinv")
        self.find("*“SFledinv lamp” takes 1 operand*")
        self.keys("ctrl+q")
        self.press("Discard")
        self.assertEqual(self.process.wait(30), 0)
        self.assertEqual(list((self.data / "drafts").glob("*")), [])

    def test_debugging(self):
        self.open_project()
        xdotool("mousemove", *self.point_at(5, 15), "keydown", "ctrl", "click", 1, "keyup", "ctrl")
        wait_for(lambda: self.find("Program text").queryText().caretOffset == MAIN.index("rest    "), "the definition")
        xdotool("mousemove", *self.point_at(9, 1, right=-13), "click", 1)
        self.keys("F5")
        self.find("Breakpoint at main.asm:9")
        self.find("count, main.asm:5")
        self.find("100 ms left")
        wait_for(lambda: self.keys("x") or self.has("End debugging with*"), "the reason why nothing is typed")
        self.keys("ctrl+b")
        for key, line in ("F7", 10), ("F7", 6), ("F8", 7), ("F8", 5), ("F8", 6):
            self.keys(key)
            self.find(f"Paused at main.asm:{line}")
        self.find("0.200 s")

        self.press("Break when ticks changes")
        self.find("Break when ticks changes", "check box", where=self.is_on)
        self.press("Run in the Debugger*")
        self.find("ticks changed from 1 to 2 after main.asm:6")
        self.click(self.find("Show or change a register", ("text", "entry")))
        self.type("ticks = 0x20")
        self.keys("Return", "F5")
        self.find("ticks changed from 32 to 33*")
        self.press("End Debugging*")
        self.wait_gone("Break when ticks changes")

    def test_rehearsing_a_fire(self):
        self.launch(shutil.copy(PROGRAMS / "k3106/fire-panel.asm", self.folder))
        self.press("Step (F7)")
        self.press("Break when fires changes")
        self.find("Break when fires changes", "check box", where=self.is_on)
        self.press("Loop 2: Fire")
        self.press("Run in the Debugger*")
        self.find("fires changed from 0 to 4*")
        self.press("Run in the Debugger*")
        self.find("116  0x0074")
        self.find("Running")

        slider = self.find("Current of loop 0")
        self.drag(self.point(slider), self.point(slider, -8), steps=2)
        self.find("Loop 0: Open", where=self.is_on)

    def test_panel_and_upload_on_the_demo(self):
        self.launch("--demo")
        self.select_unit("K-3106")
        self.show_view("Monitor")
        self.find("Loop 1: Normal", where=self.is_on)
        self.press("Loop 1: Short")
        self.find("Loop 1: Short", where=self.is_on)
        self.press("sw3")
        self.find("sw3", "push button", where=self.is_on)

        self.show_view("Program")
        self.menu("Examples", "Blinker")
        self.press("Upload…")
        self.find("*SFledinv 1*")
        self.write_to_unit(start=True)


if __name__ == "__main__":
    main()
