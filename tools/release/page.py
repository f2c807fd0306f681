"""Writes the page and its handler as one file: page.py OUTPUT

It runs at the root of the source. internal/frontend/web/onefile holds the parts that the served page lacks.
"""

import base64
import gzip
import hashlib
import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

WEB = Path("internal/frontend/web")
HANDLER = f"./{WEB.as_posix()}/onefile"
WASM = {"GOOS": "js", "GOARCH": "wasm"}
MOST_BYTES = 10_000_000  # docs/web.md promises it

FOOTER = """<footer class="hint">
<p>This page is one file. It computes in your browser, and sends nothing anywhere. <span id="file-limits"></span></p>
<details><summary>Credits and licences</summary><pre>{notices}</pre></details>
</footer>
"""


def run(*command: str | Path, **environment: str) -> str:
    return subprocess.run(command, env=os.environ | environment, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def packed_handler(scratch: Path) -> str:
    program = scratch / "handler.wasm"
    run("go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", program, HANDLER, **WASM)
    return encoded(gzip.compress(program.read_bytes(), compresslevel=6, mtime=0))


def worker_script() -> str:
    runtime = Path(run("go", "env", "GOROOT").strip(), "lib/wasm/wasm_exec.js")
    return runtime.read_text("utf-8") + (WEB / "onefile/worker.js").read_text("utf-8")


def page_script(scratch: Path) -> str:
    """Bundles the page's modules, with the single file's transport in place of theirs."""
    for folder in "page", "onefile":
        shutil.copytree(WEB / folder, scratch / folder, ignore=shutil.ignore_patterns("tsconfig.json"))
    shutil.copy(WEB / "onefile/transport.js", scratch / "page")
    bundle = ["--bundle", "--format=esm", "--minify-whitespace", "--log-level=warning"]
    return run("go", "-C", "tools", "tool", "esbuild", scratch / "onefile/main.js", *bundle)


def notices(scratch: Path) -> str:
    run(sys.executable, "tools/release/notices.py", scratch / "notices.txt", HANDLER, **WASM)
    return Path("LICENSE").read_text("utf-8") + "\n" + (scratch / "notices.txt").read_text("utf-8")


def element(tag: str, text: str, attributes: str = "") -> str:
    if f"</{tag}" in text.lower() or "<!--" in text:
        sys.exit(f"page: a {tag} holds text that would end it early")
    return f"<{tag}{attributes}>{text}</{tag}>\n"


def policy(scripts: list[str], styles: list[str]) -> str:
    """Lets the file use its own parts, and no network. Its workers inherit this."""

    def hashes(texts: list[str]) -> str:
        return " ".join(f"'sha256-{encoded(hashlib.sha256(text.encode()).digest())}'" for text in texts)

    rules = (
        f"default-src 'none'; script-src {hashes(scripts)} 'wasm-unsafe-eval'; style-src {hashes(styles)}; "
        "worker-src blob:; img-src blob: data:; base-uri 'none'; form-action 'none'"
    )
    return f'<meta http-equiv="Content-Security-Policy" content="{rules}">\n'


def take_linked(pattern: str, page: str) -> tuple[list[str], str]:
    """Returns the files that the pattern's tags name, and the page without those tags."""
    return [(WEB / "page" / name).read_text("utf-8") for name in re.findall(pattern, page)], re.sub(pattern, "", page)


def assemble(scratch: Path) -> str:
    page = (WEB / "page/index.html").read_text("utf-8")
    styles, page = take_linked(r'<link rel="stylesheet" href="([^"]+)">\n', page)
    styles.append((WEB / "onefile/footer.css").read_text("utf-8"))
    libraries, page = take_linked(r'<script src="([^"]+)" defer></script>\n', page)
    page = page.replace('<script src="main.js" type="module"></script>\n', "")
    page = page.replace('"icon.svg"', f'"data:image/svg+xml;base64,{encoded((WEB / "page/icon.svg").read_bytes())}"')
    if left := re.search(r'<(script|link|img)[^>]* (src|href)="(?!data:)[^>]*>', page):
        sys.exit(f"page: cannot embed {left[0]}")

    scripts = [*libraries, page_script(scratch)]
    head = [
        policy(scripts, styles),
        *(element("style", style) for style in styles),
        element("script", worker_script(), ' type="text/plain" id="embedded-worker"'),
        element("script", packed_handler(scratch), ' type="text/plain" id="embedded-handler"'),
        *(element("script", library) for library in libraries),
        element("script", scripts[-1], ' type="module"'),
    ]
    page = page.replace("</body>", FOOTER.format(notices=html.escape(notices(scratch))) + "</body>")
    return page.replace("</head>", "".join(head) + "</head>")


def main(output: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        page = assemble(Path(scratch)).encode()
    if len(page) > MOST_BYTES:
        sys.exit(f"page: the file would have {len(page):,} bytes, and may have {MOST_BYTES:,}")
    Path(output).write_bytes(page)


if __name__ == "__main__":
    main(*sys.argv[1:])
