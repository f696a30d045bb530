"""From the files that a user names to the parallel text and development set of training."""

import logging
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Self

from fsmt.corpora.language_checks import check_language, check_sides, is_reversed
from fsmt.corpora.parallel_text import list_lines, without_surplus_blanks
from fsmt.corpora.tmx import looks_like_tmx, read_tmx
from fsmt.corpora.tsv import read_tsv
from fsmt.documents.formats import is_catalogue, read_pairs
from fsmt.engines.table import ENGINE_KINDS
from fsmt.errors import FsmtError, UsageError
from fsmt.models.settings import Training
from fsmt.structures.xle.reading import looks_like_xle
from fsmt.training.corpus import TextFile
from fsmt.training.sections import MAX_WEIGHT, WeightedCorpus
from fsmt.training.tuning import DevSet

logger = logging.getLogger(__name__)

INPUT_FORMATS = ("text", "tokens", "conllu", "xle")

_SAMPLED_LINES = 200_000
_SAMPLED_TREES = 500

AnyPath = str | PathLike[str]


class Inputs:
    """Reads a pair's files. A corpus in one file is split into two, which last for the block.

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
            raise UsageError(f"input_format is {input_format!r}; choose one of {choices}")
        if columns is not None and not (
            isinstance(columns, tuple | list)
            and all(type(column) is int and column > 0 for column in columns)
            and len(set(columns)) == len(columns) == 2
        ):
            raise UsageError(f"columns is {columns!r}; give two different numbers, counted from 1")
        self._languages, self._format = languages, input_format
        self._encoding, self._columns = encoding, columns
        self._scratch = ExitStack()
        self._origins: dict[Path, Path] = {}  # the user's file behind each temporary one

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
                raise UsageError("--corpus holds text; leave out --input-format")
            return self._split(Path(corpus), keeps_lines=True)
        if corpus is not None or source is None or target is None:
            raise UsageError("give either --source and --target, or --corpus")
        if self._format == "xle" and not looks_like_xle(Path(target)):
            return self._formatted(source), TextFile(Path(target), encoding=self._encoding)
        one, other = self._evened([self._formatted(source), self._formatted(target)])
        return one, other

    def weighted(self, corpus: AnyPath, weight: float | str) -> WeightedCorpus:
        """A further corpus in one file. The command line gives its weight as text."""
        try:
            number = float(weight)
        except (TypeError, ValueError):
            number = 0.0
        if not 0 < number <= MAX_WEIGHT:
            cause = f"its weight is {weight!r}; give a number above 0, at most {MAX_WEIGHT:g}"
            raise UsageError(cause, corpus)
        if self._format in ("conllu", "xle"):
            raise UsageError("--add-corpus joins text only; leave out --input-format", corpus)
        source, target = self._split(Path(corpus), keeps_lines=True)
        self.check_languages(source, target)
        return WeightedCorpus(source, target, number)

    def check_languages(self, source: TextFile, target: TextFile) -> None:
        """Refuse two sides that are swapped or in other languages, before they cost any work."""
        if not (source.is_xle or target.is_xle):
            names = [self._origins.get(file.path, file.path) for file in (source, target)]
            check_sides([_sample(source), _sample(target)], self._languages, names)

    def target_text(self, path: AnyPath) -> TextFile:
        """A file of more text in the target language."""
        file = self.plain(path)
        check_language(_sample(file), self._languages[1], path, "text", self._languages)
        return file

    def dev_set(
        self, source: AnyPath | None, references: Sequence[AnyPath], dev: AnyPath | None
    ) -> DevSet:
        if dev is not None and source is None and not references:
            text, reference = self._split(Path(dev), keeps_lines=False)
            self.check_languages(text, reference)
            return DevSet(text, [TextFile(reference.path)])
        if dev is not None or source is None or not references:
            raise UsageError("give either --dev-source and --dev-target, or --dev")
        files = [TextFile(Path(path), encoding=self._encoding) for path in references]
        text, *files = self._evened([self._formatted(source), *files])
        self.check_languages(text, files[0])
        return DevSet(text, files)

    def plain(self, path: AnyPath) -> TextFile:
        """A file of text, whatever the format of the corpus."""
        is_tokenised = self._format == "tokens"
        return TextFile(regular_file(path), encoding=self._encoding, is_tokenised=is_tokenised)

    def _formatted(self, path: AnyPath) -> TextFile:
        return text_file(Path(path), self._format, self._encoding)

    def _temporary(self, origin: Path, suffix: str = "") -> Path:
        folder = Path(self._scratch.enter_context(tempfile.TemporaryDirectory(prefix="fsmt-")))
        path = folder / (origin.name[-100:] + suffix)
        self._origins[path] = origin
        return path

    def _evened(self, files: list[TextFile]) -> list[TextFile]:
        """Parallel files, or copies of those that end in more blank lines than the others."""
        if any(file.is_parsed or not file.path.is_file() for file in files):
            return files
        sides = [list(file.lines()) for file in files]
        evened = []
        for file, lines, kept in zip(files, sides, without_surplus_blanks(sides), strict=True):
            if len(kept) < len(lines):
                file = replace(file, path=self._temporary(file.path), encoding=None)
                file.path.write_text("".join(line + "\n" for line in kept), encoding="utf-8")
            evened.append(file)
        return evened

    def _pairs(self, path: Path) -> Iterator[tuple[str, str]]:
        if is_catalogue(regular_file(path)):
            return self._catalogue_pairs(path)
        if looks_like_tmx(path):
            return read_tmx(path, self._languages, self._encoding)
        return read_tsv(path, self._languages, self._encoding, self._columns)

    def _catalogue_pairs(self, path: Path) -> Iterator[tuple[str, str]]:
        """A PO file need not say what its languages are, so they are checked."""
        pairs = read_pairs(path, self._languages, self._encoding)
        is_turned = is_reversed([p[0] for p in pairs], [p[1] for p in pairs], self._languages)
        return ((other, one) if is_turned else (one, other) for one, other in pairs)

    def _split(self, path: Path, keeps_lines: bool) -> tuple[TextFile, TextFile]:
        """With `keeps_lines`, line N of each side is line N of a TSV file, or a TMX's unit N."""
        source, target = self._temporary(path, ".source"), self._temporary(path, ".target")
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
        side = TextFile(source, is_tokenised=self._format == "tokens", is_column=True)
        return side, replace(side, path=target)


def _sample(file: TextFile) -> list[str]:
    """The lines that show a file's language. A pipe has none, as it cannot be read twice."""
    count = _SAMPLED_TREES if file.is_parsed else _SAMPLED_LINES
    return list(islice(file.lines(), count)) if file.path.is_file() else []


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


def check_xle_settings(input_format: str, alignment: str, engine: str = Training.engine) -> None:
    if input_format == "xle" and (alignment == "sf-gdf" or not ENGINE_KINDS[engine].uses_rules):
        raise UsageError("XLE input has no words; use the transfer engine with ds-int or ds-gdf")


def several(paths: AnyPath | Sequence[AnyPath] | None) -> list[AnyPath]:
    """The paths of an option that may be repeated."""
    return [paths] if isinstance(paths, str | PathLike) else list(paths or [])
