"""The user's work in the real window, when the program is killed and when the disk is full."""

import math
import os
import resource
import signal
from pathlib import Path

from harness import BUILD, trace_rows, wait_for
from site_parts import DEVICES, Cable, assert_holds_its_example
from site_window import SiteCase
from window import main

DIALOG = ("dialog", "frame", "alert")
KP32 = DEVICES[0]
# A write past the limit on a file's size then fails, where it would otherwise kill.
SURVIVING_A_FULL_DISK = ("sh", "-c", "trap '' XFSZ; exec \"$0\" \"$@\"", BUILD / "ferrule")


class Work(SiteCase):
    def setUp(self):
        super().setUp()
        self.original = KP32.program(other=True).read_text()
        self.path = Path(self.write("pump.kp32", self.original))
        self.recording = self.folder / "night.csv"
        self.unit = self.simulate("kp32")
        self.ctl("kp32", "upload", KP32.program(), "--yes", "--port", self.unit)

    def assert_alive_or_done(self, process):
        if process.poll() != -signal.SIGXFSZ:
            super().assert_alive_or_done(process)

    def leave_room(self, size=resource.RLIM_INFINITY):
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    def wait_remembered(self, text, gone=False):
        """Before a kill, and before the settings' own file would meet the full disk."""
        settings = self.folder / ".config/glib-2.0/settings/keyfile"
        wait_for(lambda: (text in settings.read_text()) != gone, "the settings")

    def edit(self, text):
        self.press("Text")
        self.click(self.find("Program text"))
        self.keys("ctrl+End")
        self.type(text)
        wait_for(lambda: any(text in draft.read_text() for draft in self.data.glob("drafts/*.draft")), "a draft")

    def record(self):
        self.show_view("Monitor")
        self.press("Record…")
        self.choose_file(self.recording)
        self.find("Recording to night.csv")
        self.wait_active("Ferrule")

    def switch_on(self, output):
        self.press(output, "push button")
        wait_for(lambda: f"{output},1\n" in self.recording.read_text(), "its row")

    def fall_silent_while_writing(self, cable):
        def count_writes(sent):
            if cable.sent.count(b"CW") == 3:
                cable.requests_left = 0
            return b""
        cable.sent, cable.answer = b"", count_writes
        self.press("Write to the Unit")
        wait_for(lambda: cable.requests_left < 0, "the first lines to be written")

    def test_killed_while_editing_recording_uploading_and_saving(self):
        cable = Cable(self, self.unit)
        self.launch(self.path)
        self.edit("; edited")
        self.press("Connection Settings")
        self.fill("Timeout in milliseconds", "60000")
        self.press("Apply")
        self.wait_active("Ferrule")
        self.connect(cable.port)
        self.record()
        self.switch_on("out2")
        self.open_from_outside(KP32.program(other=True))
        self.fall_silent_while_writing(cable)
        self.open_from_outside(KP32.program())
        self.find("*the wizard is still at work")
        self.wait_remembered("wiring-test.kp32")
        self.process.kill()
        self.process.wait()
        cable.answer, cable.requests_left = lambda sent: b"", math.inf
        self.ctl("kp32", "download", "mixed.kp32", "--port", cable.port)
        self.assertIn("NEXT without FOR", self.ctl("kp32", "check", "mixed.kp32", status=1).stdout)

        self.launch(self.recording)
        self.find("Ferrule ended while it was writing “wiring-test.kp32”*")
        self.find("night.csv · *")
        self.assertIn(("out2", 1), [row[1:] for row in trace_rows(self.recording.read_text())])
        self.menu("Unit Menu", "Remove…")
        self.press("Remove", "push button")
        self.press("Cancel", within=self.find("Save Changes?", DIALOG))
        self.wait_active("Ferrule")
        self.menu("Unit Menu", "Backups…")
        self.press("2*", "check box")
        self.press("Restore…", "push button")
        self.find("Not Connected")
        self.press("Connect", "push button")
        self.write_to_unit()
        self.close_wizard()

        self.find("• pump.kp32")
        resource.prlimit(self.process.pid, resource.RLIMIT_CORE, (0, 0))
        self.wait_remembered("'view': 'Program'")
        self.leave_room(100)
        self.press("Save", "push button")
        self.assertEqual(self.process.wait(30), -signal.SIGXFSZ)
        self.assertEqual([cut.stat().st_size for cut in self.folder.glob("pump.kp32.*")], [100])
        self.assertEqual(self.path.read_text(), self.original)
        self.assertIn("; edited", next(self.data.glob("drafts/*.draft")).read_text())
        cable.unplug()
        assert_holds_its_example(self, KP32, self.unit)

    def test_a_cable_that_fails_and_a_disk_that_fills(self):
        link = self.folder / "adapter"
        cable = Cable(self, self.unit)
        os.symlink(cable.port, link)
        self.launch(self.path, command=SURVIVING_A_FULL_DISK)
        self.edit("; edited")
        self.connect(str(link))
        self.record()
        self.switch_on("out2")

        self.open_from_outside(KP32.program(other=True))
        self.fall_silent_while_writing(cable)
        self.find("The Upload Failed")
        self.assertRegex(self.find("No reply to*").name, "parts of both programs")
        cable.unplug()
        link.unlink()
        self.find("Connection lost")
        self.press("Restore the Backup")
        self.assertIn("parts of both programs", self.find("The check found no errors*").name)
        self.choose_port(self.unit)
        self.press("Connect", "push button")
        self.write_to_unit()
        self.close_wizard()
        self.switch_on("out3")
        self.assertIn("gap", self.recording.read_text())
        self.wait_remembered("wizard.unfinished", gone=True)

        self.leave_room(100)
        self.press("out4", "push button")
        self.find("Recording Stopped")
        self.dismiss("Recording Stopped")
        self.assertIn(("out3", 1), [row[1:] for row in trace_rows(self.recording.read_text())])
        self.open_from_outside(KP32.program(other=True))
        self.assertIn("Nothing has been written", self.find("Cannot save*").name)
        self.close_wizard()
        self.leave_room()
        self.show_view("Program")
        self.wait_remembered("'view': 'Program'")
        self.leave_room(100)
        self.press("Save", "push button")
        self.dismiss("Not Saved")
        self.assertEqual([path.read_text() for path in self.folder.glob("pump.kp32*")], [self.original])
        self.leave_room()
        self.press("Save", "push button")
        wait_for(lambda: self.path.read_text() == self.original + "; edited", "the save")

    def dismiss(self, heading):
        self.press("Close", "push button", within=self.find(heading, DIALOG))
        self.wait_gone(heading)


if __name__ == "__main__":
    main()
