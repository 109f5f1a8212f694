"""Updating the firmware of a unit under QEMU from the real window."""

from board_case import Board, bundled, make_image, version_of
from window import WindowCase, main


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
