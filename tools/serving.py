"""A server of one's own and a headless browser, for the tools and tests that need them."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser

_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-first-run",
]


@dataclass(frozen=True)
class Server:
    url: str
    process: "subprocess.Popen[str]"


@contextmanager
def serving(*options: object) -> Iterator[Server]:
    """`fsmt serve` on a free port of loopback."""
    command = [sys.executable, "-m", "fsmt", "serve", "--port", "0", *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            announcement = process.stdout.readline().split()
            if not announcement:
                raise RuntimeError("the server did not start")
            yield Server(announcement[-1], process)
        finally:
            process.terminate()


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("FSMT_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def headless_browser(executable: str) -> "Iterator[Browser]":
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=_OFFLINE)
        try:
            yield browser
        finally:
            browser.close()
