"""No edit is lost."""

from pathlib import Path

from harness import wait_for
from window import WindowCase, main

DIALOG = ("dialog", "frame", "alert")
PROGRAM = "; Насос\r\nS 00 00 00 00 01 0010\r\nS 00 00 00 00 00 0000\r\n"


class Documents(WindowCase):
    def open_and_edit(self):
        self.path = Path(self.write("pump.kp32", PROGRAM.encode("cp1251")))
        self.launch(self.path)
        self.find("pump.kp32", "label")
        self.press("Text")
        self.click(self.find("Program text"))
        self.keys("ctrl+End")
        self.type("; edited")
        self.wait_text("Program text", "; edited")

    def test_saved_as_it_came_and_never_over_another_programs_change(self):
        self.open_and_edit()
        self.keys("ctrl+s")
        wait_for(lambda: self.path.read_bytes() == (PROGRAM + "; edited").encode("cp1251"), "the save")
        self.path.write_text("; theirs\n")
        self.type("!")
        self.keys("ctrl+s")
        self.find("File Changed on Disk")
        self.press("Cancel")
        self.wait_gone("File Changed on Disk")
        self.assertEqual(self.path.read_text(), "; theirs\n")

        self.menu("File", "Save As…")
        self.choose_file(self.folder / "table.csv")
        self.find("*“pump.kp32” itself has not been saved.")
        self.press("Close", within=self.find("Exported “table.csv”", DIALOG))
        self.wait_active("Ferrule")

        self.menu("File", "pump.kp32")
        self.press("Save", within=self.find("Save Changes?", DIALOG))
        self.press("Replace")
        self.find("pump.kp32", "label")
        self.press("Text")
        self.assertEqual(self.text("Program text"), PROGRAM.replace("\r", "") + "; edited!")

    def test_an_included_file_has_undo_a_draft_and_the_same_care(self):
        names = Path(self.write("names.inc", "ticks equ 0x10\n"))
        self.launch(self.write("main.asm", "#include names.inc\n        incr ticks\n        end\n"))
        self.click(self.find("names.inc", "page tab"))
        self.click(self.find("Text of names.inc"))
        self.type(";")
        self.wait_text("Text of names.inc", ";")
        self.press("Undo")
        wait_for(lambda: ";" not in self.text("Text of names.inc"), "the undo")
        self.press("Redo")
        self.wait_text("Text of names.inc", ";")

        names.write_text("ticks equ 0x20\n")
        self.menu("File", "Save As…")
        self.choose_file(self.folder / "copy.asm")
        self.find("Another program has changed “names.inc”*")
        self.press("Cancel")
        self.wait_active("Ferrule")
        self.assertEqual(names.read_text(), "ticks equ 0x20\n")

        self.find("Text of names.inc").queryEditableText().insertText(0, "; last\n", 7)
        self.process.terminate()
        self.process.wait(30)
        self.assertIn("; last", "".join(draft.read_text() for draft in self.data.glob("drafts/*.draft")))

    def test_draft_survives_a_kill_and_closing_asks(self):
        self.open_and_edit()
        wait_for(lambda: any("edited" in draft.read_text() for draft in self.data.glob("drafts/*.draft")), "a draft")
        self.process.kill()
        self.process.wait()

        self.launch()
        self.find("• pump.kp32")
        self.keys("ctrl+q")
        self.press("Cancel")
        self.wait_gone("Save Changes?")
        self.keys("ctrl+q")
        self.press("Save", within=self.find("Save Changes?", DIALOG))
        self.assertEqual(self.process.wait(30), 0)
        self.assertEqual(self.path.read_bytes(), (PROGRAM + "; edited").encode("cp1251"))
        self.assertEqual(list(self.data.glob("drafts/*")), [])

    def test_problems_undo_and_the_question_before_replacing(self):
        self.open_and_edit()
        self.keys("Return")
        self.type("N 2")
        self.find("NEXT without FOR*")
        while "N 2" in self.text("Program text"):
            self.press("Undo")
        self.wait_gone("NEXT without FOR*")
        self.menu("Examples", "Traffic junction")
        self.press("Discard")
        self.find("traffic-junction.kp32", "label")
        self.assertEqual(self.path.read_bytes(), PROGRAM.encode("cp1251"))


if __name__ == "__main__":
    main()
