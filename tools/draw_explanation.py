"""Take the README's picture: the server's page, with the pointer on a word. It needs Chromium."""

import argparse
import io
import sys
from pathlib import Path

from PIL import Image
from serving import find_chromium, headless_browser, serving

SENTENCE = "Das Bild gefällt meinem Vater."
WORD = "likes"
WIDTH = 1100


def screenshot(chromium: str) -> bytes:
    with serving() as server, headless_browser(chromium) as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": 1200}, device_scale_factor=1.5)
        page.goto(server.url)
        page.get_by_label("Sentences to translate").fill(SENTENCE)
        page.locator(".target .word", has_text=WORD).hover()
        header, structures = (page.locator(s).first.bounding_box() for s in ("header", ".row"))
        assert header is not None and structures is not None
        height = structures["y"] + structures["height"] + 12 - header["y"]
        return page.screenshot(clip={"x": 0, "y": header["y"], "width": WIDTH, "height": height})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, nargs="?", default=Path("docs/explanation.png"))
    out = parser.parse_args().out
    chromium = find_chromium() or sys.exit("no Chromium found; install it or set FSMT_CHROMIUM")
    picture = Image.open(io.BytesIO(screenshot(chromium))).convert("RGB")
    picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(out, optimize=True)


if __name__ == "__main__":
    main()
