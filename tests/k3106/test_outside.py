"""Other people's Modbus programs on the other end of the wire."""

import re
import socket
import subprocess
import sys
from pathlib import Path

from harness import Case, main, wait_for
from pymodbus.client import ModbusSerialClient, ModbusTcpClient

OUTSIDE_UNIT = Path(__file__).with_name("outside_unit.py")


def tcp_port(address):
    return int(address.rsplit(":", 1)[1])


class ClientsOfTheSimulator(Case):
    def mbpoll(self, port, *options, values=()):
        where = (["-m", "tcp", "-p", tcp_port(port), "127.0.0.1"] if port.startswith("tcp") else
                 ["-m", "rtu", "-P", "none", port])
        command = ["mbpoll", "-0", "-1", "-o", 10, *options, *where, *values]
        return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=60)

    def test_mbpoll(self):
        for options in (), ("--listen", 0):
            port = self.simulate("k3106", *options)
            self.assertEqual(self.mbpoll(port, "-r", 4094, values=(7, 8)).returncode, 0)
            self.assertEqual(self.mbpoll(port, "-r", 4092, values=(5,)).returncode, 0)
            self.ctl("k3106", "set", "r4093=6", "--port", port)
            for table in 3, 4:
                read = self.mbpoll(port, "-t", table, "-r", 4092, "-c", 4).stdout
                self.assertEqual(re.findall(r"\[(\d+)\]:\s+(\d+)", read),
                                 [(str(4092 + n), str(5 + n)) for n in range(4)])
            self.assertIn("Illegal data address", self.mbpoll(port, "-r", 4095, "-c", 2).stderr)
            self.assertIn("Illegal function", self.mbpoll(port, "-t", 0, "-r", 0).stderr)

    def test_pymodbus(self):
        for client in (ModbusTcpClient("127.0.0.1", tcp_port(self.simulate("k3106", "--listen", 0)), timeout=10),
                       ModbusSerialClient(self.simulate("k3106"), baudrate=19200, timeout=10)):
            with client:
                self.assertFalse(client.write_registers(100, list(range(123)), slave=1).isError())
                self.assertEqual(client.read_holding_registers(99, 125, slave=1).registers, [0, *range(123), 0])
                self.assertEqual(client.read_input_registers(4096, 1, slave=1).exception_code, 2)
                self.assertEqual(client.read_holding_registers(0, 126, slave=1).exception_code, 3)

    def test_five_clients_and_their_junk(self):
        port = tcp_port(self.simulate("k3106", "--listen", 0))
        empty = bytes.fromhex("0007 0000 0002 01 00")

        def connect():
            return self.enterContext(socket.create_connection(("127.0.0.1", port), timeout=30))

        def answers(client):
            try:
                client.sendall(empty)
                return client.recv(99) == empty
            except ConnectionError:
                return False

        clients = [connect() for _ in range(5)]
        self.assertTrue(all(map(answers, clients)))
        self.assertFalse(answers(connect()))
        clients[0].sendall(b"GET / HTTP/1.1\r\n\r\n" * 50)
        clients[1].sendall(empty[:5])
        self.assertTrue(answers(clients[2]))
        clients[1].close()
        wait_for(lambda: answers(connect()), "the free place")


class OutsideUnit(Case):
    def serve(self, *arguments):
        return self.spawn(sys.executable, OUTSIDE_UNIT, *arguments, stderr=subprocess.DEVNULL).stdout.readline().strip()

    def exercise(self, *where):
        where = *where, "--timeout", 10
        self.assertIn("factory", self.ctl("k3106", "info", *where).stdout)
        self.ctl("k3106", "set", "r7=1", "r0x100..r0x1FF=2", *where)
        expected = [1 if n == 7 else 2 if 256 <= n < 512 else n * 3 for n in range(4096)]
        self.assertEqual(self.ctl("k3106", "get", "r0..r4095", *where).stdout.split(),
                         [f"r{n}={value}" for n, value in enumerate(expected)])
        self.assertIn("no such register", self.ctl("k3106", "send", "read 5000", *where, status=3).stdout)
        self.assertIn("not published", self.ctl("k3106", "download", "a.k3106", *where, status=3).stderr)
        self.ctl("k3106", "upload", self.write("a.csv", "register,value\n9,99\n"), "--yes", *where)
        self.assertEqual(self.ctl("k3106", "get", "r9", *where).stdout, "r9=99\n")

    def test_tcp(self):
        self.exercise("--port", self.serve("tcp"))

    def test_rtu(self):
        ours, theirs = self.folder / "ours", self.folder / "theirs"
        self.spawn("socat", *(f"pty,raw,echo=0,link={end}" for end in (ours, theirs)))
        wait_for(lambda: ours.exists() and theirs.exists(), "the cable")
        self.serve(theirs, 250)
        self.exercise("--port", ours, "--unit", 250)


main()
