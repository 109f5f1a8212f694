"""The AS-OU4's other views: the listing, the front panel and the tools."""

from harness import PROGRAMS, wait_for
from window import WindowCase, main


class Page(WindowCase):
    def test_from_timeline_to_listing_and_export(self):
        self.launch(PROGRAMS / "asou4/town-square.ou4show")
        self.menu("Scene Menu", "Open as a Listing")
        self.find("Task 1, line 14: fadein 1,200")
        self.find("Task 4, line *")

        self.show_view("Tools")
        self.fill("Blinks after the long one", "2 1 4 0 8")
        self.find("Task 2 stopped at segment 1, command 40 with error 8*")
        self.fill("Mask", "0xFC")
        self.find("3 units: 1..3")
        self.press("Run from the external memory")
        self.find("Switches on: 1")
        self.press("Export the Timeline…")
        self.choose_file(self.folder / "maker.txt")
        wait_for((self.folder / "maker.txt").exists)
        self.assertIn("Rozpal wyjście w czasie", (self.folder / "maker.txt").read_text(encoding="utf-8"))

    def test_a_port_gets_no_byte_before_the_question(self):
        port = self.simulate("asou4")
        self.launch(self.write("a.ou4", "level 3,21\nstop\n"))
        self.press("Port")
        self.fill("Path or network address", port)
        self.press("Use This Address")
        self.wait_gone("Use This Address")
        self.press("Connect", "push button")
        self.find("*run Ferrule firmware?*")
        # The port is still free, or this would find it locked.
        self.ctl("asou4", "info", "--port", port)


main()
