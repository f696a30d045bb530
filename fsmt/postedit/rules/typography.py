"""Spacing, capitals and numbers that a system's tokeniser or recaser spoilt."""

import re
import unicodedata
from itertools import islice

import regex

from fsmt.postedit.czech.words import word_set
from fsmt.postedit.repair import Repair
from fsmt.postedit.sentence import Word

_MOST_PIECES = 7
_SHORT_ACRONYM = 3  # letters
_ENGLISH_DECIMAL = re.compile(r"\d+\.\d\d?")
_ENGLISH_THOUSANDS = re.compile(r"\d{1,3}(,\d{3})+")
_AMOUNTS = re.compile("%|procent|mili|bili|tis|dolar|eur|lib|korun|kilo|metr|km|tun|stup|bod|palc")
_NAME_ENDINGS = word_set("a e i o u y em ou ovi ova ove") | {""}
_NAMING = word_set(
    "český slovenský spojený evropský bílý sovětský střední blízký středozemní tichý atlantský "
    "rudý černý baltský národní mezinárodní federální světový poslanecký ústavní nejvyšší"
)
_NAMED_BODIES = word_set(
    "republika království stát unie dům moře oceán východ komise parlament svaz banka agentura "
    "fronta asociace organizace stanice úřad fond sněmovna soud televize rada"
)
_ASSOCIATIONS = word_set("organizace asociace unie svaz federace")
_PLACES = word_set("Korea Afrika Amerika Irsko Británie Zéland Arábie")
_COMMON_IN_CZECH = word_set(
    "internet web euro holocaust lord sir general senator doktor park festival hotel museum "
    "institut islám islam boulevard president minister princ prince "
    "náměstí ulice bank km kg"
)
_MONTHS = word_set(
    "ledna února března dubna května června července srpna září října listopadu prosince"
)
_OPENING = ('"', "„")
_SPEECH = regex.compile(r"[:,] [\"“„]\p{Lu}")


def source_spacing(repair: Repair, word: Word) -> None:
    """What is one word in the source stays one: "KDU - ČSL", "777 X"."""
    is_inside = word.before and not word.gap and word.before.text[-1:].isalnum()
    if not word.text[:1].isalnum() or is_inside:
        return
    pieces = repair.line.words[word.index : word.index + _MOST_PIECES]
    spelt = None
    while len(pieces) > 1:
        spelt = repair.source_spellings.get("".join(piece.form for piece in pieces))
        if spelt and any(piece.gap for piece in pieces[1:]):
            break
        pieces.pop()
    if len(pieces) == 1 or not spelt or _is_spaced_in_czech(pieces, spelt):
        return
    for piece in pieces:
        own, spelt = spelt[: len(piece.form)], spelt[len(piece.form) :]
        if piece is not word:
            repair.line.set_gap(piece, "")
        if piece.text.islower():
            repair.line.respell(piece, own)


def source_capitals(repair: Repair, word: Word) -> None:
    """A name keeps the capitals that it has in the source."""
    twin = word.twin or _unaligned_acronym(repair, word)
    if twin is None or word.fused or len(twin.form) < 2 or not twin.text[0].isupper():
        return
    if word.form in _COMMON_IN_CZECH or word.lemma in _COMMON_IN_CZECH or twin.form[-1] == ".":
        return
    if word.form == twin.form and not twin.text.istitle():
        # Czech may write a longer acronym as a name: "Unesco".
        is_short = len(word.form) <= _SHORT_ACRONYM
        if word.text.islower() or (word.text.istitle() and twin.upos == "PROPN" and is_short):
            repair.line.respell(word, twin.text)
    elif (
        word.text.islower() and _is_same_name(repair, word, twin) and not _is_in_title(repair, word)
    ):
        repair.line.respell(word, word.text.capitalize())


def name_capital(repair: Repair, noun: Word) -> None:
    """The first word of "Česká republika" or "Severní Irsko" has a capital."""
    twin = noun.twin
    if not noun.is_noun or twin is None or not twin.text.istitle():
        return
    first = noun
    while first.before and first.before.upos == "ADJ" and _is_in_name(first.before, twin):
        first = first.before
    if first is noun:
        is_alone = noun.before is not None and noun.before.upos != "ADJ"
        is_name = is_alone and noun.lemma in _ASSOCIATIONS and bool(twin.child("nmod"))
    elif noun.text.islower():
        is_name = noun.lemma == "náměstí" or (
            noun.lemma in _NAMED_BODIES and first.lemma in _NAMING
        )
    else:
        is_name = noun.lemma in _PLACES
    if is_name and first.text.islower():
        repair.line.respell(first, first.text.capitalize())


