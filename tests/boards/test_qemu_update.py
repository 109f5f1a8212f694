"""The Cortex-M3 images under QEMU, through ferrulectl."""

import json
import signal
import subprocess

from board_case import Board, address_of, bundled, make_image, version_of
from harness import FERRULECTL, Case, main, wait_for

IMAGE_STORE, LEDS = 0x21000000, 0x4002F004
UNDEFINED_INSTRUCTION, ENDLESS_LOOP = b"\x00\xde", b"\xfe\xe7"
# mov.w r0, #0x20000000; str.w r0, [r0, #-4]; bx lr
WRITE_BELOW_THE_STACK = bytes.fromhex("4ff00050 40f8040c 7047")


class Update(Case):
    def flash(self, board, *image):
        result = json.loads(board.ctl("flash", *image, "--yes", "--json").stdout)
        return result["previous_version"], result["version"]

    def test_refusals(self):
        board = Board(self, "kp32")
        image = bundled("kp32")
        self.assertEqual(board.ctl("get", "event").stdout, "event=12\n")
        for contents, words in ((make_image("mp714", "2.0", code=b"1234"), "another device"),
                                (make_image("kp32", "2.0", board="stm32"), "another board"),
                                (image[:999] + bytes([image[999] ^ 1]) + image[1000:], "checksum"),
                                (image[:-1], "length"), (image + b"\0", "length"), (b"", "not a Ferrule firmware"),
                                (image[:11] + b"\2" + image[12:], "newer Ferrule")):
            self.assertIn(words, board.ctl("flash", self.write("bad.fwimg", contents), "--yes", status=1).stderr)
        self.assertIn("--yes", board.ctl("flash", status=2).stderr)
        # Restarting would have brought the power-on event back.
        self.assertEqual(board.ctl("get", "event").stdout, "event=0\n")
        self.assertEqual(board.peek(IMAGE_STORE, 1024), b"\xff" * 1024)

    def test_factory_unit_and_demo(self):
        for device, words in ("kp32", "factory unit"), ("mp714", "factory unit"), ("k3106", "simulator"):
            self.assertIn(words, self.ctl(device, "flash", "--yes", "--port", self.simulate(device), status=3).stderr)
        self.assertIn("demo device", self.ctl("kp32", "flash", "--yes", "--port", "demo", status=3).stderr)

    def interrupt_update(self, board):
        """Returns with the unit in its bootloader and part of an image written."""
        image = self.write("long.fwimg", make_image("kp32", "3.0", code=bundled("kp32")[256:].ljust(56000, b"\0")))
        flash = self.spawn(FERRULECTL, "kp32", "flash", image, "--yes", "--port", board.port, stderr=subprocess.PIPE)
        wait_for(lambda: b"3.0\0" in (self.folder / "kp32.flash").read_bytes()[:1 << 17], "the first piece")
        return flash

    def test_cut_short_and_recovered(self):
        board = Board(self, "kp32")
        flash = self.interrupt_update(board)
        flash.send_signal(signal.SIGINT)
        self.assertEqual(flash.wait(30), 3)
        self.assertIn("waiting in its bootloader", flash.stderr.read())
        self.assertIn("bootloader", board.ctl("info", status=3).stderr)
        self.assertEqual(self.flash(board, self.write("new.fwimg", make_image("kp32", "2.0")))[1], "2.0")
        board.ctl("info")

    def test_power_cut(self):
        board = Board(self, "kp32")
        self.flash(board, self.write("new.fwimg", make_image("kp32", "2.0")))
        flash = self.interrupt_update(board)
        board.cut_power()
        self.assertEqual(flash.wait(30), 3)
        self.assertEqual(self.flash(Board(self, "kp32")), ("2.0", version_of(bundled("kp32"))))

    def test_firmware_that_crashes_is_not_the_end(self):
        board = Board(self, "kp32")
        code = bytearray(bundled("kp32")[256:])
        start = address_of("kp32", "firmware_main") - address_of("kp32", "vectors")
        code[start:start + 2] = UNDEFINED_INSTRUCTION
        image = self.write("broken.fwimg", make_image("kp32", "6.6", code=bytes(code)))
        self.assertIn("does not start", board.ctl("flash", image, "--yes", status=3).stderr)
        self.assertEqual(self.flash(board)[0], "6.6")


class Faults(Case):
    def break_with(self, instruction):
        board = Board(self, "kp32")
        board.ctl("set", "out1=1", "out3=1")
        board.wait_for_pins(b"0=1\n2=1\n")
        self.assertEqual(board.peek(LEDS, 4), b"\5\0\0\0")
        board.poke(address_of("kp32", "fw_door_advance"), instruction)
        # From the fault handler, the bootloader and the firmware.
        board.wait_for_pins(b"off\noff\noff\n")
        self.assertEqual(board.peek(LEDS, 4), bytes(4))
        self.assertEqual(board.ctl("get", "out1", "event").stdout, "out1=0\nevent=12\n")

    def test_a_fault_turns_the_outputs_off(self):
        self.break_with(UNDEFINED_INSTRUCTION)

    def test_so_does_a_stack_overflow(self):
        self.break_with(WRITE_BELOW_THE_STACK)

    def test_so_does_the_watchdog(self):
        self.break_with(ENDLESS_LOOP)


if __name__ == "__main__":
    main()
