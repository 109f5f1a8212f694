"""Drives the real window: under Xvfb, through AT-SPI and xdotool. A GTK warning fails the test."""

import contextlib
import functools
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness
from harness import BUILD, Case, stop_process, wait_for

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
PRESSABLE = ("push button", "toggle button", "check box", "radio button", "menu item", "check menu item",
             "radio menu item", "page tab", "list item", "combo box")
atspi = None


def xdotool(*arguments):
    return subprocess.run(["xdotool", *map(str, arguments)], capture_output=True, text=True, timeout=60).stdout


@contextlib.contextmanager
def desktop():
    """A private screen of 1366x768, with its own session bus."""
    global atspi
    with contextlib.ExitStack() as stack:
        def start(*command, **options):
            process = subprocess.Popen(command, text=True, **{**QUIET, **options})
            stack.callback(stop_process, process)
            return process

        runtime = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        for name in "WAYLAND_DISPLAY", "AT_SPI_BUS_ADDRESS", "G_DEBUG", "NO_AT_BRIDGE", "GTK_A11Y":
            os.environ.pop(name, None)
        screen = start("Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset",
                       stdout=subprocess.PIPE)
        os.environ.update(DISPLAY=":" + screen.stdout.readline().strip(), XDG_RUNTIME_DIR=runtime, HOME=runtime,
                          GDK_BACKEND="x11", GSK_RENDERER="cairo", GSETTINGS_BACKEND="keyfile", GIO_USE_VFS="local",
                          ADW_DISABLE_PORTAL="1")
        bus = start("dbus-daemon", "--session", "--nofork", "--print-address", stdout=subprocess.PIPE)
        os.environ["DBUS_SESSION_BUS_ADDRESS"] = bus.stdout.readline().strip()
        start("openbox")
        wait_for(lambda: xdotool("get_num_desktops"), "the window manager")
        import pyatspi
        from gi.repository import GLib
        # GTK 4.8 has no AT-SPI cache, which the client library remarks on.
        GLib.log_set_handler("dbind", GLib.LogLevelFlags.LEVEL_WARNING, lambda *message: None)
        pyatspi.setTimeout(30000, 30000)
        atspi = pyatspi
        yield


def main():
    harness.main(desktop)


@functools.cache
def lasting_role(node):
    return node.getRoleName()


def role_of(node):
    """Each question to the window costs a round trip, and a role never changes."""
    try:
        return lasting_role(node)
    except Exception:
        return "gone"


def walk(node):
    """The node and all below it. GTK 4 leaves hidden widgets out."""
    yield node
    if role_of(node) in ("label", "separator", "scroll bar"):
        return
    try:
        children = [node.getChildAtIndex(index) for index in range(node.childCount)]
    except Exception:
        return
    for child in filter(None, children):
        yield from walk(child)


def describe(node):
    try:
        # GTK 4.8 says the name of a button with a mnemonic twice.
        return role_of(node), re.sub(r"^(\D.+) \1$", r"\1", node.name)
    except Exception:
        return "gone", ""


