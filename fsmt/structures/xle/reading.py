"""Reading XLE's files and folders, as the sentences of each line of text."""

import codecs
import logging
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Final

from fsmt.errors import FsmtError
from fsmt.files.limits import MAX_STRUCTURE_CHARACTERS
from fsmt.files.stream import BadLine, LineStream
from fsmt.files.text_files import input_name, read_lines
from fsmt.files.versioned import check_version
from fsmt.structures.fstructure import FStructure
from fsmt.structures.xle.choices import Reading
from fsmt.structures.xle.constraints import Solution
from fsmt.structures.xle.nodes import structure_of
from fsmt.structures.xle.prolog import Term, Value
from fsmt.structures.xle.recovery import Broken, facts_or_broken
from fsmt.structures.xle.writing import CONTINUED, FORMAT_VERSION, SHARED, VERSION, Sentence
from fsmt.text.normalise import normalise

logger = logging.getLogger(__name__)

_SUFFIXES: Final = (".pl", ".pl.gz", ".pl.xz")
_CODING: Final = re.compile(r"\s*%.*-\*-.*coding:\s*([\w.-]*\w)")
_EMACS_SPELLING: Final = re.compile(r"^iso-(?=latin)|-(unix|dos|mac)$")
# A file that was copied from an XLE-Web page ends in the page's footer.
_WEB_FOOTER: Final = "Design & implementation:"
_OPENING_LINES: Final = 20

_NumberedLine = tuple[int, list[Sentence] | FsmtError]


def read_xle_lines(path: Path, encoding: str | None = None) -> Iterator[list[Sentence]]:
    """Yield the sentences of each line of text, from a file or from a folder of .pl files."""
    for _, sentences in read_xle_or_errors(path, encoding):
        if isinstance(sentences, FsmtError):
            raise sentences
        yield sentences


def read_xle_or_errors(path: Path, encoding: str | None = None) -> Iterator[_NumberedLine]:
    """The same, or an error for a line with a broken fact, each with where it starts.

    In a folder, that is the number of the file.
    """
    if not path.is_dir():
        yield from _read_file(path, encoding)
        return
    files = [
        file
        for file in path.iterdir()
        if file.name.lower().endswith(_SUFFIXES) and not file.name.startswith(".")
    ]
    if not files:
        raise FsmtError("this folder has no .pl files; name the one that XLE wrote to", path)
    for number, file in enumerate(sorted(files, key=_natural_order), 1):
        try:
            lines = [line for _, line in _read_file(file, encoding)]
        except FsmtError as error:
            lines = [error]
        # An empty file is a sentence without a parse; the later ones must keep their lines.
        for line in lines or [[]]:
            yield number, line


def read_xle_structures(path: Path, encoding: str | None = None) -> Iterator[list[FStructure]]:
    for sentences in read_xle_lines(path, encoding):
        yield [sentence.structure for sentence in sentences]


def read_xle_text(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Each line's text; the predicates stand in for a sentence that the file leaves out."""
    for sentences in read_xle_lines(path, encoding):
        yield " ".join(text or " ".join(structure.preds()) for text, structure in sentences)


def looks_like_xle(path: Path) -> bool:
    return path.is_dir() or any(re.match(r"\s*fstructure\(", line) for line in _opening(path))


def _natural_order(path: Path) -> tuple[list[int | str], str]:
    parts = re.split("([0-9]+)", path.name.lower())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name


def _read_file(path: Path, encoding: str | None) -> Iterator[_NumberedLine]:
    name = input_name(path)
    sentences: list[Sentence] = []
    error: FsmtError | None = None
    start = 0
    lines = LineStream(path, _encoding(path, encoding), MAX_STRUCTURE_CHARACTERS)
    for fact in facts_or_broken(("" if _is_footer(line) else line for line in lines), name):
        sentence, is_continued = fact if isinstance(fact, Broken) else _try_sentence(fact, name)
        start = start or (fact.line if isinstance(fact, Term) else 0)
        if isinstance(sentence, FsmtError):
            error = error or sentence
        elif sentence:
            sentences.append(sentence)
        if not is_continued:
            yield start, error or sentences
            sentences, error, start = [], None, 0
    if error or sentences:
        yield start, error or sentences


def _is_footer(line: str | BadLine) -> bool:
    return isinstance(line, str) and line.lstrip().startswith(_WEB_FOOTER)


def _try_sentence(fact: Term, name: str) -> tuple[Sentence | FsmtError | None, bool]:
    try:
        return _sentence(fact, name)
    except FsmtError as error:
        failure = error.at(name, error.line or fact.line)
    except RecursionError:
        failure = FsmtError("its choices or sets are nested too deep", name, fact.line)
    lists = (each for each in fact.arguments if isinstance(each, list))
    return failure, CONTINUED in _properties(next(lists, []))


def _sentence(fact: Term, name: str) -> tuple[Sentence | None, bool]:
    """The fact's sentence, if it has a predicate, and whether the next is on the same line."""
    match fact:
        case Term("fstructure", [str(text), list(listed), list(choices), list(equal), list(cf), _]):
            properties = _properties(listed)
        case _:
            raise FsmtError(
                "expected fstructure(Sentence, Properties, Choices, Equivalences, Constraints, "
                "CStructure)"
            )
    for version in properties.get(VERSION, []):
        if not (isinstance(version, str) and version.isdecimal() and len(version) < 10):
            raise FsmtError(f"{VERSION} must be a whole number")
        check_version(int(version), FORMAT_VERSION, "XLE")
    solution = Solution(cf, Reading(choices, equal, fact.line), fact.line)
    for line in solution.clashes[:1]:
        logger.warning("%s, line %d: a value clashes with another; kept one of them", name, line)
    edges = [edge.split() for edge in properties.get(SHARED, [])]
    shared = {(solution.variable(e[0]), e[1], solution.variable(e[2])) for e in edges if e[2:]}
    structure = structure_of(solution.variable("0"), shared)
    if structure is None and (cf or text.strip()):
        logger.warning("%s, line %d: var(0) has no predicate; read as empty", name, fact.line)
    sentence = None if structure is None else Sentence(normalise(text), structure)
    return sentence, CONTINUED in properties


def _properties(listed: list[Value]) -> dict[str, list[str]]:
    properties: dict[str, list[str]] = {}
    for item in listed:
        match item:
            case Term(name, [str(value)]):
                properties.setdefault(name, []).append(value)
    return properties


def _encoding(path: Path, requested: str | None) -> str | None:
    """`requested` overrides a declaration, unless the file declares UTF-8 and really is that."""
    found = next(filter(None, map(_CODING.match, _opening(path))), None)
    if found is None:
        return requested
    try:
        declared = codecs.lookup(_EMACS_SPELLING.sub("", found[1].lower())).name
    except LookupError:
        if requested:
            return requested
        raise FsmtError(f"unknown coding {found[1]!r}; pass --encoding", path) from None
    return declared if requested is None or (declared == "utf-8" and _is_utf8(path)) else requested


def _opening(path: Path) -> list[str]:
    """The first lines, right as far as they are ASCII; none of a pipe, which is read once."""
    try:
        lines = read_lines(path, "latin-1", MAX_STRUCTURE_CHARACTERS)
        return [line[:1000] for line in islice(lines, _OPENING_LINES)] if path.is_file() else []
    except FsmtError:
        return []  # Reading it in earnest names the cause.


def _is_utf8(path: Path) -> bool:
    try:
        for _ in read_lines(path, limit=MAX_STRUCTURE_CHARACTERS):
            pass
    except FsmtError:
        return False
    return True
