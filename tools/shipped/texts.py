"""The text that the shipped German and English models learn from, filtered and grouped by kind."""

import gzip
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from fsmt.files.text_files import atomic_text, read_lines

Pair = tuple[str, str]  # German, English

_WORD = re.compile(r"[^\W\d_]+")
_DIGITS = re.compile(r"\d")
_CODE = re.compile(r"[<>{}=\\|_~^*#@`]|%[\w(]|\$[\w(]|://")
_MAX_WORDS = 50
_LABEL_WORDS = 3  # Such pairs cost little, and show "Speichern" as a command.
_LENGTH_RATIOS = (0.65, 2.0)  # German characters to English ones
_LISTED_CATEGORIES = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")
_LISTED_TERM = re.compile(r"[^\W\d_]+([- ][^\W\d_]+){0,2}")


@dataclass(frozen=True)
class Group:
    """Corpora of one kind, as paths without ".de.gz" and ".en.gz", and the weight of their pairs.

    With `saturation`, a pair is left out if all its words were seen that often before.
    """

    name: str
    corpora: tuple[str, ...]
    weight: float
    saturation: int = 0


def _mixed(*names: str) -> tuple[str, ...]:
    return tuple(f"mixed-de-en/{name}" for name in names)


PROSE = _mixed(
    "ntrex", "mlqe-pe", "mt-geneval", "xquad", "eurlex", "mozilla-legal", "opensource-guide"
)
SOFTWARE = _mixed("gnome-help", "debian-handbook", "mozilla", "cataclysm", "libreoffice")
GROUPS = (
    Group("everyday", ("tatoeba-de-en/train",), 1.0),
    Group("prose", PROSE, 2.5),
    Group("chat", _mixed("bcontrast-chat"), 1.5),
    Group("back-translated", ("backtranslated-de-en/train",), 1.5),
    Group("software", SOFTWARE, 1.0, saturation=10),
)
# The texts of each language that only its surface language model reads.
MONOLINGUAL = {"en": ("web", "news", "wikipedia"), "de": ("klexikon", "wikipedia")}
_WIKIPEDIA_STEPS = {"en": 2, "de": 3}  # One line in so many is taken.


def is_clean(pair: Pair) -> bool:
    """Whether the sides are prose, of about the same length and with the same digits."""
    german, english = pair
    words = _WORD.findall(german.lower())
    if not words or not _WORD.search(english) or _CODE.search(german) or _CODE.search(english):
        return False
    if max(german.count(" "), english.count(" ")) >= _MAX_WORDS:
        return False
    if not _LENGTH_RATIOS[0] <= (len(german) + 10) / (len(english) + 10) <= _LENGTH_RATIOS[1]:
        return False
    copied = set(_WORD.findall(english.lower())).intersection(words)
    is_untranslated = len(words) > 2 and len(copied) > 0.6 * len(set(words))
    loops = max(Counter(pairwise(words)).values(), default=0) > 3
    return not (is_untranslated or loops) and (
        bool(_DIGITS.search(german)) == bool(_DIGITS.search(english)) or len(words) < 10
    )


def read_pairs(data: Path, corpus: str) -> Iterator[Pair]:
    sides = (read_lines(data / f"{corpus}.{code}.gz") for code in ("de", "en"))
    return ((german.strip(), english.strip()) for german, english in zip(*sides, strict=True))


def write_groups(data: Path, model_translated: Iterable[Pair], out: Path) -> None:
    """Write NAME.de and NAME.en for each group."""
    seen: Counter[str] = Counter()
    for group in GROUPS:
        pairs = [pair for corpus in group.corpora for pair in read_pairs(data, corpus)]
        pairs += model_translated if group.name == "back-translated" else []
        kept = []
        for pair in filter(is_clean, dict.fromkeys(pairs)):
            words = _WORD.findall(pair[0].lower())
            is_new = min(seen[word] for word in words) < group.saturation
            if not group.saturation or is_new or len(words) <= _LABEL_WORDS:
                seen.update(words)
                kept.append(pair)
        for side, code in enumerate(("de", "en")):
            write_lines(out / f"{group.name}.{code}", (pair[side] for pair in kept))


def write_word_list(data: Path, path: Path) -> None:
    """Content words from Wiktionary and CLDR, under a header that names the languages."""
    rows = ["de\ten\tpos"]
    for name in ("wiktionary", "cldr"):
        for line in read_lines(data / "lexicons" / f"de-en-{name}.tsv.gz"):
            german, english, cat, kind = line.split("\t")
            is_term = _LISTED_TERM.fullmatch(german) and _LISTED_TERM.fullmatch(english)
            # Most provinces and currencies are phrases that nobody writes so.
            is_formal = kind in ("subdivision", "currency") and (" " in german or german == english)
            if is_term and cat in _LISTED_CATEGORIES and not is_formal:
                rows.append(f"{german}\t{english}\t{cat}")
    write_lines(path, dict.fromkeys(rows))


def write_monolingual(data: Path, out: Path) -> None:
    """Write the texts that `MONOLINGUAL` names."""

    def lines(*names: str) -> Iterator[str]:
        return (line for name in names for line in read_lines(data / "monolingual" / f"{name}.xz"))

    write_lines(out / "web.en", _treebank_text(data, "en_ewt-ud-train", "en_ewt-ud-dev"))
    write_lines(out / "news.en", lines("wikinews.en", "sotu.en"))
    write_lines(out / "klexikon.de", lines("klexikon.de"))
    for code, step in _WIKIPEDIA_STEPS.items():
        write_lines(out / f"wikipedia.{code}", islice(lines(f"wikipedia.{code}"), 0, None, step))


def _treebank_text(data: Path, *names: str) -> Iterator[str]:
    for name in names:
        with gzip.open(data / "ud" / f"{name}.conllu.gz", "rt", encoding="utf-8") as file:
            yield from (line[9:].strip() for line in file if line.startswith("# text = "))


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with atomic_text(path) as file:
        file.writelines(line + "\n" for line in lines)
