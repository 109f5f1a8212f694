"""The Monitor view in the real window, on the KP32/8."""

import signal
import time
from pathlib import Path

from harness import BUILD, trace_rows, wait_for
from window import WindowCase, main, xdotool

HEADER = "time_ms,signal,value\n"
SITE = HEADER + ("0,out1,0\n0,c1,10\n1000,out1,1\n1000,c1,20\n1750,c1,100\n2000,out1,0\n2000,c1,30\n"
                 "3000,gap,1\n3500,out1,0\n3500,c1,30\n4000,c1,0\n")


class Monitor(WindowCase):
    def wait_figures(self, text):
        def figures():
            chart = self.find("Chart", "image")
            chart.clearCache()
            return chart.description

        try:
            wait_for(lambda: figures() == text)
        except AssertionError:
            self.assertEqual(figures(), text)

    def answer(self, verb):
        self.press(f"{verb}*", "push button", within=self.find("*", "dialog"))
        self.wait_gone("*", "dialog")
        wait_for(lambda: xdotool("getactivewindow", "getwindowname").strip() == "Ferrule", "the focus")

    def test_measuring_a_recording(self):
        self.launch(self.write("site.csv", SITE + "4100,c1,12"))
        self.find("site.csv · 2 signals · 4.08 s across")
        self.find("Events (1)")

        self.click(self.find("Chart", "image"), 20, 35)
        self.keys("a", "ctrl+Left", "b", "ctrl+Left", "ctrl+Left")
        self.find("A at 1.000 s · B at 2.000 s · 1 s apart (1 Hz)")
        self.wait_figures("out1: A 1, B 0, minimum 0, maximum 1, mean 100.0 %")
        self.keys("Down")
        self.wait_figures("c1: A 20, B 30, minimum 20, maximum 100, mean 40.0")

        self.keys("Return")
        self.fill("Wired to", "<Tank>")
        self.fill("Scale", "-0,5")
        self.fill("Offset", "60")
        self.fill("Unit", "cm")
        self.answer("Apply")
        self.wait_figures("c1 (<Tank>): A 50.0 cm, B 45.0 cm, minimum 10.0 cm, maximum 50.0 cm, mean 40.00 cm")

        # The traces lie between the names and five columns of figures. A cursor takes an edge that is near.
        chart = self.find("Chart", "image")
        traces = self.box(chart)[2] - 160 - 5 * 66

        def at(seconds):
            return self.point(chart, 160 + traces * seconds / 4.08, 57)

        self.drag(at(2), at(1.77))
        self.find("A at 1.000 s · B at 1.750 s · 750 ms apart*")
        self.keys("Escape", "plus")
        self.find("*2.04 s across")
        xdotool("keydown", "ctrl", "click", 5, "keyup", "ctrl")
        self.find("*2.652 s across")
        self.press("Show Everything")
        self.find("*4.08 s across")

        self.menu("Chart Menu", "Save What Is Shown…")
        self.choose_file(self.folder / "copy.csv")
        wait_for((self.folder / "copy.csv").exists, "the copy")
        self.assertEqual((self.folder / "copy.csv").read_text(), SITE)

        self.press("Back to Live")
        self.find("Not Connected")
        self.press("Open a Recording…", "push button")
        self.choose_file(self.folder / "copy.csv")
        self.find("copy.csv · 2 signals*")
        self.spawn(BUILD / "ferrule", self.write("bad.csv", HEADER + "0,out1,0\n5,out1,on\n"))
        self.find("*bad.csv:3:8: error: value: “on” is not a whole number*")

    def test_choosing_triggering_and_recording(self):
        self.launch()
        self.show_view("Monitor")
        self.connect()
        self.find("Live · 40 signals · 10 s across")

        self.press("Signals")
        self.press("None")
        self.find("No Signals Chosen")
        self.fill("Signals to add", "out99")
        self.press("Add")
        self.find("There is no signal “out99”*")
        self.fill("Signals to add", "OUT2..4, line")
        self.press("Add")
        self.find("Live · 4 signals*")
        self.keys("Escape")
        self.wait_gone("Signals to add")
        self.menu("Sampling rate: 20 Hz", "50 Hz")
        self.find("Sampling rate: 50 Hz")

        recording = self.folder / "live.csv"
        self.press("Record…")
        self.choose_file(recording)
        self.find("Recording to live.csv")

        self.press("Trigger…")
        self.fill("Seconds before", "601")
        self.find("“601” is not a number of seconds from 0 to 600")
        self.fill("Seconds before", "1")
        self.fill("Seconds after", "0.25")
        self.answer("Arm")
        self.find("Waiting until out2 rises")
        self.press("out2", "push button")
        self.find("Triggered · 4 signals · 1.25 s across")
        self.press("Cursors")
        self.wait_figures("out2: A 1, B 0, minimum 0, maximum 1, mean 0.0 %")

        self.press("Back to Live")
        self.menu("Chart Menu", "Hide Steady Signals")
        self.find("Live · 1 signal · 10 s across")
        self.press("Disconnect")
        self.press("Events*")
        for event in "Connected to the demo device", "The unit was switched on*", "*: out2 rises", "Disconnected":
            self.find(event, within=self.find("Event Log", "list"))
        self.press("Front Panel")
        self.wait_gone("out2", "push button")

        self.process.send_signal(signal.SIGKILL)
        self.process.wait()
        self.assertEqual([row[1:] for row in trace_rows(recording.read_text())],
                         [("out2", 0), ("out3", 0), ("out4", 0), ("line", 0), ("out2", 1), ("gap", 1)])

    def test_a_hidden_window_leaves_the_unit_alone(self):
        def is_polled():
            counts = Path(f"/proc/{self.simulator.pid}/io")
            before = counts.read_text()
            time.sleep(0.3)
            return counts.read_text() != before

        self.launch()
        self.show_view("Monitor")
        self.connect(self.simulate("kp32"))
        wait_for(is_polled, "polling")
        window = xdotool("getactivewindow").strip()
        xdotool("windowminimize", "--sync", window)
        wait_for(lambda: not is_polled(), "polling to end")
        xdotool("windowactivate", "--sync", window)
        wait_for(is_polled, "polling to go on")


if __name__ == "__main__":
    main()
