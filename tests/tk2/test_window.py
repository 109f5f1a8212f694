"""The TK-2's page in the real window."""

import subprocess

from harness import wait_for
from window import WindowCase, main

LATCH = "name start = I0\nname motor = Q0\nmotor = (start | motor) & !I1\nT0(100ms) = motor\nerror 5 = T0\n"
LAMP_GREEN = bytes.fromhex("57e389")


class Tk2(WindowCase):
    def green_in_text(self):
        """How many pixels of the text have the colour of a signal that is on."""
        text = self.find("Program text")
        self.point(text)
        x, y, width, height = self.box(text)
        pixels = subprocess.run(["import", "-window", "root", "-crop", f"{width}x{height}+{x}+{y}", "-depth", "8",
                                 "rgb:-"], check=True, capture_output=True).stdout
        return pixels.count(LAMP_GREEN)

    def test_editing_and_preview(self):
        self.launch(self.write("latch.tk2", LATCH + "\n" * 300 + "name always_on = M0\nalways_on = 1\n"))
        self.find("Q0 (motor) is off")
        self.find("33 of 3072 bytes")
        self.assertEqual(self.green_in_text(), 0)

        self.press("I0 (start) is off")
        self.find("T0 is on")
        self.find("Error history: 5")
        wait_for(self.green_in_text, "signals lit in the text")
        self.press("I0 (start) is on")
        self.press("I1 is off")
        self.find("Q0 (motor) is off")
        self.press("I1 is on")

        self.click(self.find("Program text"), 400, 300)
        wait_for(lambda: self.green_in_text() == 0, "the signals to go off")
        self.keys("ctrl+End")
        wait_for(self.green_in_text, "a lit signal far down the text")
        self.type("Q1 = mot")
        self.find("*Unknown name “mot”*")
        self.find("Q0 (motor) is not known")
        self.keys("ctrl+space")
        self.find("motor", "label")
        self.keys("Down", "Return")
        self.wait_text("Program text", "Q1 = motor")
        self.find("Q1 is off")

    def test_upload_live_values_and_panel(self):
        self.launch(self.write("latch.tk2", LATCH))
        self.connect()
        self.press("Upload…")
        self.find("*outputs go off*")
        self.find("*cannot be read back*")
        self.assertEqual(self.text("Program information*"), "latch")
        self.fill("Program information*", "x" * 23)
        self.find("*stores 22 characters*")
        self.fill("Program information*", "Press 4")
        self.write_to_unit()

        self.press("Show the Monitor")
        self.press("I0 (start)", "push button")
        self.find("Q0 (motor)", "push button", where=self.is_on)
        self.assertFalse(self.is_enabled(self.find("Q0 (motor)", "push button")))

        self.press("Trigger…")
        self.fill("Seconds after", "0.2")
        self.press("Arm")
        self.find("*Waiting until I0*")
        self.press("I0 (start)", "push button")
        self.find("I0 (start)", "push button", where=lambda node: not self.is_on(node))
        self.press("I0 (start)", "push button")
        self.find("*Triggered at*")

        self.show_view("Program")
        self.find("T0 is on")
        wait_for(self.green_in_text, "signals lit in the text")
        self.press("I1 is off")
        self.find("Q0 (motor) is off")

        self.show_view("Terminal")
        self.fill("Command", "?04")
        self.press("Send")
        self.wait_text("Traffic", "Read the program information → “Press 4”")

    def test_bad_hex_is_refused_with_its_line(self):
        self.launch(self.write("latch.tk2", LATCH))
        self.connect(self.simulate("tk2", "--model", "12"))
        self.find("30 of 2048 bytes")
        self.assertFalse(self.is_enabled(self.find("I0 (start) is off")))
        self.drop(self.write("bad.hex", ":0100000055AA\n:0100010055AA\n:00000001FF\n"))
        self.find("*Bad checksum*")
        self.assertFalse(self.has("Write to the Unit"))


if __name__ == "__main__":
    main()
