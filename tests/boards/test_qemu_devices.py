"""Each device's own command-line test, with its Cortex-M3 image in place of the simulator; then an update."""

import json
import runpy
import sys
from unittest import mock

from board_case import Board, address_of, bundled, make_image, version_of
from harness import PROGRAMS, SOURCE, Case, main

RAM = 0x20000000


def tests_in(folder):
    with mock.patch("harness.main"):
        return runpy.run_path(SOURCE / "tests" / folder / "test_cli.py")


class Devices(Case):
    def borrow(self, device, case_class):
        """The device's own test case, whose `simulate` switches the board on if it is off."""
        self.board = Board(self, device)
        case = case_class()

        def simulate(*ignored):
            if self.board.process.poll() is not None:
                self.board = Board(self, device)
            case.simulator = self.board.process
            return self.board.port

        case.folder, case.env, case.simulate = self.folder, self.env, simulate
        return case

    def update_and_cut_power(self, held):
        """`held` describes what the unit has stored. Returns with the unit switched on again."""
        device = self.board.device
        stack = self.board.peek(RAM, address_of(device, "stack_top") - RAM)
        print(f"{device}: {len(stack.lstrip(bytes(1)))} bytes of stack used", file=sys.stderr)
        self.assertEqual(stack[:512], bytes(512))

        before = held()
        image = self.write("new.fwimg", make_image(device, "99.0"))
        result = json.loads(self.board.ctl("flash", image, "--yes", "--json").stdout)
        self.assertEqual((result["previous_version"], result["version"]), (version_of(bundled(device)), "99.0"))
        self.board.cut_power()
        self.board = Board(self, device)
        self.assertIn("Installed firmware: 99.0", self.board.ctl("flash", status=2).stderr)
        self.assertEqual(held(), before)

    def download(self, name):
        self.board.ctl("download", name)
        return (self.folder / name).read_bytes()

    def info(self, key):
        return json.loads(self.board.ctl("info", "--json").stdout)[key]

    def test_kp32(self):
        self.borrow("kp32", tests_in("kp32")["Kp32"]).test_over_a_pseudo_terminal()
        self.board.wait_for_pins(b"\n31=1\n")
        self.update_and_cut_power(lambda: self.download("held.kp32"))

    def test_tk2(self):
        case = self.borrow("tk2", tests_in("tk2")["Tk2"])
        self.board.set_input(2, 1)
        case.whole_job("24")
        self.board.wait_for_pins(b"\n1=1\n")
        self.update_and_cut_power(lambda: self.info("program_info"))

    def test_mp714(self):
        self.borrow("mp714", tests_in("mp714")["Mp714"]).test_everyday_commands()
        self.board.set_input(22, 777)
        self.assertEqual(self.board.ctl("get", "adc1").stdout, "adc1=777\n")
        self.update_and_cut_power(lambda: self.info("saved_inputs"))

    def test_asou4(self):
        self.borrow("asou4", tests_in("asou4")["WithAUnit"]).test_upload_survives_a_power_cut()
        self.board.ctl("upload", PROGRAMS / "asou4/town-square.ou4show", "--yes", "--start")
        self.board.wait_for_pins(b"\n0=")
        self.update_and_cut_power(lambda: self.download("held.ou4"))

    def test_k3106(self):
        self.borrow("k3106", tests_in("k3106-program")["Programs"]).test_upload_run_and_download()
        self.update_and_cut_power(lambda: self.download("held.k3img"))


if __name__ == "__main__":
    main()
