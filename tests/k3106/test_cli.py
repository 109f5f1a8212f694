import array
import fcntl
import json
import os
import termios

from harness import SOURCE, Case, main, stop_process, trace_rows

SAMPLE = SOURCE / "tests/k3106/samples/settings-1.k3106"
SPEEDS = [1200, 2400, 4800, 7200, 9600, 14400, 19200, 28800, 38400, 57600, 76800, 115200, 153600, 230400, 307200]
TCGETS2 = 0x802C542A


class K3106(Case):
    def k3106(self, *arguments, status=0):
        return self.ctl("k3106", *arguments, status=status)

    def facts(self, *arguments):
        return json.loads(self.k3106(*arguments, "--json").stdout)

    def test_every_speed_is_set_exactly(self):
        port = self.simulate("k3106")
        terminal = os.open(port, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, terminal)
        for speed in SPEEDS:
            self.k3106("get", "r0", "--port", port, "--baud", speed, "--parity", "odd", "--stop-bits", 2)
            settings = array.array("I", [0] * 11)
            fcntl.ioctl(terminal, TCGETS2, settings)
            self.assertEqual(settings[10], speed)
            self.assertEqual(~settings[2] & (termios.CSTOPB | termios.PARODD), 0)

    def test_simulators_side_by_side_keep_their_settings(self):
        other = self.simulate("k3106", "--listen", 0)
        port = self.simulate("k3106", "--listen", 0, "--state", "state")
        self.assertNotEqual(*(self.facts("info", "--port", each)["service_port"] for each in (port, other)))

        changed = self.write("new.k3106", SAMPLE.read_text().replace('"id": 1', '"id": 77', 1))
        review = self.k3106("upload", changed, "--port", port, "--yes").stderr
        self.assertIn("LAN 1, Modbus TCP ID: 1 (0x01) → 77 (0x4D)", review)
        self.assertIn("cut the connection. Connect again at 192.168.10.1, with unit address 77", review)
        self.assertIn("no path", self.k3106("get", "r0", "--port", port, status=3).stderr)
        self.assertIn("did not answer", self.k3106("get", "r0", "--port", port, "--unit", 3, status=3).stderr)
        self.k3106("get", "r0", "--port", other)

        stop_process(self.simulator)
        port = self.simulate("k3106", "--listen", 0, "--state", "state")
        self.k3106("download", "back.k3106", "--port", port, "--unit", 77)
        self.assertEqual((self.folder / "back.k3106").read_text(), (self.folder / "new.k3106").read_text())

    def test_sheet(self):
        self.k3106("build", SAMPLE, "-o", "sheet.txt")
        self.assertIn("RS-485 port 1: Master", (self.folder / "sheet.txt").read_text())

    def test_demo_site(self):
        self.assertEqual(self.facts("scan", 15, 19, "--bus", 1, "--port", "demo"),
                         {"16": "01#010", "17": "01#011", "18": "01#012", "found": 3})
        self.assertEqual(self.facts("scan", "--port", "demo")["found"], 6)
        self.assertEqual(self.facts("info", "--port", "demo", "--path", "0103")["reached_by"], "rs485-1")
        rows = trace_rows(self.k3106("monitor", "r15", "--port", "demo", "--path", "010315", "--duration", 0.2).stdout)
        self.assertEqual([row[1:] for row in rows], [("r15", 0)])

    def test_formats_and_ranges(self):
        port = "--port", self.simulate("k3106", "--listen", 0)
        self.k3106("put", "r10", "1.5", "float-low-first", *port)
        self.k3106("put", 12, "3,2", "--scale", 0.1, *port)
        self.assertEqual(self.k3106("show", 11, "hex", *port).stdout, "r11: 0x3FC0\n")
        self.k3106("save", "r10..r12", "range.csv", *port)
        self.assertEqual((self.folder / "range.csv").read_text(), "register,value\n10,0\n11,16320\n12,32\n")
        self.k3106("download", "all.csv", *port)
        self.assertEqual(len((self.folder / "all.csv").read_text().splitlines()), 4097)
        self.assertIn("two registers", self.k3106("show", 4095, "u32", *port, status=1).stderr)

    def test_bad_input(self):
        for arguments, cause in [(("get", "r4096"), "r0..r4095"), (("set", "r1=65536"), "65535"),
                                 (("get", "r0", "--unit", 256), "0 to 255"),
                                 (("get", "r0", "--path", "01#5"), "transit path"),
                                 (("send", "03 0"), "hex digits"), (("scan", "--speeds", "fast"), "fast"),
                                 (("save", "r9..r1", "a.csv"), "upwards")]:
            self.assertIn(cause, self.k3106(*arguments, "--port", "demo", status=1).stderr)


main()
