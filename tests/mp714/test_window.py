"""The MP714's page in the real window."""

import json

from harness import trace_rows, wait_for
from window import WindowCase, main


class Page(WindowCase):
    def wait_on(self, name, on=True):
        node = self.find(name, ("push button", "toggle button"))
        wait_for(lambda: self.is_on(node) == on, f"{name} to be {on}")

    def test_a_profile_from_the_editor_to_a_unit(self):
        port = self.simulate("mp714")
        path = self.write("a.mp714", '{"format": "ferrule-mp714", "version": 1, "descriptor": [205, 224]}')
        self.launch(path)
        self.press("io3: Input")
        self.press("io4: Out High")
        self.press("relay2: On")
        self.fill("io3: Name", "Door")
        self.fill("User data", "x" * 33)
        self.find("*the unit keeps at most 32 bytes, and this takes 33")
        self.fill("User data", "Насос, 1")
        self.press("io5: Input")
        self.wait_on("io5: Input")
        self.press("Undo")
        self.wait_on("io5: Leave")
        self.click(self.find("io6: Name"))
        self.keys("x", "ctrl+z")
        self.keys("ctrl+s")
        wait_for(lambda: "Door" in open(path).read(), "the file to be saved")
        self.assertEqual(json.load(open(path)), {
            "format": "ferrule-mp714", "version": 1, "user_data": "Насос, 1", "descriptor": [205, 224],
            "signals": {"relay2": {"on": True}, "io3": {"direction": "input", "name": "Door"},
                        "io4": {"direction": "output", "level": 1}}})

        self.connect(port)
        self.press("Upload*")
        self.find("The direction changes on io3.*")
        self.write_to_unit()
        self.press("Show the Monitor")
        self.wait_on("relay2")
        self.press("Pin 4: io3 (Door)")
        self.find("io3 is an input, so it cannot be set*")
        self.press("relay1")
        self.press("Pin 5: io4")
        self.wait_on("Pin 5: io4", False)
        self.press("Disconnect")
        self.find("Connect", "push button")

        def unit(*arguments):
            return self.ctl("mp714", *arguments, "--port", port).stdout

        self.assertEqual(unit("get", "relay1..2", "io4", "dir3"), "relay1=1\nrelay2=1\nio4=0\ndir3=1\n")
        self.assertEqual(unit("send", "$KE,UD,GET"), "#UD,Насос, 1\n")

    def test_the_panel_beside_a_recording_at_400_hz(self):
        self.launch()
        self.select_unit("MP714")
        self.show_view("Monitor")
        self.connect()
        self.menu("Sampling rate: 50 Hz", "400 Hz")
        self.find("Sampling rate: 400 Hz")
        recording = self.folder / "scope.csv"
        self.press("Record…")
        self.choose_file(recording)
        self.find("Stop Recording")

        self.press("Ribbon Wires")
        self.press("Set the direction of io18")
        self.press("Set Direction", "push button")
        self.find("Changing a line’s direction with its load connected*")
        self.press("Set Direction", "push button")
        self.find("Set Direction: confirmed by the unit")
        self.press("Wire 6: io18")
        self.wait_on("Wire 6: io18")
        wait_for(lambda: recording.read_text().count("adc3,900") >= 2, "two spikes")
        self.press("Stop Recording")
        self.find("Record…")

        rows = trace_rows(recording.read_text())
        self.assertNotIn("gap", {name for _, name, _ in rows})
        self.assertEqual([value for _, name, value in rows if name == "io18"], [0, 1])
        # Where the demo's sine is steep, every sample is a change.
        sine = [(time_ms, value) for time_ms, name, value in rows if name == "adc1"][1:]
        self.assertEqual({round(after - before, 3) for (before, value), (after, _) in zip(sine, sine[1:])
                          if 300 < value < 700}, {2.5})

        self.show_view("Terminal")
        self.fill("Command", "$KE,RD,18")
        self.press("Send")
        self.wait_text("Traffic", "read input 18 → high")


if __name__ == "__main__":
    main()
