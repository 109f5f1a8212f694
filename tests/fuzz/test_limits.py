"""Past each limit of docs/limits.md the refusal is clear, and needs little memory and time."""

import re
import resource
import subprocess

from harness import FERRULECTL, PROGRAMS, Case, main

MIB = 1024 * 1024
MEMORY = 400 * MIB
BASE_MEMORY = 48 * MIB  # the program with its libraries, and room to spare
CPU_SECONDS = 10
DEVICES = sorted(folder.name for folder in PROGRAMS.iterdir())
SHOW = '{"format": "ferrule-asou4-show", "version": 1, "scenes": '
CUES = "time_ms,signal,value\n"


class Limits(Case):
    def run_capped(self, memory, *arguments):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

        result = subprocess.run([FERRULECTL, *map(str, arguments)], env=self.env, cwd=self.folder, preexec_fn=cap,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)
        return result.returncode, result.stdout + result.stderr

    def assert_refuses(self, words, *arguments):
        status, said = self.run_capped(MEMORY, *arguments)
        self.assertEqual(status, 1, said[-1000:])
        self.assertIn(words, said[:2000])
        self.assertLess(len(said), MIB // 4)

    def sparse(self, name, size):
        with open(self.folder / name, "wb") as file:
            file.truncate(size)
        return name

    def test_size_of_every_format(self):
        for device in DEVICES:
            extensions = re.findall(r"^  (\.[\w.]+) ", self.ctl(device, "--help").stdout, re.MULTILINE)
            self.assertTrue(extensions)
            for extension in extensions:
                self.assert_refuses("the limit is 16.0", device, "check", self.sparse("big" + extension, 16 * MIB + 1))

    def test_size_of_other_files(self):
        program = PROGRAMS / "tk2/star-delta.tk2"
        self.assert_refuses("the limit is 1.0", "tk2", "trace", program, "--duration", 1, "--inputs",
                            self.sparse("big.csv", 1024 * MIB + 1))
        self.assert_refuses("the limit is 1.0", "tk2", "simulate", "--state", self.sparse("state", MIB + 1))
        self.sparse("big.inc", 4 * MIB + 1)
        self.assert_refuses("the limit is 4.0", "k3106", "check", self.write("a.asm", "#include big.inc\n end\n"))

    def test_a_file_that_never_ends(self):
        self.assert_refuses("the limit is 16.0", "kp32", "check", "/dev/zero")

    def test_a_trace_too_large_for_memory(self):
        for inputs in "/dev/zero", self.sparse("big.csv", 2 * MEMORY):
            self.assert_refuses("Cannot allocate memory", "tk2", "trace", PROGRAMS / "tk2/star-delta.tk2",
                                "--duration", 1, "--inputs", inputs)

    def test_a_trace_is_held_once(self):
        rows = ("1,I0,1," + "x" * 1000 + "\n") * (48 * 1024)
        status, said = self.run_capped(BASE_MEMORY + len(rows), "tk2", "trace", PROGRAMS / "tk2/star-delta.tk2", "I0",
                                       "--duration", 1, "--inputs", self.write("a.csv", CUES[:-1] + ",note\n" + rows))
        self.assertEqual((status, said), (0, CUES + "0,I0,0\n1,I0,1\n"))

    def test_information_records_do_not_pile_up(self):
        text = ":00000002FE\n" + ":0100000341BB\n" * 300000 + ":0100000342BA\n:01000000EE11\n:00000001FF\n"
        source = self.write("a.hex", text)
        status, said = self.run_capped(BASE_MEMORY + 2 * len(text), "tk2", "build", source, "-o", "b.hex")
        self.assertEqual(status, 0, said)
        self.assertEqual((self.folder / "b.hex").read_text(),
                         ":00000002FE\n:0100000342BA\n:01000000EE11\n:00000001FF\n")

    def test_line_length(self):
        for device, extension in [("kp32", "kp32"), ("kp32", "csv"), ("asou4", "ou4"), ("asou4", "csv"), ("tk2", "tk2"),
                                  ("tk2", "hex"), ("k3106", "asm"), ("k3106", "csv")]:
            with self.subTest(extension):
                self.assert_refuses("long.%s:2:1: error: The line is too long: the limit is 65536" % extension,
                                    device, "check", self.write(f"long.{extension}", "\n" + "," * MIB))

    def test_nesting_and_counts(self):
        doubling = "".join(f"#define D{i + 1} D{i} D{i}\n" for i in range(60))
        chain = "".join(f"n{i} equ n{i + 1}\n" for i in range(20000))
        blink = '{"kind": "blink", "output": 1, "start_ms": 0, "length_ms": 864000000, "on_ms": 10, "off_ms": 10}'
        scene = '{"blocks": [%s]}' % ",".join(
            f'{{"kind": "on", "output": 1, "start_ms": {i}0, "length_ms": 10}}' for i in range(1, 8001))
        for device, name, text, words in [
            ("asou4", "a.ou4show", f"{SHOW}[{scene}, {scene}]}}", "at most 15000 blocks, and this one has 16000"),
            ("asou4", "a.ou4show", SHOW + "[\n" * MIB, "too deep: the limit is 32"),
            ("mp714", "a.mp714", '{"a":\n' * MIB, "too deep: the limit is 32"),
            ("k3106", "a.k3106", '{"a":\n' * MIB, "too deep: the limit is 32"),
            ("asou4", "a.ou4show", SHOW + "[" + "0,\n" * MIB, "too many values: the limit is 250000"),
            ("asou4", "a.ou4show", SHOW + '[{"blocks": [' + blink + "]}]}", "more than 2000000 steps"),
            ("asou4", "a.csv", CUES + "0,out1,1\n" + '"\n",' * MIB, "too many cells: the limit is 16384"),
            ("asou4", "a.ou4", "x\n" * 200000, "Unknown command"),
            ("kp32", "a.kp32", "S 00 00 00 00 01 0010\n" * 100000, "more than 2000 lines"),
            ("tk2", "a.tk2", "Q0 = " + "(" * 60000, "nested too deeply"),
            ("k3106", "a.asm", "n equ " + "(" * 4000 + "\n end\n", "nests too deeply"),
            ("k3106", "a.asm", chain + " end\n", "nests too deeply"),
            ("k3106", "a.asm", doubling + " jmp D60\n end\n", "runs away"),
            ("k3106", "a.asm", "#include a.asm\n end\n", "includes itself"),
            ("k3106", "a.asm", "\n" * (3 * MIB), "The source is too large"),
        ]:
            with self.subTest(words):
                self.assert_refuses(words, device, "check", self.write(name, text))


if __name__ == "__main__":
    main()
