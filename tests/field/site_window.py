"""What the field's window tests share."""

import os
import subprocess

from harness import BUILD
from window import WindowCase


class SiteCase(WindowCase):
    def choose_port(self, port):
        self.press("Port")
        self.fill("Path or network address", str(port))
        self.press("Use This Address")
        self.wait_gone("Use This Address")

    def start_connecting(self, device, port):
        self.select_unit(device.name)
        self.choose_port(port)
        self.press("Connect", "push button")
        if device.id == "asou4":
            self.press("Yes, Connect")

    def open_from_outside(self, path):
        """As a double click in a file manager does."""
        subprocess.run([BUILD / "ferrule", path], check=True, timeout=60,
                       env={**self.env, "XDG_RUNTIME_DIR": os.environ["XDG_RUNTIME_DIR"]})

    def close_wizard(self):
        self.wait_active("Flashing Wizard")
        self.keys("Escape")
        self.wait_gone("Flashing Wizard", "dialog")
