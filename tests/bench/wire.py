"""What an upload needs on the wire, worked out from the steps in each device's page of docs/.

A step's bytes count once for each time that the page says it is taken. Whatever else Ferrule asks, such as the
facts that it shows about the unit, counts against it.
"""

from dataclasses import dataclass

BITS_PER_BYTE = 10


@dataclass(frozen=True)
class Need:
    byte_count: int
    baud: int
    delays_s: float = 0

    @property
    def seconds(self) -> float:
        return self.byte_count * BITS_PER_BYTE / self.baud + self.delays_s


def pieces(length: int, most: int) -> list[int]:
    return [min(most, length - at) for at in range(0, length, most)]


def kp32(changed: int) -> Need:
    """All lines are states, and none is blank, so the backup reads each that will change twice."""
    read = len("CR000\r" "S 00 00 00 00 00 0000\r")
    write = len("CW000S00000000000000\r" "OK\r")
    status = len("CR201\r" "00\r")
    greeting = status + len("CR211\r" "000\r")
    save = len("CW210008\r" "OK\r")
    return Need(greeting + (200 + changed) * read + status + changed * write + 200 * read + save, 19200)


def tk2(image_length: int, info: str) -> Need:
    """The echo travels back while a command is still going out, so it takes no time of its own."""
    command, reset_s = len("?03FD"), 0.6
    status = command + len("#06" "000000000000" "00\r\n")
    greeting = 2 * status + command + len("#09" "000000000000000000" "00\r\n")
    mode_and_echo = 2 * command + len("R\r\n" "R")
    records = [0, len(info), *(64 for _ in pieces(image_length, 64)), 0]
    writing = sum(len(":00000000FF") + 2 * length + len("R") for length in records)
    confirming = command + len("R\r\n") + status + command + len("#\r\n") + 22
    return Need(greeting + mode_and_echo + writing + confirming, 57600, reset_s)


def mp714(commands: list[str], user_data: str, descriptor: str) -> Need:
    """Whatever is backed up or acted on is read twice: for the backup, before writing, and afterwards."""
    lines = "0" * 18
    reading = ["$KE,RDR,ALL", "#RDR,ALL,0,0,0,0", "$KE,IO,GET,CUR", "#IO," + lines, "$KE,RID,OUT", "#RID,OUT," + lines,
               "$KE,IO,GET,MEM", "#IO," + lines, "$KE,UD,GET", "#UD," + user_data, "$KE,USB,GET", "#USB," + descriptor]
    replies = ["#" + command.split(",")[1] + (",SET,OK" if ",SET," in command else ",OK") for command in commands]
    return Need(sum(len(line) + 2 for line in ["$KE", "#OK", *3 * 2 * reading, *commands, *replies]), 460800)


def service_map(old_length: int, new_length: int, added_bytes: int = 0, delay_in_bytes: int = 0) -> Need:
    """Modbus RTU in the largest frames that it allows: 125 registers read, 123 written."""
    def reading(length: int) -> list[int]:
        return [8 + 5 + piece + piece % 2 for piece in pieces(length, 250)]

    def writing(length: int) -> list[int]:
        return [9 + piece + piece % 2 + 8 for piece in pieces(length, 246)]

    identity = [4 + 5 + 56]
    backup = writing(2) + reading(12) + reading(old_length)
    draft = writing(2) + writing(new_length) + reading(new_length) + writing(10)
    exchanges, baud = identity + backup + draft, 19200
    return Need(sum(exchanges) + added_bytes * len(exchanges), baud,
                delay_in_bytes * len(exchanges) * BITS_PER_BYTE / baud)


def asou4(old_commands: int, new_commands: int) -> Need:
    return service_map(62 + 3 * old_commands, 62 + 3 * new_commands)


def k3106(old_bytes: int, new_bytes: int) -> Need:
    """Function 0x41 adds a byte each way, and a new unit's reply delay is four byte times."""
    return service_map(12 + old_bytes, 12 + new_bytes, added_bytes=2, delay_in_bytes=4)
