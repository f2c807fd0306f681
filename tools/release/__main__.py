"""Writes a release to dist/, in place of what is there: python3 tools/release [TARGET...]

It needs Go and Python on Linux, and installs its other tools in .cache/release. The target "page" is
isopeak.html, which needs no other tools.
"""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"
VENV = ROOT / ".cache" / "release"
TOOLS = ["hatchling>=1.27", "ziglang>=0.13", "auditwheel", "twine"]
TARGETS = [f"{system}/{processor}" for system in ("linux", "darwin", "windows") for processor in ("amd64", "arm64")]
WHEEL_TARGETS = [target for target in TARGETS if target != "windows/arm64"]  # TARGETS in python/build_hook.py
PAGE = "page"


def run(*command: str | Path, folder: Path = ROOT, **environment: str) -> str:
    """Returns what the command prints."""
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}release: this failed: {' '.join(map(str, command))}")
    return done.stdout


def tool(*command: str | Path, folder: Path = ROOT, **environment: str) -> str:
    return run(VENV / "bin" / "python", "-m", *command, folder=folder, **environment)


def read_version() -> str:
    source = (ROOT / "internal/app/options/options.go").read_text()
    return re.findall(r'const Version = "([^"]+)"', source)[0]


def without_owner(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def write_archive(target: str, version: str, source: Path) -> None:
    system, processor = target.split("/")
    name = f"isopeak_{version}_{system}_{processor}"
    folder = source.parent / name
    folder.mkdir()
    environment = {"GOOS": system, "GOARCH": processor, "CGO_ENABLED": "0"}
    # The flags are those of the wheels, so that the two share their compiled packages.
    build = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", f"{folder}/", "./cmd/isopeak"]
    run(*build, folder=source, **environment)
    run(sys.executable, "tools/release/notices.py", folder / "NOTICES.txt", "./cmd/isopeak", folder=source, **environment)
    shutil.copy(source / "LICENSE", folder)
    shutil.copy(source / "README.md", folder)
    for manual in "docs", "examples":
        shutil.copytree(source / manual, folder / manual)

    if system == "windows":
        with zipfile.ZipFile(DIST / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as zipped:
            for file in sorted(folder.rglob("*")):
                zipped.write(file, file.relative_to(folder))  # Explorer makes a folder as it extracts
    else:
        with tarfile.open(DIST / f"{name}.tar.gz", "w:gz") as tar:
            tar.add(folder, name, filter=without_owner)


def write_wheel(target: str, source: Path) -> None:
    earlier = set(DIST.iterdir())
    tool("hatchling", "build", "-t", "wheel", "-d", DIST, folder=source, ISOPEAK_TARGET=target)
    (wheel,) = set(DIST.iterdir()) - earlier
    if promised := re.search(r"manylinux_\d+_\d+_[a-z0-9_]+", wheel.name):
        audit(wheel, promised[0])


def audit(wheel: Path, promised: str) -> None:
    """Stops if the wheel needs a newer glibc, or another library, than its tag allows."""
    report = " ".join(tool("auditwheel", "show", wheel).split())
    found = re.search(r'consistent with the following platform tag: "manylinux_2_(\d+)_', report)
    if found is None or int(found[1]) > int(promised.split("_")[2]):
        sys.exit(f"release: {wheel.name} is not {promised}: {report}")


def write_source(version: str, scratch: Path) -> Path:
    """Returns the unpacked source package. All else is built from that, which shows that it is complete."""
    tool("hatchling", "build", "-t", "sdist", "-d", DIST)
    run("tar", "-xzf", DIST / f"isopeak-{version}.tar.gz", folder=scratch)
    return scratch / f"isopeak-{version}"


def write_page(source: Path) -> None:
    run(sys.executable, "tools/release/page.py", DIST / "isopeak.html", folder=source)


def write_packages(targets: list[str]) -> None:
    if not VENV.exists():
        run(sys.executable, "-m", "venv", VENV)
    tool("pip", "install", "-q", "--disable-pip-version-check", *TOOLS)
    version = read_version()
    with tempfile.TemporaryDirectory() as scratch:
        source = write_source(version, Path(scratch))
        for target in targets:
            start = time.monotonic()
            if target == PAGE:
                write_page(source)
            else:
                write_archive(target, version, source)
            if target in WHEEL_TARGETS:
                write_wheel(target, source)
            print(f"{target}: {time.monotonic() - start:.0f} s", flush=True)
    tool("twine", "check", "--strict", *DIST.glob("isopeak-*"))


def write_checksums() -> None:
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in sorted(DIST.iterdir())]
    (DIST / "checksums.txt").write_text("".join(lines))


def main() -> None:
    known = [*TARGETS, PAGE]
    parser = argparse.ArgumentParser(prog="tools/release", description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"of {', '.join(known)}; all by default")
    targets = list(dict.fromkeys(parser.parse_args().targets or known))
    for target in targets:
        if target not in known:
            parser.error(f"there is no target {target}; use {', '.join(known)}")

    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    if targets == [PAGE]:
        write_page(ROOT)
    else:
        write_packages(targets)
    write_checksums()
    for file in sorted(DIST.iterdir()):
        print(f"{file.stat().st_size / 1e6:5.1f} MB  dist/{file.name}")


if __name__ == "__main__":
    main()
