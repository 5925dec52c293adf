"""A real Chromium for the tests: the one on the PATH, or else a build from npm that needs no root to install.

`python -m tests.browser` fetches that build.
"""

import os
import shutil
import subprocess
import sys
import tarfile
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

PACKAGE = "@sparticuz/chromium@153.0.0"  # for x86-64 Linux, with the libraries and the font that it needs
FOLDER = Path(sys.prefix) / "chromium"
_INFLATE = "process.stdin.pipe(zlib.createBrotliDecompress()).pipe(process.stdout)"
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def fetch():
    FOLDER.mkdir(exist_ok=True)
    packed = subprocess.check_output(["npm", "pack", "--loglevel=error", PACKAGE], cwd=FOLDER, text=True).strip()
    with tarfile.open(FOLDER / packed) as package:
        for name in ("al2023.tar", "fonts.tar", "swiftshader.tar", "chromium"):
            deflated = package.extractfile(f"package/bin/{name}.br").read()
            with (FOLDER / name).open("wb") as file:
                subprocess.run(["node", "-e", _INFLATE], input=deflated, stdout=file, check=True)
            if name.endswith(".tar"):
                shutil.unpack_archive(FOLDER / name, FOLDER)
    (FOLDER / "fonts.conf").write_text(
        f"<fontconfig><dir>{FOLDER}/fonts</dir><cachedir>{FOLDER}/cache</cachedir></fontconfig>"
    )
    (FOLDER / "chromium").chmod(0o755)


@contextmanager
def chromium():
    path, own = shutil.which("chromium"), {}
    if not path:
        path = shutil.which(FOLDER / "chromium")
        own = {"LD_LIBRARY_PATH": f"{FOLDER}/lib", "FONTCONFIG_PATH": str(FOLDER)}
    assert path, "the monitor's tests need Chromium: run `make programs`, or put `chromium` on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET, env=os.environ | own)


if __name__ == "__main__":
    fetch()
