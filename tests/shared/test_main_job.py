"""A technician's whole job in the real window, and the ways in which it can go wrong."""

import os

from harness import PROGRAMS, stop_process, wait_for
from window import WindowCase, main

FOUNTAIN = PROGRAMS / "kp32/fountain.kp32"


class MainJob(WindowCase):
    def test_connect_drop_review_upload_start_and_watch(self):
        port = self.simulate("kp32")
        self.launch()
        self.connect(port)
        self.drop(FOUNTAIN)
        self.find("16 changes")
        self.find("9, 32 on for 1 s")
        self.write_to_unit()
        self.press("Show the Monitor")
        pump = self.find("out32*", "push button")
        self.assertFalse(self.is_on(pump))
        self.press("Start")
        wait_for(lambda: self.is_on(pump), "the pump's lamp")

        self.show_view("Terminal")
        self.wait_text("Traffic", "save to FLASH → done")
        self.assertNotIn("read counter", self.text("Traffic"))
        self.press("Polling")
        self.wait_text("Traffic", "read outputs 25–32 → 32 on")
        self.press("Disconnect")
        self.find("Connect", "push button")
        self.assertEqual(self.ctl("kp32", "get", "running", "--port", port).stdout, "running=1\n")

    def test_terminal(self):
        self.launch()
        self.connect()
        self.show_view("Terminal")
        self.find("Command", ("text", "entry"), where=self.is_focused)
        self.type("cr 21")
        self.keys("Tab", "Tab", "Return")
        self.wait_text("Traffic", "read the last event → ")
        self.fill("Command", "СR 999")
        self.keys("Return")
        self.find("The unit answered with error 004*")
        self.keys("Up", "Up")
        self.wait_text("Command", "CR 212")

        self.press("Hex")
        self.wait_text("Traffic", "43 52 20 39 39 39 0D")
        self.fill("Search the traffic", "error 004")
        wait_for(lambda: len(self.text("Traffic").splitlines()) == 1, "the search")
        self.press("Copy the Traffic")
        wait_for(lambda: "45 20 30 30 34 0D" in self.clipboard(), "the clipboard")
        self.press("Save the Traffic")
        self.choose_file(self.folder / "traffic.txt")
        wait_for((self.folder / "traffic.txt").exists)
        self.assertIn("error 004", (self.folder / "traffic.txt").read_text())

    def test_a_bad_file_is_explained_and_nothing_is_written(self):
        self.launch("--demo")
        self.find("Disconnect")
        for name, text, problem in (("torn.fwimg", "FerruleF", "The image is damaged*"),
                                    ("<b>.kp32", "F 1 0002\n", "FOR without NEXT*")):
            self.spawn(self.process.args[0], self.write(name, text),
                       env={**self.env, "XDG_RUNTIME_DIR": os.environ["XDG_RUNTIME_DIR"]})
            self.find(problem)
            self.assertEqual(self.has("Open in the Editor"), name.endswith(".kp32"))
        self.assertEqual(len(list(self.matching("Flashing Wizard", "dialog"))), 1)
        self.find("This Cannot Be Uploaded")
        self.assertFalse(self.has("Write to the Unit"))
        self.press("Open in the Editor")
        self.find("<b>.kp32", "label")

    def test_cable_pulled_during_an_upload_then_restore(self):
        link = self.folder / "adapter"
        os.symlink(self.simulate("kp32", "--paced"), link)
        lines = "".join(f"S 00 00 00 00 01 {number:04}\n" for number in range(199, -1, -1))
        self.launch(self.write("long.kp32", lines))
        self.connect(str(link))
        self.press("Upload…")
        self.press("Write to the Unit")
        self.find("Writing the lines that differ")
        stop_process(self.simulator)
        self.find("The Upload Failed")
        self.find("*parts of both programs*")

        link.unlink()
        port = self.simulate("kp32")
        self.ctl("kp32", "send", "CW 000 S 00 00 00 00 01 0199", "--port", port)
        os.symlink(port, link)
        self.press("Restore the Backup")
        self.find("Not Connected")
        self.press("Connect", "push button")
        self.find("1 change")
        self.write_to_unit()
        self.press("Show the Monitor")
        self.press("Disconnect")
        self.find("Connect", "push button")
        self.assertEqual(self.ctl("kp32", "send", "CR 000", "--port", port).stdout, "S 00 00 00 00 00 0000\n")

    def test_wizard_offers_examples_and_backups(self):
        self.launch()
        self.connect()
        self.keys("ctrl+shift+u")
        self.press("Wiring test", "push button")
        self.write_to_unit(start=True)
        self.keys("Escape")
        self.wait_gone("Uploaded")
        self.menu("Unit Menu", "Flashing Wizard…")
        self.find("1 backup")
        self.press("2*", "push button")
        self.find("32 changes")
        self.find("A program is running*")


if __name__ == "__main__":
    main()
