"""Ports that are missing, forbidden, busy, far away or pulled out."""

import json
import os
import pty
import shutil
import socket
import subprocess
import time

from harness import BUILD, FERRULECTL, PROGRAMS, Case, main, stop_process, trace_rows, wait_for


class Ports(Case):
    def refusal(self, port):
        return self.ctl("kp32", "info", "--port", port, "--timeout", "0.05", status=3).stderr

    def terminal(self):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        return os.ttyname(slave)

    def test_listing(self):
        result = self.ctl("ports", "--json")
        self.assertEqual("brltty" in result.stderr, not any(port["usb_id"] for port in json.loads(result.stdout)))

    def test_wrong_ports(self):
        self.assertIn("There is no port", self.refusal(self.folder / "absent"))
        self.assertIn("not a serial port", self.refusal(self.write("plain", "text")))
        self.assertEqual((self.folder / "plain").read_text(), "text")
        self.assertIn("tcp://HOST:PORT", self.refusal("tcp://127.0.0.1"))
        self.assertIn("No KP32/8 answers", self.refusal(self.terminal()))
        with socket.socket() as unheard:
            unheard.bind(("127.0.0.1", 0))
            self.assertIn("refused", self.refusal(f"tcp://127.0.0.1:{unheard.getsockname()[1]}"))

    def test_no_permission_names_the_group(self):
        port = self.terminal()
        os.chmod(port, 0)
        os.chmod(self.folder, 0o755)
        program = shutil.copy(FERRULECTL, self.folder)
        nobody = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        run = subprocess.run([program, "kp32", "info", "--port", port], capture_output=True, text=True, env=self.env,
                             **nobody)
        self.assertEqual(run.returncode, 3)
        self.assertRegex(run.stderr, r"belongs to the group (\w+)\. Run “sudo usermod -aG \1 \$USER”")

    def test_symbolic_link(self):
        os.symlink(self.simulate("kp32"), self.folder / "link")
        self.assertEqual(self.ctl("kp32", "get", "out1", "--port", self.folder / "link").stdout, "out1=0\n")

    def test_an_adapter_is_opened_by_libserialport(self):
        port = self.simulate("kp32")
        self.env.update(LD_PRELOAD=str(BUILD / "tests/shared/as-adapter.so"), LIBSERIALPORT_DEBUG="1")
        upload = self.ctl("kp32", "upload", PROGRAMS / "kp32/fountain.kp32", "--yes", "--json", "--port", port)
        self.assertEqual(json.loads(upload.stdout)["changes"], 16)
        self.assertRegex(upload.stderr, r"(?s)sp_open returning SP_OK.*sp_close returning SP_OK")

        monitor = self.spawn(FERRULECTL, "kp32", "monitor", "--port", port, stderr=subprocess.DEVNULL)
        monitor.stdout.readline()
        self.assertIn("is busy: ferrulectl", self.refusal(port))
        stop_process(monitor)
        self.ctl("kp32", "info", "--port", port)

    def test_tio_holds_the_port(self):
        port = self.simulate("kp32")
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        tio = self.spawn("tio", "--no-autoconnect", port, stdin=terminal, stdout=terminal)
        os.close(terminal)
        shown = b""
        while b"Connected" not in shown:
            shown += os.read(keyboard, 1024)
        self.assertIn(f"is busy: tio (process {tio.pid})", self.refusal(port))
        stop_process(tio)
        self.ctl("kp32", "info", "--port", port)

    def test_a_killed_client_frees_the_port(self):
        port = self.simulate("kp32")
        monitor = self.spawn(FERRULECTL, "kp32", "monitor", "--port", port, stderr=subprocess.DEVNULL)
        monitor.stdout.readline()
        self.assertIn("ferrulectl (process", self.refusal(port))
        monitor.kill()
        monitor.wait()
        self.ctl("kp32", "info", "--port", port)

    def test_unplugging_ends_a_monitor_with_its_rows_whole(self):
        monitor = self.spawn(FERRULECTL, "kp32", "monitor", "out1", "--rate", "1", "--port", self.simulate("kp32"),
                             stderr=subprocess.PIPE)
        shown = monitor.stdout.readline() + monitor.stdout.readline()
        stop_process(self.simulator)
        began = time.monotonic()
        self.assertEqual(monitor.wait(30), 3)
        self.assertLess(time.monotonic() - began, 1)
        self.assertEqual([name for _, name, _ in trace_rows(shown + monitor.stdout.read())], ["out1", "gap"])
        self.assertIn("unplugged", monitor.stderr.read())

    def test_through_ser2net(self):
        with socket.socket() as spare:
            spare.bind(("127.0.0.1", 0))
            number = spare.getsockname()[1]
        settings = self.write(
            "ser2net.yaml",
            f"connection: &unit\n  accepter: tcp,127.0.0.1,{number}\n"
            f"  connector: serialdev(nouucplock),{self.simulate('kp32')},19200n81,local\n"
            "  options:\n    chardelay: false\n    kickolduser: true\n")
        self.spawn(shutil.which("ser2net") or "/usr/sbin/ser2net", "-n", "-c", settings, "-P", self.folder / "pid",
                   stderr=subprocess.DEVNULL)
        port = f"tcp://127.0.0.1:{number}"
        wait_for(lambda: subprocess.run([FERRULECTL, "kp32", "info", "--port", port], capture_output=True,
                                        env=self.env).returncode == 0, "ser2net")
        result = self.ctl("kp32", "upload", PROGRAMS / "kp32/fountain.kp32", "--yes", "--json", "--port", port)
        self.assertEqual(json.loads(result.stdout)["changes"], 16)


if __name__ == "__main__":
    main()
