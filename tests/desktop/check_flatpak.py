"""The installed Flatpak does the main job. Run it after `./dev build` and `./dev flatpak --offline`; CI does not."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "support"))

from harness import PROGRAMS, wait_for  # noqa: E402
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

    def start_document_portal(self):
        for name in "xdg-permission-store", "xdg-document-portal":
            program = shutil.which(name, path=os.environ["PATH"] + ":/usr/libexec")
            self.assertTrue(program, "This needs the package xdg-desktop-portal")
            self.spawn(program, "--replace", env={**self.env, "XDG_RUNTIME_DIR": os.environ["XDG_RUNTIME_DIR"]})
        wait_for(Path(os.environ["XDG_RUNTIME_DIR"], "doc/by-app").exists, "the document portal")

    def test_says_why_a_file_that_came_by_no_portal_is_out_of_reach(self):
        self.launch(shutil.copy(PROGRAMS / "kp32/fountain.kp32", self.folder), command=("flatpak", "run", APP))
        self.find("*Flatpak portal*")
        self.press("Close", "push button")
        self.wait_gone("*Flatpak portal*")
        self.wait_active("Ferrule")
        self.keys("ctrl+q")
        self.assertEqual(self.process.wait(30), 0)

    def test_takes_a_dropped_file_and_uploads_it(self):
        port = self.simulate("kp32", "--listen", "0")
        self.start_document_portal()
        # The portal names its folder as a desktop has it, where the runtime folder is the same on both sides.
        as_on_a_desktop = 'mkdir -p "$0" && ln -s "$XDG_RUNTIME_DIR/doc" "$0/doc" && exec ferrule'
        self.launch(command=("flatpak", "run", "--command=sh", APP, "-c", as_on_a_desktop,
                             os.environ["XDG_RUNTIME_DIR"]))
        self.connect(port)
        self.drop(shutil.copy(PROGRAMS / "kp32/fountain.kp32", self.folder))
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
