"""The window without a mouse, and without eyes."""

import re

from harness import wait_for
from window import PRESSABLE, WindowCase, describe, main, walk

CONTROLS = set(PRESSABLE) - {"list item"} | {"text", "entry", "slider", "spin button"}
UNITS = {"KP32/8": "Fountain", "AS-OU4": "Town square", "TK-2": "Batch conveyor", "MP714": "Power switch",
         "K-3106": "Blinker"}


def is_named(node):
    name = describe(node)[1]
    # A control with no name goes by its class. A spin button's parts go by its name.
    return bool(name) and not re.match("(Gtk|Adw|Fr)[A-Z]", name)


def has_named_owner(node):
    return any(describe(owner)[0] in CONTROLS and is_named(owner) for owner in (node.parent, node.parent.parent))


class Access(WindowCase):
    def test_every_control_of_every_view_has_a_name(self):
        self.launch()
        unnamed = []
        for unit in UNITS:
            self.select_unit(unit)
            wait_for(lambda: len(list(self.matching(unit, "label"))) > 1, "its page")
            for view in [describe(tab)[1] for tab in self.matching("*", "page tab")]:
                self.show_view(view)
                self.find(view, "page tab", where=self.is_selected)
                unnamed += [(unit, view, *describe(node)) for node in walk(self.app)
                            if describe(node)[0] in CONTROLS and not is_named(node) and not has_named_owner(node)]
        self.assertEqual(unnamed, [])
        # A client that is a moment late asks for a window that has gone, and GTK 4.8 gives it the last one.
        self.assertEqual(describe(self.app.getChildAtIndex(1)), describe(self.app[0]))

    def test_each_devices_job_by_keyboard_alone(self):
        self.launch()
        self.find("KP32/8", "list item", where=self.is_focused)
        self.keys("Tab")
        self.find("Show the Units", where=self.is_focused)
        self.keys("shift+Tab", "shift+Tab")
        self.find("Main Menu", where=self.is_focused)
        self.assertTrue(self.is_selected(self.find("KP32/8", "list item")))
        for unit, example in UNITS.items():
            wait_for(lambda: len(list(self.matching(unit, "label"))) > 1, "its page")
            self.keys("ctrl+k")
            self.activate_by_tab("Demo device")
            self.wait_gone("Use This Address")
            self.keys("ctrl+k")
            self.find("Disconnect")
            self.keys("ctrl+shift+u")
            self.wait_active("Flashing Wizard")
            self.activate_by_tab(example)
            self.activate_by_tab("Write to the Unit")
            self.activate_by_tab("Show the Monitor")
            self.find("Front Panel")
            self.wait_active("Ferrule")
            self.keys("ctrl+Page_Down")

    def activate_by_tab(self, name):
        targets = [self.find(name, ("push button", "list item")), *self.matching(name, "push button")]
        for _ in range(40):
            if any(map(self.is_focused, targets)):
                return self.keys("Return")
            self.keys("Tab")
        self.fail(f"Tab never reaches {name}")


if __name__ == "__main__":
    main()
