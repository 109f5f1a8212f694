"""The sidebar and the connection bar."""

import os

from harness import stop_process
from window import WindowCase, main


class Units(WindowCase):
    def test_added_named_remembered_and_removed(self):
        port = self.simulate("kp32")
        self.launch()
        self.menu("Add a Unit", "KP32/8: Sequencer")
        self.find("KP32/8 (2)", "list item")
        self.menu("Unit Menu", "Rename…")
        self.fill("Name", "Pump <house> & yard")
        self.press("Rename")
        self.find("Pump <house> & yard", "list item")
        self.connect(port)
        self.show_view("Terminal")
        self.find("Traffic")
        self.keys("ctrl+q")
        self.assertEqual(self.process.wait(30), 0)

        self.launch()
        self.find("Traffic")
        self.find(port, "label")
        self.assertFalse(self.has("Disconnect"))
        self.menu("Unit Menu", "Remove…")
        self.press("Remove", "push button")
        self.wait_gone("Pump <house> & yard")
        self.find("KP32/8", "list item")

        for name in "KP32/8 (2)", "KP32/8 (3)":
            self.menu("Add a Unit", "KP32/8: Sequencer")
            self.find(name, "list item")
        self.select_unit("KP32/8 (2)")
        self.menu("Unit Menu", "Remove…")
        self.press("Remove", "push button")
        self.wait_gone("KP32/8 (2)")
        self.menu("Add a Unit", "KP32/8: Sequencer")
        self.find("KP32/8 (2)", "list item")

    def test_wrong_port_then_unplugged_then_back(self):
        link = self.folder / "adapter"
        self.launch()
        self.press("Port")
        self.fill("Path or network address", str(link))
        self.press("Use This Address")
        self.press("Connect", "push button")
        self.find("There is no port*")

        os.symlink(self.simulate("kp32"), link)
        self.press("Connect", "push button")
        self.find("Disconnect")
        link.unlink()
        stop_process(self.simulator)
        self.find("The port has gone*")
        self.assertFalse(self.has("Reconnect"))
        os.symlink(self.simulate("kp32"), link)
        self.find("The port is back.")
        self.press("Reconnect")
        self.menu("Unit Menu", "Unit Information")
        self.find("The unit was switched on (event 012)")


if __name__ == "__main__":
    main()
