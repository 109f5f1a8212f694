"""Every benchmark still runs, in its quick form. No figure is judged here."""

import math
import unittest

import bench
import sources
import window
import wire
from figures import Figure, Target, ratio_at_most


class Rows(unittest.TestCase):
    def test_every_row_gives_figures(self):
        for name in bench.ROWS:
            with self.subTest(name):
                figures = list(bench.measure(name, quick=True))
                self.assertTrue(any(figure.targets for figure in figures))
                self.assertTrue(all(math.isfinite(figure.value) and figure.describe(True) for figure in figures))


class Reckoning(unittest.TestCase):
    def test_a_figure_is_judged_by_its_value_or_its_ratio(self):
        figure = Figure("frame", 9.0, "ms", (Target("under", 16), ratio_at_most(2)), 4.0, "few")
        self.assertEqual(figure.describe(True),
                         "frame: 9.00 ms; few 4.00 ms; 2.25x [under 16 ms: met] [at most 2x: MISSED]")

    def test_a_lost_sample_is_counted(self):
        rows = [(float(ms), "adc1", value) for ms, value in enumerate([995, 998, 0, 5, 8])]
        self.assertEqual(sources.count_samples(sources.plain("adc1", 1000, 2.5), rows), (5, 4))

    def test_one_more_changed_line_is_a_read_and_a_write(self):
        self.assertAlmostEqual(wire.kp32(1).seconds - wire.kp32(0).seconds, (6 + 22 + 21 + 3) / 1920)


if __name__ == "__main__":
    window.main()
