"""From the files that a user names to the parallel text and development set of training."""

import logging
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import Self

from fsmt.corpora.parallel_text import list_lines
from fsmt.corpora.tmx import looks_like_tmx, read_tmx
from fsmt.corpora.tsv import read_tsv
from fsmt.errors import FsmtError
from fsmt.structures.xle.reading import looks_like_xle
from fsmt.training.corpus import TextFile
from fsmt.training.tuning import DevSet

logger = logging.getLogger(__name__)

INPUT_FORMATS = ("text", "tokens", "conllu", "xle")

AnyPath = str | PathLike[str]


class Inputs:
    """Reads a pair's files. A TSV or TMX file is split into two, which last until the block ends.

    Stages are found by the content of their input, so an interrupted run still resumes.
    """

    def __init__(
        self,
        languages: tuple[str, str],
        input_format: str = "text",
        encoding: str | None = None,
        columns: tuple[int, int] | None = None,
    ) -> None:
        if input_format not in INPUT_FORMATS:
            choices = ", ".join(INPUT_FORMATS)
            raise FsmtError(f"input_format is {input_format!r}; choose one of {choices}")
        if columns is not None and not (
            isinstance(columns, tuple | list)
            and all(type(column) is int and column > 0 for column in columns)
            and len(set(columns)) == len(columns) == 2
        ):
            raise FsmtError(f"columns is {columns!r}; give two different numbers, counted from 1")
        self._languages, self._format = languages, input_format
        self._encoding, self._columns = encoding, columns
        self._scratch = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._scratch.close()

    def sides(
        self, source: AnyPath | None, target: AnyPath | None, corpus: AnyPath | None
    ) -> tuple[TextFile, TextFile]:
        """The two sides of the corpus. Beside an XLE source, the target is XLE or text."""
        if corpus is not None and source is None and target is None:
            if self._format in ("conllu", "xle"):
                raise FsmtError("--corpus holds text; leave out --input-format")
            return self._split(Path(corpus), keeps_lines=True)
        if corpus is not None or source is None or target is None:
            raise FsmtError("give either --source and --target, or --corpus")
        if self._format == "xle" and not looks_like_xle(Path(target)):
            return self._formatted(source), TextFile(Path(target), encoding=self._encoding)
        return self._formatted(source), self._formatted(target)

    def dev_set(
        self, source: AnyPath | None, references: Sequence[AnyPath], dev: AnyPath | None
    ) -> DevSet:
        if dev is not None and source is None and not references:
            text, reference = self._split(Path(dev), keeps_lines=False)
            return DevSet(text, [TextFile(reference.path)])
        if dev is not None or source is None or not references:
            raise FsmtError("give either --dev-source and --dev-target, or --dev")
        files = [TextFile(Path(path), encoding=self._encoding) for path in references]
        return DevSet(self._formatted(source), files)

    def plain(self, path: AnyPath) -> TextFile:
        """A file of text, whatever the format of the corpus."""
        is_tokenised = self._format == "tokens"
        return TextFile(regular_file(path), encoding=self._encoding, is_tokenised=is_tokenised)

    def _formatted(self, path: AnyPath) -> TextFile:
        return text_file(Path(path), self._format, self._encoding)

    def _pairs(self, path: Path) -> Iterator[tuple[str, str]]:
        if looks_like_tmx(regular_file(path)):
            return read_tmx(path, self._languages, self._encoding)
        return read_tsv(path, self._languages, self._encoding, self._columns)

    def _split(self, path: Path, keeps_lines: bool) -> tuple[TextFile, TextFile]:
        """With `keeps_lines`, line N of each side is line N of a TSV file, or a TMX's unit N."""
        folder = Path(self._scratch.enter_context(tempfile.TemporaryDirectory(prefix="fsmt-")))
        source, target = (folder / f"{path.name[-100:]}.{side}" for side in ("source", "target"))
        first, count, halves = None, 0, []
        with source.open("w", encoding="utf-8") as one, target.open("w", encoding="utf-8") as other:
            for number, pair in enumerate(self._pairs(path), 1):
                if all(pair):
                    first, count = first or pair, count + 1
                elif not keeps_lines:
                    halves += [number] if any(pair) else []
                    continue
                one.write(pair[0] + "\n")
                other.write(pair[1] + "\n")
        if first is None:
            raise FsmtError("no usable sentence pair; both sides need text", path)
        if halves:
            logger.warning("%s: left out pairs with an empty side: %s", path, list_lines(halves))
        shown = (f"{code} {text[:40]!r}" for code, text in zip(self._languages, first, strict=True))
        logger.info("%s: %d pairs; the first is %s", path, count, ", ".join(shown))
        is_tokenised = self._format == "tokens"
        return TextFile(source, is_tokenised=is_tokenised), TextFile(
            target, is_tokenised=is_tokenised
        )


def text_file(path: Path, input_format: str, encoding: str | None) -> TextFile:
    is_parsed = input_format in ("conllu", "xle")
    return TextFile(path, is_parsed, encoding, input_format == "tokens", input_format == "xle")


def regular_file(name: AnyPath) -> Path:
    """Refuse now a file that a late stage would miss, or could not read twice."""
    path = Path(name)
    if path.is_file():
        return path
    if path.is_dir():
        raise FsmtError("this is a folder; name a file", path)
    if path.exists() or str(path) == "-":
        raise FsmtError("not a regular file; save the input to a file first", path)
    raise FsmtError("no such file; check the path", path)


def check_xle_settings(input_format: str, alignment: str, engine: str = "transfer") -> None:
    if input_format == "xle" and (alignment == "sf-gdf" or engine != "transfer"):
        raise FsmtError("XLE input has no words; use the transfer engine with ds-int or ds-gdf")
