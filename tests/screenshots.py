"""Takes the pictures in the README. Usage: screenshots.py FOLDER"""

import subprocess
import sys
import time
from pathlib import Path

from harness import PROGRAMS
from window import WindowCase, main

FOLDER = Path(sys.argv.pop(1))


class Pictures(WindowCase):
    def take(self, name, after=0):
        time.sleep(after)
        path = FOLDER / f"{name}.png"
        self.screenshot(path)
        # Without a compositor GTK draws a solid frame around the window.
        subprocess.run(["mogrify", "-shave", "5x5", "+repage", "-strip", path], check=True)

    def test_light(self):
        self.launch("--demo")
        self.find("Disconnect")
        self.take("kp32-editor", after=4)
        self.drop(PROGRAMS / "kp32/traffic-junction.kp32")
        self.find("Write to the Unit")
        self.take("wizard")
        self.keys("Escape")
        self.select_unit("K-3106")
        self.take("k3106-editor", after=2)

    def test_dark(self):
        self.launch("--demo", dark=True)
        self.select_unit("MP714")
        self.show_view("Monitor")
        self.select_unit("AS-OU4")
        self.press("Play Preview")
        self.take("asou4-timeline", after=6)
        self.press("Pause Preview")
        self.select_unit("MP714")
        self.take("mp714-monitor", after=5)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    main()
