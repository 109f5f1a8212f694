import itertools
import signal
import subprocess
import sys
from pathlib import Path

from harness import trace_rows, wait_for
from window import WindowCase, main

SELECTED = "Value of the selected register"


class Page(WindowCase):
    def open(self, view, port):
        self.launch()
        self.select_unit("K-3106")
        self.show_view(view)
        self.connect(port)

    def enter(self, name, text):
        def typed():
            self.click(self.find(name, ("text", "entry")))
            self.keys("ctrl+a")
            self.type(text)
            return self.text(name) == text
        wait_for(typed, f"{name!r} to take the keys")
        self.keys("Return")

    def keys_before_a_reply(self, *keys):
        self.simulator.send_signal(signal.SIGSTOP)
        self.keys(*keys)
        self.simulator.send_signal(signal.SIGCONT)

    def test_registers(self):
        port = self.simulate("k3106", "--listen", 0)

        def holds(reading):
            return self.ctl("k3106", "get", reading.split("=")[0], "--port", port).stdout.strip() == reading

        self.open("Registers", port)
        self.enter("Go to register", "0xFA0")
        self.find("r4000", "label")
        self.wait_text(SELECTED, "0")
        # The unit confirms one value while the next is being typed.
        self.keys_before_a_reply("5", "Return", "3", "2")
        wait_for(lambda: holds("r4000=5"), "the first write")
        self.keys("1", "Return")
        wait_for(lambda: holds("r4000=321"), "the write")

        self.keys("9", "Escape", "Insert")
        self.fill("Name of r4000", "Boiler")
        self.fill("Scale of r4000", "0.1")
        self.wait_text("Value of r4000", "32.1")
        self.find("r4000 (Boiler)", "label")
        self.press("Record…")
        self.choose_file(self.folder / "boiler.csv")
        self.find("Stop Recording")
        self.enter("Value of r4000", "7.25")
        wait_for(lambda: self.has("*in steps of 0.1*") or self.keys("Return"), "the toast")
        self.enter("Value of r4000", "7.2")
        self.wait_text(SELECTED, "72")
        self.ctl("k3106", "set", "r3990..r4000=500", "--port", port)
        self.wait_text("Value of r4000", "50")
        self.press("Stop Recording")
        self.find("Record…")
        # After a poll that came late there is a gap, and then the same value again.
        values = [value for _, name, value in trace_rows((self.folder / "boiler.csv").read_text()) if name == "r4000"]
        self.assertEqual([value for value, _ in itertools.groupby(values)], [321, 72, 500])

        self.press("Save Range…")
        self.fill("Range", "r3999..r4000")
        self.press("Choose a File…")
        self.choose_file(self.folder / "range.csv")
        wait_for((self.folder / "range.csv").exists, "the file")
        self.ctl("k3106", "set", "r3999=1", "--port", port)
        self.press("Load Values…")
        self.choose_file(self.folder / "range.csv")
        self.write_to_unit()
        self.assertTrue(holds("r3999=500"))

        # A late line of the controller's menu is not shown as that of the device named since.
        self.press("Close", "push button")
        self.wait_active("Ferrule")
        self.show_view("Port Menu")
        self.enter("Device", "01")
        self.find("01/05*")
        self.keys_before_a_reply("Return", "0", "3")
        self.wait_text("Device", "0103")
        self.assertFalse(self.has("01/05*"))

    def test_settings_menu_and_terminal(self):
        self.open("Settings", "demo")
        self.fill("RS-485 port 1, Reply timeout", "48")
        self.find("25 ms")
        self.fill("RS-485 port 2, Highest master address", "2")
        self.find("Multi-master")
        self.enter("RS-485 port 1, Slave address", "300")
        self.find("*“300” is not a whole number from 0 to 255*")
        self.find("0x01")
        self.fill("LAN 1, IP address", "10.1.2.3")

        self.show_view("Port Menu")
        self.find("01/05 Port 1 (RS-485)")
        self.enter("Device", "0103")
        self.press("Enter")
        self.find("01/11 Speed: 19200")
        self.press("Next Item")
        self.find("02/11 Slave address: 03")

        self.show_view("Terminal")
        self.fill("Device", "010315")
        self.fill("Command", "read 15")
        self.press("Send")
        self.wait_text("Traffic", "from unit 3: from unit 21: value 0")

        self.menu("Unit Menu", "Scan the Bus…")
        self.press("Scan the Bus", "push button")
        self.find("Unit 117")
        self.press("Close", "push button")
        self.wait_gone("Unit 117")
        self.wait_active("Ferrule")

        self.show_view("Settings")
        self.click(self.find("LAN 1, IP address", ("text", "entry")))
        self.keys("ctrl+u")
        self.find("*This will cut the connection. Connect again at 10.1.2.3*")
        self.assertFalse(self.has("*Slave address*", within=self.find("Flashing Wizard")))
        self.write_to_unit()

    def test_factory_unit(self):
        unit = self.spawn(sys.executable, Path(__file__).with_name("outside_unit.py"), "tcp", stderr=subprocess.DEVNULL)
        self.open("Settings", unit.stdout.readline().strip())
        self.find("A factory unit takes settings only*")
        self.fill("LAN 2, Transit to RS-485 port 1", "0x75")
        self.press("Export a Sheet…")
        self.choose_file(self.folder / "sheet.txt")
        wait_for((self.folder / "sheet.txt").exists, "the sheet")
        self.assertIn("117  hex 75", (self.folder / "sheet.txt").read_text())
        self.show_view("Port Menu")
        self.find("The maker has not published the menu*")
        self.show_view("Registers")
        self.enter("Go to register", "100")
        self.wait_text(SELECTED, "300")


main()
