"""The installed Flatpak does the main job. Run it after `./dev flatpak --offline`; CI does not, for its length."""

import os
import subprocess
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "support"))

from harness import PROGRAMS  # noqa: E402
from window import WindowCase, main  # noqa: E402

APP = "org.ferrule.Ferrule"
INSTALLATION = os.environ.get("FLATPAK_USER_DIR", str(Path.home() / ".local/share/flatpak"))


class Flatpak(WindowCase):
    def setUp(self):
        super().setUp()
        self.env["FLATPAK_USER_DIR"] = INSTALLATION

    def inside(self, *command):
        return subprocess.run(["flatpak", "run", f"--command={command[0]}", APP, *command[1:]], check=True, text=True,
                              capture_output=True, env={**self.env, "XDG_RUNTIME_DIR": os.environ["XDG_RUNTIME_DIR"]})

    def test_has_the_command_line_the_programs_and_the_images(self):
        self.inside("ferrulectl", "tk2", "check", "/app/share/ferrule/programs/tk2/star-delta.tk2")
        self.assertEqual(len(self.inside("ls", "/app/share/ferrule/firmware").stdout.split()), 5)

    def test_takes_a_dropped_file_and_uploads_it(self):
        port = self.simulate("kp32", "--listen", "0")
        shared = self.folder / "shared"
        shared.mkdir()
        for folder in shared, self.folder:
            (folder / "fountain.kp32").write_bytes((PROGRAMS / "kp32/fountain.kp32").read_bytes())
        # The test's desktop has no document portal, so one folder is let in instead.
        self.launch(command=("flatpak", "run", f"--filesystem={shared}:ro", APP))
        self.connect(port)

        self.drop(self.folder / "fountain.kp32")
        self.find("*Flatpak portal*")
        self.press("Close", "push button")
        self.wait_gone("*Flatpak portal*")
        self.drop(shared / "fountain.kp32")
        self.write_to_unit(start=True)
        self.keys("F1")
        self.find("Help: Flashing")
        self.keys("Escape")
        self.wait_gone("Help: Flashing")
        self.press("Show the Monitor")
        self.press("Disconnect")
        self.find("Connect", "push button")
        self.assertEqual(self.ctl("kp32", "get", "out32", "--port", port).stdout, "out32=1\n")
        self.keys("ctrl+q")
        self.assertEqual(self.process.wait(30), 0)


if __name__ == "__main__":
    main()
