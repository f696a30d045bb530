"""Build grammars/de/spellings.tsv.gz and grammars/en/spellings.tsv.gz from the data folder."""

import argparse
import gzip
import lzma
from collections.abc import Iterator
from pathlib import Path

from fsmt.resources import GRAMMARS
from fsmt.text.spellings import format_spellings
from fsmt.text.typing_rules import TypingRules

CREDIT = (
    "Counted from Wikipedia, Klexikon and BConTrasT (CC BY-SA), Wikinews (CC BY 2.5) and "
    "Tatoeba (CC BY 2.0). Licence: CC BY-SA 4.0."
)
# Everyday text counts twice, since chat is what most needs respelling.
TEXTS = [
    "monolingual/wikipedia.{}.xz",
    "monolingual/klexikon.{}.xz",
    "monolingual/wikinews.{}.xz",
    *["tatoeba-de-en/train.{}.gz", "mixed-de-en/bcontrast-chat.{}.gz"] * 2,
]
_CHUNK = 1 << 20


def chunks(data: Path, language: str, megabytes: int) -> Iterator[str]:
    """The start of each text that the language has."""
    for path in (data / name.format(language) for name in TEXTS):
        if path.is_file():
            with (lzma.open if path.suffix == ".xz" else gzip.open)(path, "rb") as file:
                for _ in range(megabytes):
                    yield (file.read(_CHUNK) + file.readline()).decode()


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument(
        "--out", type=Path, default=GRAMMARS, help="holds a folder for each language"
    )
    parser.add_argument("--megabytes", type=int, default=30, help="to read of each text")
    options = parser.parse_args(arguments)
    for language in ("de", "en"):
        determiners = TypingRules.load(GRAMMARS / language / "respelling.toml").determiners
        texts = chunks(options.data, language, options.megabytes)
        path = options.out / language / "spellings.tsv.gz"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(format_spellings(texts, determiners, CREDIT))


if __name__ == "__main__":
    main()
