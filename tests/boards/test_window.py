"""Updating the firmware of a unit under QEMU from the real window."""

import os

from board_case import Board, bundled, make_image, version_of
from window import WindowCase, main

KNOCK = b"CR208\rCR202\rCR207\rCR202\rCR208\r"
INTO_BOOTLOADER = bytes.fromhex("01 10 7f20 0001 02 424c 1ea2")


class Firmware(WindowCase):
    def test_update_and_reconnect(self):
        board = Board(self, "kp32")
        board.ctl("flash", self.write("old.fwimg", make_image("kp32", "0.0.1")), "--yes")
        self.launch()
        self.connect(board.port)
        self.menu("Unit Menu", "Flashing Wizard…")
        self.press("Update Firmware…*", "push button")
        self.find("The Bundled Firmware")
        self.press("The Bundled Firmware*", "push button")
        self.find("0.0.1 (build*")
        self.find(f"{version_of(bundled('kp32'))} (build*")
        self.press("Write to the Unit")
        self.find("Firmware Updated")
        self.press("Show the Monitor")
        self.wait_gone("Firmware Updated")
        self.find("Disconnect")

    def test_recovering_a_unit_that_cannot_be_connected(self):
        board = Board(self, "kp32")
        port = os.open(board.port, os.O_WRONLY | os.O_NOCTTY)
        os.write(port, KNOCK + INTO_BOOTLOADER)
        os.close(port)
        board.wait_for_pins(b"off\noff\n")
        self.launch()
        self.press("Port")
        self.fill("Path or network address", board.port)
        self.press("Use This Address")
        self.wait_gone("Use This Address")
        self.menu("Unit Menu", "Update Firmware…")
        self.press("The Bundled Firmware*", "push button")
        self.find("The unit is waiting in its bootloader*")
        self.press("Write to the Unit")
        self.press("Show the Monitor")
        self.find("Disconnect")

    def test_a_factory_unit_is_refused(self):
        port = self.simulate("kp32")
        self.launch(dark=True)
        self.connect(port)
        self.drop(self.write("new.fwimg", make_image("kp32", "2.0")))
        self.find("*taken for a factory unit*")
        self.assertFalse(self.has("Write to the Unit"))
        self.keys("Escape")
        self.wait_gone("The Update Failed")
        self.find("Disconnect")


if __name__ == "__main__":
    main()
