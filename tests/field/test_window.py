"""The field's faults, detection, backups and stored files in the real window."""

import os
import resource
import shutil

from harness import BUILD, wait_for
from site_parts import DEVICES, SAMPLES, Cable
from site_window import SiteCase
from window import main


class Field(SiteCase):
    def test_detect_warns_and_then_connects_on_the_right_page(self):
        cable = Cable(self, self.simulate("tk2", "--model", "12"))
        self.launch()
        self.choose_port(cable.port)
        self.press("Detect", "push button")
        self.find("*factory AS-OU4 must not be probed*")
        self.assertEqual(cable.sent, b"")
        self.press("Probe", "push button")
        self.find("Found: TK-2-12")
        self.press("Connect to It")
        self.find("Disconnect")
        self.find("Clear Errors")

        self.select_unit("KP32/8")
        self.press("Detect", "push button")
        self.press("Probe", "push button")
        self.find("*is busy*")

    def test_each_device_unplugged_and_back(self):
        self.launch()
        for device in DEVICES[1:]:
            link = self.folder / device.id
            unit = self.simulate(device.id)
            cable = Cable(self, unit)
            os.symlink(cable.port, link)
            self.start_connecting(device, link)
            self.find("Disconnect")
            link.unlink()
            cable.unplug()
            self.find("The port has gone*")
            os.symlink(unit, link)
            self.press("Reconnect")
            self.find("Disconnect")

    def test_backups_compared_and_restored(self):
        folder = self.data / "backups/kp32/bench"
        shutil.copytree(SAMPLES / "backups", self.data / "backups")
        [first] = folder.iterdir()
        (folder / "20260506T120000.000000Z.kp32").write_text(first.read_text().replace("0010", "0020", 1))
        self.launch(TZ="UTC")
        self.connect()
        self.menu("Unit Menu", "Backups…")
        self.press("2026-05-06 12:00:00*", "check box")
        self.press("2026-01-02 03:04:05*", "check box")
        self.find("1 difference")
        self.assertFalse(self.is_enabled(self.find("Restore…", "push button")))
        self.press("2026-05-06 12:00:00*", "check box")
        self.press("Compare with a File…", "push button")
        self.choose_file(DEVICES[0].program())
        self.find("No differences")
        self.press("Restore…", "push button")
        self.find("16 changes")

        self.press("Open in the Editor")
        self.find(first.name, "label")
        self.press("Save", "push button")
        self.wait_active("Save As")

    def test_settings_and_drafts_of_other_releases_and_a_full_disk(self):
        settings = self.folder / ".config/glib-2.0/settings/keyfile"
        draft = self.data / "drafts/first-kp32.draft"
        newer = (SAMPLES / "version-1.draft").read_text().replace("version=1", "version=2")
        for path, text in ((settings, (SAMPLES / "settings-1.keyfile").read_text()),
                           (draft, (SAMPLES / "version-1.draft").read_text()),
                           (draft.with_name("second-kp32.draft"), newer)):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        self.launch(command=("sh", "-c", "trap '' XFSZ; exec $0", BUILD / "ferrule"))
        self.find("• pump.kp32")
        self.select_unit("Yard")
        self.find("*a newer Ferrule*")
        self.assertIn(newer, [path.read_text() for path in draft.parent.iterdir()])

        profile = '{"format": "ferrule-mp714", "version": 2}'
        self.open_from_outside(self.write("next.mp714", profile))
        self.find("*newer Ferrule*", within=self.find("Problems", "list"))
        self.assertEqual((self.folder / "next.mp714").read_text(), profile)

        self.select_unit("Pump house")
        self.press("Text")
        self.wait_text("Program text", "Насос")
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (20, resource.RLIM_INFINITY))
        self.click(self.find("Program text"))
        self.type(";")
        self.find("*File too large*")
        self.assertIn("Насос", draft.read_text())
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        self.type("room")
        wait_for(lambda: "room" in draft.read_text(), "the next draft")
        self.process.terminate()
        self.process.wait(30)
        self.assertIn("'novelty': 'kept'", settings.read_text())


if __name__ == "__main__":
    main()
