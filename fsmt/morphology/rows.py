"""What an inflector learns from: the rows of full-form lexicons, and the words of treebanks."""

import csv
import math
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Final, NamedTuple

from fsmt.errors import FsmtError
from fsmt.files.text_files import input_name, read_lines
from fsmt.structures.conllu import format_features, parse_features, read_conllu

UPOS: Final = (
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN",
    "PUNCT", "SCONJ", "SYM", "VERB", "X",
)  # fmt: skip
_FEATURE: Final = re.compile(r"[A-Z][\w\[\]]*=\w+(,\w+)*")
_NOT_WORDS: Final = ("PUNCT", "SYM", "X")


class Row(NamedTuple):
    """One form of a lemma, with how much it counts in training."""

    form: str
    lemma: str
    upos: str
    features: str  # as in CoNLL-U
    weight: float = 1.0  # ranks the forms of a slot, and the genders of a noun


def _feature_problem(column: str) -> str:
    """Why a column does not hold UD features; empty if it does."""
    if column in ("", "_") or all(map(_FEATURE.fullmatch, column.split("|"))):
        return ""
    return f"{column!r} are not UD features; write them as Case=Dat|Number=Plur, or _ for none"


def _upos_problem(upos: str) -> str:
    return "" if upos in UPOS else f"{upos!r} is not a UD part of speech; use {', '.join(UPOS)}"


def parse_query(line: str, name: str, number: int) -> tuple[str, str, dict[str, str]]:
    """A lemma, its UPOS and optional features, between tabs or else spaces."""
    columns = [column.strip() for column in line.split("\t" if "\t" in line else None)]
    if len(columns) not in (2, 3):
        cause = "expected a lemma, its UPOS and features, such as: Haus NOUN Case=Dat|Number=Plur"
        raise FsmtError(cause, name, number)
    lemma, upos, features = [*columns, "_"][:3]
    if problem := _upos_problem(upos) or _feature_problem(features):
        raise FsmtError(problem, name, number)
    return lemma, upos, parse_features(features)


def lexicon_rows(path: Path, encoding: str | None = None) -> Iterator[Row]:
    """Lines of form, lemma, UPOS, features and an optional count, separated by tabs."""
    checked: set[tuple[str, str]] = set()
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not line.strip() or line.startswith("#"):
            continue
        columns = [column.strip() for column in unicodedata.normalize("NFC", line).split("\t")]
        if len(columns) > 2 and columns[2].startswith('"'):  # A spreadsheet has quoted each cell.
            columns = next(csv.reader(["\t".join(columns)], delimiter="\t"))
        form, lemma, upos, features, count = [*columns, "", "", "", ""][:5]
        if number == 1 and upos.lower() == "upos":
            continue
        problem = ""
        if not (form and lemma and upos) or any(columns[5:]):
            problem = "expected form, lemma, UPOS, features and an optional count, between tabs"
        elif (upos, features) not in checked:
            problem = _upos_problem(upos) or _feature_problem(features)
            checked.add((upos, features))
        weight = _weight(count)
        if problem or weight is None:
            cause = problem or f"the count {count!r} is not a number of 0 or more"
            raise FsmtError(cause, input_name(path), number)
        yield Row(form, lemma, upos, features, weight)


def treebank_rows(path: Path, encoding: str | None = None) -> Iterator[Row]:
    """The lemmatised words, without typos, abbreviations and foreign words."""
    for tree in read_conllu(path, encoding):
        for token in tree.tokens:
            is_odd = not token.feats.keys().isdisjoint(("Typo", "Abbr", "Foreign"))
            if token.upos in UPOS and token.upos not in _NOT_WORDS and not is_odd:
                form, lemma = (unicodedata.normalize("NFC", w) for w in (token.form, token.lemma))
                if "_" not in (form, lemma) and any(map(str.isalpha, lemma)):
                    yield Row(form, lemma, token.upos, format_features(token.feats))


def _weight(count: str) -> float | None:
    try:
        weight = float(count or 1)
    except ValueError:
        return None
    return weight if math.isfinite(weight) and weight >= 0 else None
