"""From an entry as a dictionary prints it, "der Hund (m)" or "hound, cur", to bare terms."""

import re
from typing import NamedTuple

_CATEGORY_NAMES = {
    "NOUN": "n nn substantive substantiv subst nomen",
    "PROPN": "name propername propernoun eigenname",
    "VERB": "v vb vt vi",
    "ADJ": "a adjective adjektiv",
    "ADV": "adverb",
    "ADP": "prep preposition präposition",
    "PRON": "pronoun",
    "DET": "determiner article",
    "NUM": "number numeral",
    "INTJ": "interjection",
    "CCONJ": "conj conjunction",
    "SCONJ": "",
    "PART": "particle",
    "AUX": "auxiliary",
    "X": "other phrase",
}
CATEGORIES = tuple(_CATEGORY_NAMES)
_CATEGORIES = {
    name: cat for cat, names in _CATEGORY_NAMES.items() for name in (cat.lower(), *names.split())
}
_AS_WRITTEN = ("PROPN", "X")
_ARTICLES = {"de": ("der", "die", "das", "ein", "eine"), "en": ("the", "a", "an")}
_INFINITIVE_MARKERS = {"en": "to"}
_CAPITALISES_NOUNS = "de"
_BRACKETED = r"\([^()]+\)|\[[^\[\]]+\]|\{[^{}]+\}|<[^<>]+>"
# In brackets after a space, an ending in brackets, a gender or plural ending, or "something".
_NOTE = re.compile(
    rf"(?<!\S)(?:{_BRACKETED})|(?<=\w)[({{\[](?:[mfns]|e[ns]?|in|innen|pl)\.?[)}}\]]"
    r"|(?:,\s*(?:der|die|das|[mfn]\.?|pl\.?|-\w{1,3})| (?:[mfn]|pl)\.)(?=,|$)"
    r"|(?<!\S)(?:etw|jdn|jdm|jmdn|jmdm|sth|sb)\.(?!\S)"
)
_GRAMMAR_NOTE = re.compile(r"\W*(?:[mfns]|pl|sg|der|die|das|e[nrs]?|etw|jm?d[nm]|sth|sb)\W*")
_SEPARATOR = re.compile(r"[,;] | [/|] |(?<=[^\W\d][a-zäöüß]{2})/(?=[^\W\d][a-zäöüß]{2})")


class Entry(NamedTuple):
    """The synonyms on each side, and whether a remark on the meaning of a target was dropped."""

    sources: list[str]
    targets: list[str]
    cat: str
    had_remark: bool = False


def category_named(name: str) -> str:
    """The UD category of a part of speech such as "noun" or "Adj."; "" if it is none."""
    return _CATEGORIES.get(re.sub(r"[\W_]", "", name.casefold()), "")


def read_entry(source: str, target: str, cat: str, languages: tuple[str, str]) -> Entry:
    """A name or a phrase, and what both sides have alike, is taken as it is written."""
    is_word_for_word = (source + target).isalpha()
    if is_word_for_word or cat in _AS_WRITTEN or source == target:
        return Entry([source], [target], cat)
    (bare_source, notes), (bare_target, remarks) = _bare(source, target), _bare(target, source)
    cat = cat or next(filter(None, map(category_named, notes + remarks)), "")
    sources, targets = _synonyms(bare_source), _synonyms(bare_target)
    if len(sources) == len(targets):  # "Stein, Schere, Papier"
        sources, targets = [bare_source], [bare_target]
    elif len({each.split()[-1].islower() for each in sources}) > 1:  # "Ja, bitte"
        sources = [bare_source]
    sides = dict(zip(languages, (sources[0], targets[0]), strict=True))
    if cat in ("", "NOUN") and _is_noun(sides):
        sources = [_without_article(each, languages[0]) for each in sources]
        if sources[0] != bare_source or not re.match(r"[A-Z]\w* [A-Z]", bare_target):  # The Hague
            targets = [_without_article(each, languages[1]) for each in targets]
    marker = _INFINITIVE_MARKERS.get(languages[0], "") + " "
    if sources[0].startswith(marker) and (cat == "VERB" or (not cat and " " not in targets[0])):
        sources, cat = [each.removeprefix(marker) for each in sources], "VERB"
    had_remark = any(not (_GRAMMAR_NOTE.fullmatch(n) or category_named(n)) for n in remarks)
    return Entry(sources, targets, cat, had_remark)


def _bare(term: str, other: str) -> tuple[str, list[str]]:
    """The term without its notes, and those notes. A placeholder stands on both sides."""
    notes = [note for note in _NOTE.findall(term) if note not in other or category_named(note)]
    bare = " ".join(_NOTE.sub(lambda note: "" if note[0] in notes else note[0], term).split())
    bare = bare.replace(" ,", ",").replace(" ;", ";").strip(",; ") if notes else term
    return (bare, notes) if bare else (term, [])


def _synonyms(term: str) -> list[str]:
    pieces = [piece.strip() for piece in _SEPARATOR.split(term)]
    is_one = not all(pieces) or term.endswith((".", "!", "?"))  # "Miller, Inc."
    return [term] if is_one else pieces


def _is_noun(sides: dict[str, str]) -> bool:
    """Phrases such as "ein bisschen" and "a bit" begin with articles too."""
    if _CAPITALISES_NOUNS in sides:
        return not sides[_CAPITALISES_NOUNS].islower()
    return sides.get("en", "").lower().startswith("the ")


def _without_article(term: str, language: str) -> str:
    first, _, rest = term.partition(" ")
    return rest if rest and first.lower() in _ARTICLES.get(language, ()) else term
