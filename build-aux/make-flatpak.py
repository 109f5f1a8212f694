"""Builds the Flatpak from its manifest, installs it for the user, and writes a single-file bundle."""

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

import stand_in_runtime

ROOT = Path(__file__).resolve().parent.parent
MANIFEST = ROOT / "flatpak/org.ferrule.Ferrule.json"
WORK = ROOT / "build-flatpak"
FLATHUB = "https://dl.flathub.org/repo/flathub.flatpakrepo"


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def derive_manifest(images: list[Path], offline: bool) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(MANIFEST.read_text(encoding="utf-8"))
    application = manifest["modules"][-1]
    application["sources"][0]["path"] = str(ROOT)
    if offline:
        # The stand-in has Debian's libserialport and libmodbus, and no tools for debug or catalogue data.
        manifest.update({"runtime": stand_in_runtime.NAME, "sdk": stand_in_runtime.NAME, "modules": [application],
                         "runtime-version": stand_in_runtime.BRANCH, "appstream-compose": False,
                         "build-options": {"no-debuginfo": True}})
    manifest["modules"].append({
        "name": "firmware",
        "buildsystem": "simple",
        "build-commands": ["install -Dm644 -t /app/share/ferrule/firmware *.fwimg"],
        "sources": [{"type": "file", "path": str(image)} for image in images],
    })
    return manifest


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev flatpak", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--offline", action="store_true", help="use a runtime made from this machine's packages")
    arguments = parser.parse_args()

    WORK.mkdir(exist_ok=True)
    manifest = derive_manifest(sorted((arguments.build.resolve() / "firmware").glob("*.fwimg")), arguments.offline)
    derived, bundle = WORK / MANIFEST.name, WORK / "ferrule.flatpak"
    derived.write_text(json.dumps(manifest, indent=2), encoding="utf-8")

    if arguments.offline:
        packages = (ROOT / "build-aux/packages/run.txt").read_text(encoding="utf-8").splitlines()
        stand_in_runtime.install([line.split()[0] for line in packages], WORK)
    else:
        run("flatpak", "remote-add", "--user", "--if-not-exists", "flathub", FLATHUB)
    run("flatpak-builder", "--user", "--force-clean", "--disable-rofiles-fuse", f"--state-dir={WORK}/state",
        f"--repo={WORK}/repo", *([] if arguments.offline else ["--install-deps-from=flathub"]), WORK / "app", derived)
    run("flatpak", "build-bundle", *([] if arguments.offline else [f"--runtime-repo={FLATHUB}"]),
        WORK / "repo", bundle, manifest["id"])
    run("flatpak", "install", "--user", "--noninteractive", "--reinstall", "--bundle", bundle)
    print(f"Installed. Run it with: flatpak run {manifest['id']}\nThe bundle is {bundle}")


if __name__ == "__main__":
    main()
