"""Writes the credits and licences of all that some Go packages embed: notices.py OUTPUT PACKAGE...

It runs at the root of the source, and GOOS and GOARCH choose the system.
"""

import re
import subprocess
import sys
from pathlib import Path

LICENCE_NAME = re.compile(r"(UN)?LICEN[CS]E|COPYING|NOTICE|PATENTS")
OWN_MODULE = "github.com/isopeak/isopeak"

# Licences that a module keeps under other names.
ELSEWHERE = {
    "github.com/golang/freetype": "licenses/ftl.txt",
    "golang.org/x/image": "font/gofont/ttfs/README",
    "gonum.org/v1/gonum": "THIRD_PARTY_LICENSES/*",
}


def go(*arguments: str) -> str:
    return subprocess.run(["go", *arguments], stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def licences_in(folder: Path) -> set[Path]:
    return {file for file in folder.iterdir() if LICENCE_NAME.match(file.name) and file.is_file()}


def section(title: str, file: Path) -> str:
    rule = "=" * 80
    return f"{rule}\n{title}\n{rule}\n\n{file.read_text('utf-8', 'replace').strip()}\n"


def module_sections(packages: list[str]) -> list[str]:
    """Looks in each linked package's folder and those above it, since borrowed code keeps its own licence."""
    template = "{{if .Module}}{{.Module.Path}}\t{{.Module.Version}}\t{{.Module.Dir}}\t{{.Dir}}{{end}}"
    modules: dict[tuple[str, str, Path], set[Path]] = {}
    for line in go("list", "-deps", "-f", template, *packages).splitlines():
        module, version, root, package = line.split("\t")
        if module == OWN_MODULE:
            continue
        files = modules.setdefault((module, version, Path(root)), set())
        for folder in (Path(package), *Path(package).parents):
            if folder.is_relative_to(root):
                files |= licences_in(folder)

    sections = []
    for (module, version, top), files in sorted(modules.items()):
        if module in ELSEWHERE:
            files.update(top.glob(ELSEWHERE[module]))
        if not files:
            sys.exit(f"found no licence in {module}: name its file in ELSEWHERE, in tools/release/notices.py")
        sections += [section(f"{module} {version}: {file.relative_to(top).as_posix()}", file) for file in sorted(files)]
    return sections


def main(output: str, *packages: str) -> None:
    here = Path(__file__).parent
    sections = [(here / "credits.txt").read_text("utf-8")]
    # Kept here because some systems' packages of Go leave them out of GOROOT, and the data have no module.
    sections += [section(file.stem, file) for file in sorted((here / "licences").glob("*.txt"))]
    sections.append(section("uPlot", Path("internal/frontend/web/page/vendor/LICENSE")))
    sections += module_sections(list(packages))
    Path(output).write_text("\n".join(sections), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