class WindowCase(Case):
    """Controls are found by accessible name. A name that ends with * is a prefix; one that starts with * too
    is any part."""

    def launch(self, *arguments, dark=False, maximized=True, command=(BUILD / "ferrule",), **env):
        settings = self.folder / ".config/glib-2.0/settings/keyfile"
        if not settings.exists():
            settings.parent.mkdir(parents=True)
            settings.write_text(f"[org/ferrule/Ferrule]\nmaximized={str(maximized).lower()}\n"
                                f"style='{'dark' if dark else 'light'}'\n")
            (self.folder / ".config/gtk-4.0").mkdir()
            (self.folder / ".config/gtk-4.0/settings.ini").write_text(
                "[Settings]\ngtk-enable-animations=0\ngtk-font-name=Cantarell 11\ngtk-cursor-blink=0\n"
                "gtk-icon-theme-name=Adwaita\ngtk-decoration-layout=:close\n")
            self.addCleanup(self.assert_no_warnings)
        self.log = self.folder / "ferrule.log"
        with open(self.log, "a") as log:
            self.process = self.spawn(*command, *arguments, stdout=log, stderr=log,
                                      env={**self.env, "XDG_RUNTIME_DIR": os.environ["XDG_RUNTIME_DIR"], **env})
        self.addCleanup(self.assert_alive_or_done, self.process)
        self.app = wait_for(self.find_application, "the window")
        wait_for(lambda: xdotool("getactivewindow", "getwindowname").strip(), "the focus")

    def find_application(self):
        self.assertIsNone(self.process.poll(), self.log.read_text())
        for app in filter(None, atspi.Registry.getDesktop(0)):
            with contextlib.suppress(Exception):
                if app.name.lower().endswith("ferrule") and app.childCount:
                    return app

    def assert_alive_or_done(self, process):
        self.assertIn(stop_process(process), (0, -9), self.log.read_text())

    def assert_no_warnings(self):
        self.assertNotRegex(self.log.read_text(), "WARNING|CRITICAL")

    def matching(self, name, role=None, within=None):
        """Every match, lazily, from the newest window down."""
        roles = (role,) if isinstance(role, str) else role
        part = name.strip("*")
        for top in [within] if within else reversed(list(filter(None, self.app))):
            for node in walk(top):
                if roles and role_of(node) not in roles:
                    continue
                its_role, its_name = describe(node)
                fits = (part in its_name if name.startswith("*") else
                        its_name.startswith(part) if name.endswith("*") else its_name == name)
                if fits and its_role != "gone":
                    yield node

    def has(self, name, role=None, within=None):
        return next(self.matching(name, role, within), None) is not None

    def find(self, name, role=None, within=None, where=lambda node: True):
        def look():
            self.assertIsNone(self.process.poll(), self.log.read_text())
            return [node for node in [next(filter(where, self.matching(name, role, within)), None)] if node is not None]

        try:
            return wait_for(look, repr(name))[0]
        except AssertionError as error:
            raise AssertionError(f"{error}. The window has:\n{self.dump()}") from None

    def wait_gone(self, name, role=None):
        wait_for(lambda: not self.has(name, role), f"{name!r} to go")

    def wait_active(self, title):
        """Keys go to the active window, which the window manager changes a moment after GTK asks."""
        wait_for(lambda: xdotool("getactivewindow", "getwindowname").strip() == title, f"the window {title!r}")

    def dump(self):
        """What the newest window holds."""
        return "; ".join(f"{role} {name!r}" for role, name in map(describe, walk(self.app[self.app.childCount - 1]))
                         if name and (role in PRESSABLE or not name.startswith(("Gtk", "Adw"))))

    def is_enabled(self, node):
        node.clearCache()
        return node.getState().contains(atspi.STATE_SENSITIVE)

    def is_on(self, node):
        node.clearCache()
        return any(node.getState().contains(state) for state in (atspi.STATE_PRESSED, atspi.STATE_CHECKED))

    def is_selected(self, node):
        node.clearCache()
        return node.getState().contains(atspi.STATE_SELECTED)

    def is_focused(self, node):
        node.clearCache()
        return node.getState().contains(atspi.STATE_FOCUSED)

    def press(self, name, role=PRESSABLE, within=None):
        """Waits until the control is enabled, and activates it."""
        node = self.find(name, role, within, self.is_enabled)
        for each in walk(node):
            with contextlib.suppress(NotImplementedError):
                action = each.queryAction()
                names = [action.getName(index) for index in range(action.nActions)]
                if "click" in names or "toggle" in names:
                    action.doAction(names.index("click" if "click" in names else "toggle"))
                    return
            if describe(node)[0] in ("list item", "combo box"):
                break
        self.click(node)

    def menu(self, button, item):
        self.press(button)
        self.press(item, ("menu item", "check menu item", "radio menu item"))

    def text(self, name):
        """What an entry or a text view holds."""
        text = self.find(name, ("text", "entry")).queryText()
        return text.getText(0, text.characterCount)

    def wait_text(self, name, part):
        with contextlib.suppress(AssertionError):
            wait_for(lambda: part in self.text(name))
        self.assertIn(part, self.text(name))

    def fill(self, name, text):
        self.find(name, ("text", "entry")).queryEditableText().setTextContents(text)

    def box(self, node):
        """x, y, width and height on the screen, for a control of the active window outside any popover."""
        top = node
        while describe(top.parent)[0] != "application":
            top = top.parent
        frame = dict(line.split("=") for line in xdotool("getactivewindow", "getwindowgeometry", "--shell").split())
        inner = top.queryComponent().getExtents(atspi.WINDOW_COORDS)
        area = node.queryComponent().getExtents(atspi.WINDOW_COORDS)
        return (int(frame["X"]) + (int(frame["WIDTH"]) - inner.width) // 2 + area.x,
                int(frame["Y"]) + (int(frame["HEIGHT"]) - inner.height) // 2 + area.y, area.width, area.height)

    def point(self, node, x=None, y=None):
        """A point on the screen: the control's middle, or `x` and `y` pixels from its corner."""
        wait_for(lambda: self.box(node)[2] > 0, "a layout")
        left, top, width, height = self.box(node)
        return int(left + (width / 2 if x is None else x)), int(top + (height / 2 if y is None else y))

    def click(self, node, x=None, y=None, button=1, repeat=1):
        xdotool("mousemove", *self.point(node, x, y), "sleep", 0.05, "click", "--repeat", repeat, "--delay", 40, button)

    def drag(self, start, end, steps=8):
        xdotool("mousemove", *start, "sleep", 0.1, "mousedown", 1)
        for step in range(1, steps + 1):
            xdotool("sleep", 0.05, "mousemove", *(a + (b - a) * step // steps for a, b in zip(start, end)))
        xdotool("sleep", 0.15, "mouseup", 1)

    def keys(self, *keys):
        xdotool("key", "--delay", 30, *keys)

    def type(self, text):
        xdotool("type", "--delay", 15, "--", text)

    def choose_file(self, path):
        """Answers the file chooser that a control has just opened."""
        self.find("Other Locations")
        top = self.app[self.app.childCount - 1]
        self.wait_active(describe(top)[1])
        chooser = xdotool("getactivewindow")
        self.keys("ctrl+l")
        # Typed keys would race with the chooser's own completion.
        self.find("*", ("text", "entry"), top, self.is_focused).queryEditableText().setTextContents(str(path))

        def accepted():
            if xdotool("getactivewindow") == chooser:
                self.keys("Return")
                time.sleep(0.5)
            return xdotool("getactivewindow") != chooser
        wait_for(accepted, "the file chooser to close")

    def set_clipboard(self, text):
        subprocess.run(["xclip", "-selection", "clipboard"], input=text.encode(), check=True, **QUIET)

    def clipboard(self):
        return subprocess.run(["xclip", "-selection", "clipboard", "-o"], capture_output=True, text=True).stdout

    def drop(self, path):
        """Drags the file from a second program onto the window."""
        source = self.spawn(sys.executable, Path(__file__).with_name("drag_source.py"), path, **QUIET)
        window = wait_for(lambda: xdotool("search", "--onlyvisible", "--name", "^drag source$").split())[0]
        xdotool("windowmove", "--sync", window, 20, 600, "windowactivate", "--sync", window)

        def hovering():
            xdotool("mouseup", 1, "mousemove", 80, 660, "sleep", 0.2, "mousedown", 1)
            for x in range(100, 700, 60):
                xdotool("sleep", 0.06, "mousemove", x, 700 - x // 2)
            return self.has("Drop to Open")
        wait_for(hovering, "the window to see the drag")
        xdotool("mousemove", 700, 360, "sleep", 0.3, "mouseup", 1)
        self.wait_gone("Drop to Open")
        stop_process(source)

    def screenshot(self, path):
        xdotool("mousemove", 1365, 767)
        time.sleep(0.7)
        subprocess.run(["import", "-window", "root", str(path)], check=True)

    def select_unit(self, name):
        row = self.find(name, "list item")
        row.parent.querySelection().selectChild(row.getIndexInParent())

    def show_view(self, title):
        self.press(title, "page tab")
        self.find(title, "page tab", where=self.is_selected)

    def connect(self, port="demo"):
        self.press("Port")
        if port == "demo":
            self.press("Demo device", "push button")
        else:
            self.fill("Path or network address", port)
            self.press("Use This Address")
        self.wait_gone("Use This Address")
        self.press("Connect", "push button")
        self.find("Disconnect")

    def write_to_unit(self, start=False):
        """From the wizard's review to its result."""
        self.find("Write to the Unit")
        if start:
            self.press("Start the program after writing it")
            self.find("Start the program after writing it", "check box", where=self.is_on)
        self.press("Write to the Unit")
        self.find("Uploaded")
