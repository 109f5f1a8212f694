"""A Flatpak runtime made from this machine's Debian packages, for building where Flathub cannot be reached."""

import os
import re
import shutil
import subprocess
from pathlib import Path

NAME = "org.ferrule.StandIn"
BRANCH = "debian"

# What a build needs and no package declares, because Debian always has it.
ESSENTIAL = ["bash", "coreutils", "dash", "findutils", "grep", "libc-bin", "sed", "fonts-dejavu-core", "xkb-data"]
UNWANTED = ("/usr/share/doc/", "/usr/share/info/", "/usr/share/man/", "/usr/share/locale/")
# Made when packages are installed, so no package lists them.
GENERATED = [
    "usr/bin/as", "usr/bin/cc", "usr/lib/*/gdk-pixbuf-2.0/*/loaders.cache",
    "usr/share/glib-2.0/schemas/gschemas.compiled", "usr/share/icons/*/icon-theme.cache", "usr/share/mime/mime.cache",
    "etc/fonts/conf.d/*",
]


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def with_dependencies(wanted: list[str]) -> set[str]:
    needs: dict[str, str] = {}
    providers: dict[str, str] = {}
    columns = "${db:Status-Status}\t${Package}\t${Provides}\t${Depends},${Pre-Depends}\n"
    listing = output("dpkg-query", "-W", "-f", columns)
    for status, package, provides, depends in (line.split("\t") for line in listing.splitlines()):
        if status == "installed":
            needs[package] = depends
            providers.update({name.split()[0]: package for name in provides.split(",") if name})
    providers.update({package: package for package in needs})

    found: set[str] = set()
    pending = list(wanted)
    while pending:
        choices = (re.split(r"[ :(]", choice.strip())[0] for choice in pending.pop().split("|"))
        chosen = next((providers[name] for name in choices if name in providers), None)
        if chosen and chosen not in found:
            found.add(chosen)
            pending += needs[chosen].split(",")
    return found


def place_of(path: Path, usr: Path) -> Path:
    """A runtime is a /usr, with its /etc inside."""
    parts = path.parts[1:]
    return usr.joinpath(*(parts[1:] if parts[0] == "usr" else parts))


def add_file(path: Path, usr: Path) -> None:
    target = place_of(path, usr)
    if os.path.lexists(target) or not os.path.lexists(path) or (path.is_dir() and not path.is_symlink()):
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    if path.is_symlink():
        through_alternatives = os.readlink(path).startswith("/etc/alternatives")
        target.symlink_to(path.resolve() if through_alternatives else os.readlink(path))
    elif os.access(path, os.R_OK):
        shutil.copy(path, target)


def assemble(packages: list[str], folder: Path) -> None:
    usr = folder / "usr"
    names = output("dpkg-query", "-L", *sorted(with_dependencies(packages + ESSENTIAL))).splitlines()
    paths = [Path(name) for name in names if re.match("/[^/]+/", name) and not name.startswith(UNWANTED)]
    for path in paths + [match for pattern in GENERATED for match in Path("/").glob(pattern)]:
        if path.parts[1] != "var":
            add_file(path, usr)
    for name, program in ("sh", "dash"), ("ldconfig", "../sbin/ldconfig"):
        (usr / "bin" / name).unlink(missing_ok=True)
        (usr / "bin" / name).symlink_to(program)

    reference = f"{NAME}/{output('flatpak', '--default-arch').strip()}/{BRANCH}"
    (folder / "files").mkdir()
    metadata = f"[Runtime]\nname={NAME}\nruntime={reference}\nsdk={reference}\n"
    (folder / "metadata").write_text(metadata, encoding="utf-8")


def install(packages: list[str], work: Path) -> None:
    """Installs it for the user, unless it is there already."""
    if subprocess.run(["flatpak", "info", "--user", f"{NAME}//{BRANCH}"], capture_output=True).returncode == 0:
        return
    folder, repository = work / "runtime", work / "runtime-repo"
    for old in folder, repository:
        shutil.rmtree(old, ignore_errors=True)
    assemble(packages, folder)
    # An uncompressed repository saves minutes.
    output("ostree", "init", "--mode=bare-user-only", f"--repo={repository}")
    output("flatpak", "build-export", "--runtime", "--disable-fsync", str(repository), str(folder), BRANCH)
    output("flatpak", "remote-add", "--user", "--if-not-exists", "--no-gpg-verify", "ferrule-stand-in", str(repository))
    output("flatpak", "install", "--user", "--noninteractive", "--no-related", "ferrule-stand-in", f"{NAME}//{BRANCH}")
    shutil.rmtree(folder)
