"""What the network of step 2 sees: the lemmas around a word, the forms before it, and its own."""

import math
from typing import Final

from fsmt.twostep.forms import Entry, Option

NO_OPTION: Final = Option("", 0, False, [])

_NO_ENTRY: Final = Entry("", "", "", [])
_NOUNS: Final = ("NOUN", "PROPN")
_VERBS: Final = ("VERB", "AUX")
_MODIFIERS: Final = ("ADJ", "DET", "NUM", "ADV")
_LINKS: Final = ("CCONJ", "PUNCT")
_REACH: Final = 7
_MIN_COUNT_FOR_IDENTITY: Final = 4


def is_noun(entry: Entry) -> bool:
    return entry.upos in _NOUNS


def word_features(words: list[Entry], position: int) -> list[str]:
    """With no tree to go by, the nearest words of each kind stand in for head and subject."""
    word = words[position]
    features = ["w=" + word.token, "t=" + word.traits]
    for name, distance in (("-2", -2), ("-1", -1), ("+1", 1), ("+2", 2)):
        other = _at(words, position + distance)
        features += [f"w{name}={other.token}", f"t{name}={other.traits}"]
    head = word if is_noun(word) else _noun_ahead(words, position)
    features += ["head=" + head.token, "head t=" + head.traits]

    start = position
    while _continues_phrase(words, start):
        start -= 1
        if words[start].upos in ("DET", "NUM"):
            features.append("det=" + words[start].token)
    opener = _at(words, start - 1)
    features += ["opener=" + opener.token, "opener t=" + opener.upos]
    features.append("opener-1=" + _at(words, start - 2).token)

    verb = _nearest(words, position, -1, _VERBS)
    noun = _nearest(words, position, -1, _NOUNS)
    features += ["verb=" + verb.token, "noun=" + noun.token, "noun t=" + noun.traits]
    features.append("next verb=" + _nearest(words, position, 1, _VERBS).token)
    features.append(f"place={opener.upos} {verb.upos} {noun.upos}")
    if opener.upos in _LINKS:
        features.append("preposition=" + _nearest(words, position, -1, ("ADP", "VERB")).token)
    if head is _NO_ENTRY:
        features.append("subject=" + _nearest(words, -1, 1, _NOUNS).traits)
    return features


def _at(words: list[Entry], position: int) -> Entry:
    return words[position] if 0 <= position < len(words) else _NO_ENTRY


def _continues_phrase(words: list[Entry], position: int) -> bool:
    """Whether the word before is a modifier, or joins two of them."""
    before = _at(words, position - 1).upos
    if before in _LINKS:
        return _at(words, position - 2).upos == "ADJ" and words[position].upos == "ADJ"
    return before in _MODIFIERS


def _noun_ahead(words: list[Entry], position: int) -> Entry:
    for other in words[position + 1 : position + _REACH]:
        if is_noun(other):
            return other
        if other.upos not in _MODIFIERS and other.upos not in _LINKS:
            break
    return _NO_ENTRY


def _nearest(words: list[Entry], position: int, step: int, kinds: tuple[str, ...]) -> Entry:
    position += step
    while 0 <= position < len(words):
        if words[position].upos in kinds:
            return words[position]
        position += step
    return _NO_ENTRY


def history_features(before: Option, last: Option, noun: Option) -> list[str]:
    """The last two forms, and that of the last noun."""
    features = ["p1=" + last.form, "p1 tags=" + last.signature, "p1 end=" + last.form[-2:]]
    features += ["p2=" + before.form, "p2 tags=" + before.signature, "n tags=" + noun.signature]
    features += ["p1 case=" + case for case in last.cases]
    features += ["p2 case=" + case for case in before.cases]
    return features + ["n case=" + case for case in noun.cases]


def option_parts(entry: Entry, option: Option, left_out: int = 0) -> list[str]:
    """A form's tags and statistics, as if it had been seen `left_out` times less."""
    count = option.count - left_out
    if count:
        share = f"share={_level((entry.total - left_out) / count)} {min(_level(count), 4)}"
    else:
        share = f"unseen={_level(entry.total)}"
    parts = [share, f"regular={option.is_regular}", "tags=" + option.signature]
    parts += [f"ending={entry.upos} {option.form[-length:]}" for length in (1, 2)]
    parts += ["case=" + case for case in option.cases]
    parts += sorted({"agreement=" + tag.partition(" ")[2] for tag in option.tags})
    if option.count >= _MIN_COUNT_FOR_IDENTITY:
        parts.append("form=" + option.form)
    return parts


def _level(value: float) -> int:
    return min(int(1.5 * math.log2(max(value, 1.0))), 14)
