"""Closes a test run with `N passed, N failed`, counting the cases inside each test program."""

import json
import re
import sys


def count(log_path: str) -> tuple[int, int, int]:
    passed = failed = skipped = 0
    with open(log_path, encoding="utf-8") as log:
        for program in map(json.loads, log):
            cases = re.findall(r"^(?:not )?ok\b.*", program["stdout"], re.MULTILINE)
            failures = sum(case.startswith("not ok") for case in cases)
            skips = sum(case.startswith("ok") and "# SKIP" in case for case in cases)
            passed += len(cases) - failures - skips
            skipped += skips
            # A program that crashes reports no case as failed.
            failed += failures or program["result"] not in ("OK", "SKIP")
    return passed, failed, skipped


def main() -> int:
    passed, failed, skipped = count(sys.argv[1])
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
