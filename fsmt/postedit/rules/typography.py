"""Spacing, capitals and numbers that a system's tokeniser or recaser spoilt."""

import re
import unicodedata

from fsmt.postedit.repair import Repair
from fsmt.postedit.sentence import Word

_MOST_PIECES = 7
_ENGLISH_DECIMAL = re.compile(r"\d+\.\d+")
_ENGLISH_THOUSANDS = re.compile(r"\d{1,3}(,\d{3})+")
_AMOUNTS = re.compile("%|procent|mili|bili|tis|dolar|eur|lib|korun|kilo|metr|km|tun|stup|bod|palc")
_NAMED_BODIES = frozenset(
    [
        "republika",
        "království",
        "stát",
        "unie",
        "dům",
        "moře",
        "oceán",
        "národ",
        "východ",
        "komise",
        "parlament",
        "svaz",
    ]
)


def source_spacing(repair: Repair, word: Word) -> None:
    """What is one word in the source stays one: "KDU - ČSL", "777 X"."""
    if not word.text[:1].isalnum() or (
        word.before and not word.gap and word.before.text[-1:].isalnum()
    ):
        return
    pieces = [word]
    while len(pieces) < _MOST_PIECES and pieces[-1].after:
        pieces.append(pieces[-1].after)
    for end in range(len(pieces), 1, -1):
        spelt = repair.source_spellings.get("".join(piece.form for piece in pieces[:end]))
        if spelt and any(piece.gap for piece in pieces[1:end]):
            if word.form[0].isdigit() and end == 2 and spelt[len(word.form) :].islower():
                return  # A number and its unit.
            for piece in pieces[:end]:
                own, spelt = spelt[: len(piece.form)], spelt[len(piece.form) :]
                if piece is not word:
                    repair.line.set_gap(piece, "")
                if piece.text.islower():
                    repair.line.respell(piece, own)
            return


def source_capitals(repair: Repair, word: Word) -> None:
    """A name that came through from the source keeps its capitals."""
    twin = word.twin
    if (
        twin is None
        or word.fused
        or twin.text.islower()
        or twin.upos not in ("PROPN", "NOUN", "ADJ")
    ):
        return
    if len(twin.form) < 2 or not twin.text[0].isupper():
        return
    if word.form == twin.form and twin.text[1:] != twin.form[1:]:
        if not twin.text.isupper() or twin.upos == "PROPN":
            repair.line.respell(word, twin.text)
    elif word.text.islower() and twin.upos == "PROPN" and not repair.source.is_initial(twin):
        stem = _bare(twin.form).rstrip("aeo")
        is_copy = _bare(word.form).startswith(stem) and len(word.form) <= len(stem) + 3
        if is_copy and (not repair.lexicon.is_attested(word.form) or not twin.text.isascii()):
            repair.line.respell(word, word.text.capitalize())


def name_capital(repair: Repair, noun: Word) -> None:
    """The first word of "Česká republika" or "Bílý dům" has a capital."""
    twin, first = noun.twin, noun.before
    if noun.lemma not in _NAMED_BODIES or not twin or not twin.text.istitle() or first is None:
        return
    is_named = first.twin is not None and first.twin.text.istitle() and first.twin.after is twin
    if is_named and first.upos == "ADJ" and first.text.islower() and noun.text.islower():
        repair.line.respell(first, first.text.capitalize())


def number_format(repair: Repair, number: Word) -> None:
    """Czech has a decimal comma, and spaces between thousands."""
    if not number.form[:1].isdigit():
        return
    english = {word.form for word in repair.source.words}
    as_english = number.form.replace(".", ",")
    if _ENGLISH_THOUSANDS.fullmatch(as_english) and as_english in english:
        repair.line.respell(number, as_english.replace(",", " "))
    elif _ENGLISH_DECIMAL.fullmatch(number.form) and number.form in english:
        if number.after and _AMOUNTS.match(number.after.form):
            repair.line.respell(number, as_english)


def quoted_stop(repair: Repair, stop: Word) -> None:
    """The full stop follows the closing quotation mark of a mere phrase."""
    quote = stop.after
    if stop.form != "." or quote is None or quote.text not in ('"', "“") or quote.gap:
        return
    opening = next((word for word in stop.preceding() if word.text in ('"', "„")), None)
    if opening and opening.before and opening.after and opening.before.upos != "PUNCT":
        if not opening.after.gap and not opening.opens_sentence:
            mark = quote.text
            repair.line.respell(quote, ".")
            repair.line.respell(stop, mark)


def _bare(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
