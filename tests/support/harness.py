"""What the Python tests share: running ferrulectl and its simulator, and reporting to meson."""

import contextlib
import csv
import io
import os
import signal
import subprocess
import sys
import tempfile
import time
import traceback
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FERRULE_BUILD", SOURCE / "build"))
FERRULECTL = str(BUILD / "ferrulectl")
PROGRAMS = SOURCE / "firmware/programs"


def wait_for(condition, what="a condition", seconds=30):
    """Returns the first true value of `condition`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited {seconds} s for {what}")
        time.sleep(0.05)
    return value


def trace_rows(text):
    """A trace as (time in ms, signal, value)."""
    rows = list(csv.reader(io.StringIO(text)))
    assert rows[0] == ["time_ms", "signal", "value"], rows[:1]
    return [(float(time_ms), name, int(value)) for time_ms, name, value in rows[1:]]


def stop_process(process):
    if process.poll() is None:
        process.send_signal(signal.SIGTERM)
    try:
        process.communicate(timeout=10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.communicate()
    return process.returncode


class Case(unittest.TestCase):
    """Each test has an empty folder, which is also the home of what it runs."""

    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "LANG"))}
        self.env.update(HOME=str(self.folder), LC_ALL="C.UTF-8")
        self.data = self.folder / ".local/share/ferrule"

    def write(self, name, contents):
        path = self.folder / name
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return str(path)

    def ctl(self, *arguments, status=0):
        """Runs ferrulectl and asserts its exit status."""
        result = subprocess.run([FERRULECTL, *map(str, arguments)], env=self.env, cwd=self.folder, timeout=120,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stdout[-2000:] + result.stderr)
        return result

    def spawn(self, *command, **options):
        """Starts a program that is stopped when the test ends."""
        options = {"env": self.env, "cwd": self.folder, "stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "text": True, **options}
        process = subprocess.Popen(list(map(str, command)), **options)
        self.addCleanup(stop_process, process)
        return process

    def simulate(self, device, *options):
        """Starts `simulate` and returns its port. The process is `self.simulator`."""
        self.simulator = self.spawn(FERRULECTL, device, "simulate", *options)
        port = self.simulator.stdout.readline().strip()
        self.assertTrue(port)
        return port


class TapResult(unittest.TestResult):
    def stopTest(self, test):
        super().stopTest(test)
        problems = [text for case, text in self.failures + self.errors if getattr(case, "test_case", case) is test]
        skips = [f" # SKIP {why}" for case, why in self.skipped if case is test]
        print(f"{'not ok' if problems else 'ok'} {self.testsRun} {test.id().removeprefix('__main__.')}{''.join(skips)}")
        sys.stdout.flush()
        sys.stderr.write("".join(problems))


def main(around=contextlib.nullcontext):
    """Runs the file's tests, or those whose names hold one of the arguments."""
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{part}*" for part in sys.argv[1:]] or None
    result = TapResult()
    try:
        with around():
            loader.loadTestsFromModule(sys.modules["__main__"]).run(result)
    except Exception:
        traceback.print_exc()
        sys.exit(1)
    print(f"1..{result.testsRun}")
    sys.stderr.write("".join(text for case, text in result.errors if not isinstance(case, unittest.TestCase)))
    sys.exit(0 if result.wasSuccessful() else 1)
