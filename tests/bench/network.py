"""The rows that read a K-3106 over TCP."""

import time

from figures import Figure, Figures, Target, ratio_at_most
from harness import FERRULECTL
from pymodbus.client import ModbusTcpClient
from stand import Stand, column_medians, medians

REGISTERS, MOST_READ = 4096, 125


def start_unit(stand: Stand) -> int:
    address = stand.simulate("k3106", "--listen", 0)
    stand.ctl("k3106", "set", "r0=4660", "r4095=22136", "--port", address)
    return int(address.rpartition(":")[2])


def time_pymodbus(client: ModbusTcpClient) -> float:
    began = time.perf_counter()
    for first in range(0, REGISTERS, MOST_READ):
        assert not client.read_holding_registers(first, min(MOST_READ, REGISTERS - first), slave=1).isError()
    return time.perf_counter() - began


def registers(stand: Stand) -> Figures:
    """Reading all 4096 K-3106 registers over TCP"""
    port = start_unit(stand)
    ours_us, bare_us = column_medians(stand.tool("registers", port, stand.size(2000, 3)))
    yield Figure("Ferrule's driver", ours_us / 1e3, "ms", (ratio_at_most(1.15),), bare_us / 1e3, "libmodbus")
    with ModbusTcpClient("127.0.0.1", port, timeout=30) as client:
        [seconds] = medians(stand.size(50, 1), lambda: time_pymodbus(client))
    yield Figure("Ferrule's driver", ours_us / 1e3, "ms", (), seconds * 1e3, "pymodbus")


def get(stand: Stand) -> Figures:
    """One `ferrulectl k3106 get`, the whole process"""
    port = start_unit(stand)

    def read_r0(*command: object) -> float:
        seconds = stand.time_process(*command)
        stand.assertIn("4660", stand.output())
        return seconds * 1e3

    ours, theirs = medians(stand.size(100, 1),
                           lambda: read_r0(FERRULECTL, "k3106", "get", "r0", "--port", f"tcp://127.0.0.1:{port}"),
                           lambda: read_r0("mbpoll", "-1", "-0", "-r", 0, "-o", 10, "-p", port, "127.0.0.1"))
    yield Figure("ferrulectl", ours, "ms", (Target("under", 1, of_ratio=True),), theirs, "mbpoll")
