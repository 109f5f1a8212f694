"""Brings po/*.po up to date with the source, or with --check says what they lack."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ["firmware/**/*.h", "src/**/*.[ch]", "src/**/*.ui", "data/*.desktop.in",
           "data/*.metainfo.xml.in", "data/*.mime.xml.in"]
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2"]
# Calls whose format is a translated text, beyond those that xgettext knows.
FORMATS = ["_:1:pass-c-format", "N_:1:pass-c-format", "g_strdup_printf:1:c-format", "fr_fail:3:c-format",
           "g_string_append_printf:2:c-format", "fr_diagnostics_error:3:c-format", "fr_diagnostics_warning:3:c-format"]


def example_titles() -> str:
    """As C, the titles that fr_bundled_program_title() makes of the bundled programs' file names."""
    stems = sorted(path.name.split(".")[0] for path in ROOT.glob("firmware/programs/*/*"))
    return "".join(f'_("{stem.replace("-", " ").capitalize()}")\n' for stem in stems)


def extract(template: Path) -> None:
    template.with_name("examples.c").write_text(example_titles())
    files = [str(path.relative_to(ROOT)) for pattern in SOURCES for path in sorted(ROOT.glob(pattern))]
    options = [f"--keyword={keyword}" for keyword in KEYWORDS] + [f"--flag={flag}" for flag in FORMATS]
    subprocess.run(["xgettext", "--from-code=UTF-8", "--add-comments=Translators", "--add-location=file",
                    "--package-name=ferrule", *options, "-D", ROOT, "-D", template.parent, "-o", template,
                    *files, "examples.c"], check=True)


def main() -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        template = Path(folder, "ferrule.pot")
        extract(template)
        for catalogue in sorted((ROOT / "po").glob("*.po")):
            if "--check" in sys.argv:
                failures += subprocess.run(["msgcmp", catalogue, template]).returncode
            else:
                subprocess.run(["msgmerge", "--quiet", "--update", "--backup=none", "--no-fuzzy-matching",
                                "--add-location=file", "--no-wrap", catalogue, template], check=True)
                subprocess.run(["msgattrib", "--no-obsolete", "--no-wrap", "-o", catalogue, catalogue], check=True)
            failures += subprocess.run(["msgfmt", "--check-format", "--statistics", "--verbose", "-o", "/dev/null",
                                        catalogue]).returncode
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