def quotation_capital(repair: Repair, word: Word) -> None:
    """Speech after a colon opens with a capital, as it does in the source."""
    quote = word.before
    if not (quote and quote.text in _OPENING and quote.before and quote.before.form == ":"):
        return
    if word.text.islower() and not word.gap and _SPEECH.search(repair.source.text):
        repair.line.respell(word, word.text.capitalize())


def number_format(repair: Repair, number: Word) -> None:
    """Czech has a decimal comma, and spaces between thousands."""
    if not number.form[:1].isdigit() or all(w.form != number.form for w in repair.source.words):
        return
    is_amount = number.after is not None and _AMOUNTS.match(number.after.form)
    if _ENGLISH_THOUSANDS.fullmatch(number.form):
        repair.line.respell(number, number.form.replace(",", " "))
    elif _ENGLISH_DECIMAL.fullmatch(number.form) and is_amount:
        repair.line.respell(number, number.form.replace(".", ","))


def ordinal_date(repair: Repair, day: Word) -> None:
    """The day of a month is an ordinal: "17. listopadu"."""
    if day.form.isdecimal() and len(day.form) < 3 and day.after and day.after.form in _MONTHS:
        repair.line.respell(day, day.text + ".")


def quoted_stop(repair: Repair, stop: Word) -> None:
    """The full stop follows the closing quotation mark of a mere phrase."""
    quote = stop.after
    if stop.form != "." or quote is None or quote.text not in ('"', "“") or quote.gap:
        return
    opening = next((word for word in stop.preceding() if word.text in ('"', "„")), None)
    if opening and opening.before and opening.after and opening.before.upos != "PUNCT":
        inside = repair.line.words[opening.index : stop.index]
        is_last = quote.after is None or quote.after.opens_sentence
        if not opening.after.gap and is_last and not any(word.is_verb for word in inside):
            mark = quote.text
            repair.line.respell(quote, ".")
            repair.line.respell(stop, mark)


def _is_spaced_in_czech(pieces: list[Word], spelt: str) -> bool:
    """Initials, a measure, a range of years, or words that happen to spell an English one."""
    forms = [piece.form for piece in pieces]
    is_measure = len(forms) == 2 and forms[0][0].isdigit() and spelt[len(forms[0]) :].islower()
    are_initials = all(len(form.rstrip(".")) < 2 and not form.isdigit() for form in forms)
    is_range = len(forms) == 3 and all(len(f) == 4 and f.isdigit() for f in forms[::2])
    return is_measure or is_range or are_initials or all(form.isalpha() for form in forms)


def _bare(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def _unaligned_acronym(repair: Repair, word: Word) -> Word | None:
    spelt = word.text.upper()
    if word.upos == "ADP" or repair.source.text.isupper():
        return None
    return next((w for w in repair.source.words if w.text == spelt and w.twin is None), None)


def _is_same_name(repair: Repair, word: Word, twin: Word) -> bool:
    if twin.upos == "PROPN" and repair.lexicon.is_name(word.form):
        return True
    if repair.source.is_initial(twin) and not twin.child("flat") and twin.relation != "compound":
        return False
    if word.form == twin.form:
        is_in_name = any(w and w.upos == "PROPN" for w in (twin, twin.before, twin.after))
        return is_in_name or not twin.text.isascii()
    if twin.upos != "PROPN" or (word.upos == "ADJ" and word.form.endswith("ské")):
        return False
    stem, spelt = _bare(twin.form).rstrip("aeo"), _bare(word.form)
    is_common = twin.text.isascii() and repair.lexicon.is_attested(word.form)
    return spelt.startswith(stem) and spelt[len(stem) :] in _NAME_ENDINGS and not is_common


def _is_in_title(repair: Repair, word: Word) -> bool:
    """Whether the word is a later one of a copied title, where Czech has no capital.

    The title is in quotation marks, or is two words with an English article: "Baby zone".
    """
    twin, before = word.twin, word.before
    if twin is None or before is None or word.form != twin.form or before.text in _OPENING:
        return False
    opener = next((w for w in word.preceding() if w.form not in repair.source_spellings), None)
    if opener and opener.text in _OPENING and opener.after and not opener.after.gap:
        return True
    english = [each.form for each in islice(twin.preceding(), 2)]
    goes_on = twin.after is not None and twin.after.text.istitle()
    return english == [before.form, "the"] and before.text.istitle() and not goes_on


def _is_in_name(word: Word, head: Word) -> bool:
    """Whether its twin has a capital, as have all words from there to the English head."""
    if word.twin is None or word.twin.upos == "DET":
        return word.lemma in _NAMING or word.lemma == "velký"
    if word.twin.index > head.index:
        return False
    return all(w.text[:1].isupper() for w in head.preceding() if w.index >= word.twin.index)
