"""From text as people type it to the spelling that analysers and rules were learned from."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from fsmt.text.protect import masked
from fsmt.text.reading import Edit, Reading, Span
from fsmt.text.spellings import Spellings, fold
from fsmt.text.typing_rules import TypingRules

_WORD = re.compile(r"(?<![\w'’])[^\W\d_]+(?!\w|['’]t\b)")
_LETTER = re.compile(r"[^\W\d_]")
_CAPITALS = re.compile(r"(?<!\w)[A-ZÄÖÜ][A-ZÄÖÜßẞ'’]*(?:[^\w]+[A-ZÄÖÜ][A-ZÄÖÜßẞ'’]*)*(?!\w)")
_NEW_SENTENCE = re.compile(r"(?:[^\W\d_]{4}\.|[?!]) ([^\W\d_])")
_BROKEN_WORD = re.compile(r"\b([^\W\d]+)- ([a-zäöüß]+)")
_FOLDED = re.compile("ae|oe|ue|ss")
_COMMON = 100  # the count of a word that is surely no acronym
_SHORTEST_PART = 4  # of a compound
_LONGEST_WORD = 40
_TITLE_WORDS = 5


@dataclass
class Respelt:
    """The reading, and which spans of the typed text need care in the translation."""

    reading: Reading
    shouted: list[Span] = field(default_factory=list)  # to be written in capitals again
    as_typed: list[Span] = field(default_factory=list)  # to be written as typed, if they are copied


class Respeller:
    """Restores case, umlauts and ß, and writes out chat forms, abbreviations and gender forms."""

    def __init__(self, rules: TypingRules, spellings: Spellings) -> None:
        self._rules = rules
        self._spellings = spellings
        self._determiners = frozenset(rules.determiners)

    @cached_property
    def _patterns(self) -> list[tuple[re.Pattern[str], list[str]]]:
        return [(re.compile(pattern), new) for pattern, *new in self._rules.rules]

    @cached_property
    def _suspended(self) -> re.Pattern[str]:
        joint = "|".join(self._rules.conjunctions) or "(?!)"
        return re.compile(rf"\b(\w+)-(?=(?:, \w+-)* (?:{joint}) (\w+(?:-\w+)?))")

    def respell(self, reading: Reading) -> Respelt:
        """Protected spans are left alone."""
        result = Respelt(reading)
        text = masked(reading.text)
        shouted = self._shouted(text)
        result.shouted = [reading.typed_span(*span) for span in shouted]
        text = self._apply(result, text, [(a, b, text[a:b].lower()) for a, b in shouted])
        is_caseless = text.islower() and (" " in text or bool(shouted))
        for pattern, replacements in self._patterns:
            edits = [self._rewrite(each, replacements) for each in pattern.finditer(text)]
            text = self._apply(result, text, edits)
        if "- " in text:
            text = self._apply(result, text, [*map(self._join, _BROKEN_WORD.finditer(text))])
            text = self._apply(result, text, [*map(self._complete, self._suspended.finditer(text))])
        text = self._apply(result, text, self._word_edits(result, text, is_caseless))
        if is_caseless:
            starts = [match.start(1) for match in _NEW_SENTENCE.finditer(text)]
            first = _LETTER.search(text)
            if first and shouted and shouted[0][0] == first.start():
                starts.insert(0, first.start())
            self._apply(result, text, [(at, at + 1, text[at].upper()) for at in starts])
        return result

    def _apply(self, result: Respelt, text: str, edits: list[Edit]) -> str:
        """Edit the reading, and return its masked text."""
        edits = [edit for edit in edits if text[edit[0] : edit[1]] != edit[2]]
        if not edits:
            return text
        origins = result.reading.origins
        result.reading = result.reading.edited(edits)
        return Reading(text, origins).edited(edits).text

    def _shouted(self, text: str) -> list[Span]:
        """The runs of capitals that are ordinary words, and not acronyms."""
        spans = []
        is_all_capitals = text.isupper()
        for run in _CAPITALS.finditer(text):
            if len(run[0]) < 2 or (text[run.end() : run.end() + 1] == "-" and " " not in run[0]):
                continue
            words = [word for word in _WORD.findall(run[0]) if len(word) > 1]
            plain = [word for word in words if self._is_plain_word(word)]
            if is_all_capitals:
                is_shouted = bool(plain) or text.count(" ") >= _TITLE_WORDS
            else:
                is_shouted = 2 * len(plain) > len(words) and (
                    len(plain) > 1 or len(plain[0]) > 3 or plain[0] in self._rules.stressed
                )
            if is_shouted:
                spans.append(run.span())
        return spans

    def _is_plain_word(self, word: str) -> bool:
        found = self._spellings.find(word)
        if found is None:
            return bool(self._parts(word.lower()))
        return word not in found.forms and (found.frequency >= _COMMON or len(word) > 5)

    def _rewrite(self, match: re.Match[str], replacements: list[str]) -> Edit:
        """Of several replacements take the commonest word, or else the last."""
        *words, last = [match.expand(each) for each in replacements]
        best = max(words, key=self._spellings.frequency, default="")
        new = best if best and self._spellings.frequency(best) else last
        return *match.span(), _capitalised_like(match[0], new)

    def _join(self, match: re.Match[str]) -> Edit:
        """A word that was broken at the end of a line, as "Kranken- haus"."""
        first, second = match.groups()
        found = self._spellings.find(second)
        is_word = second in self._rules.conjunctions or (found and second in found.forms)
        is_broken = not is_word or self._spellings.frequency(first + second)
        return *match.span(), first + second if is_broken else match[0]

    def _complete(self, match: re.Match[str]) -> Edit:
        """The first half of "Ein- und Ausgang" takes the end of the second."""
        first, second = match.groups()
        if "-" in second:
            return *match.span(), f"{first}-{second.partition('-')[2]}"
        if len(second) > _LONGEST_WORD:
            return *match.span(), match[0]
        endings = [second[cut:] for cut in range(2, len(second) - 2)]
        known = [first + each for each in endings if self._spellings.frequency(first + each)]
        heads = [first + each for each in self._parts(second)[1:] if first.isalpha()]
        return *match.span(), (known or heads or [match[0]])[0]

    def _word_edits(self, result: Respelt, text: str, is_caseless: bool) -> list[Edit]:
        edits = []
        matches = list(_WORD.finditer(text))
        is_title = self._is_title(text, matches)
        previous = ""
        for match in matches:
            word, (start, end) = match[0], match.span()
            is_inner = text[start - 1 : start] == "-" or text[end : end + 1] in ("-", "'")
            full = None if is_inner else self._rules.words.get(word.lower())
            if full and (word.islower() or not (previous or self._is_name(word))):
                edits.append((start, end, _capitalised_like(word, full)))
            elif word != (new := self._spelling(word, previous, is_caseless, is_title)):
                # Only the letters change in the first word, and in the parts of a compound.
                if not previous or (is_inner and not is_caseless):
                    new = new if new.isupper() and is_caseless else _with_case_of(word, new)
                edits.append((start, end, new))
                if not is_caseless or word.lower() != new.lower():
                    result.as_typed.append(result.reading.typed_span(start, end))
            previous = word
        return edits

    def _is_name(self, word: str) -> bool:
        found = self._spellings.find(word)
        return found is not None and found.forms[0] == word

    def _is_title(self, text: str, words: list[re.Match[str]]) -> bool:
        """Whether this is a headline With A Capital On Every Word."""
        if not self._rules.has_title_case or len(words) < _TITLE_WORDS or text.endswith("."):
            return False
        small = [word[0] for word in words if not word[0][0].isupper()]
        return 3 * len(small) < len(words) and all(len(word) < 4 for word in small)

    def _spelling(self, word: str, previous: str, is_caseless: bool, is_title: bool) -> str:
        if not (word.islower() or word.istitle()) or len(word) == 1:
            return word
        if word[0].isupper() and not (is_title or _FOLDED.search(word.lower())):
            return word
        has_nouns = self._rules.capitalises_nouns
        if word[0].islower() and not (is_caseless or has_nouns):
            return word
        found = self._spellings.find(word)
        if found is None:
            return self._compound(word, is_caseless)
        forms = [form for form in found.forms if _may_mean(word, form)]
        if not forms or (word in forms and not (is_title or (is_caseless and has_nouns))):
            return word
        if (forms[0].isupper() or not has_nouns) and found.frequency < _COMMON and not is_title:
            return word  # The list knows too little to make a name or an acronym of it.
        forms = [form for form in forms if form.lower() == word.lower()] or forms
        if previous.lower() in self._determiners and found.after_determiner in forms:
            forms = [found.after_determiner]
        if word[0].isupper():
            return forms[0] if is_title else _with_case_of(word, forms[0])
        return forms[0]

    def _compound(self, word: str, is_caseless: bool) -> str:
        """A word that the list lacks is spelt as its parts are, and capitalised as its last."""
        if not (is_caseless or _FOLDED.search(word)) or not (parts := self._parts(word)):
            return word
        first, last = (self._spelling(part.lower(), "", True, False) for part in parts)
        new = (first + last).lower()
        is_noun = is_caseless and last[0].isupper()
        return new.capitalize() if word[0].isupper() or is_noun else new

    def _parts(self, word: str) -> list[str]:
        """The two known words that a compound is made of, if the language has compounds."""
        if not self._rules.capitalises_nouns or len(word) > _LONGEST_WORD:
            return []
        frequency = self._spellings.frequency
        best, best_score = [], 0
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            first, last = word[:cut], word[cut:]
            if count := frequency(last):
                links = (first, first.removesuffix("s"), first.removesuffix("n"))
                score = min(count, max(map(frequency, links)))
                if score > best_score:
                    best, best_score = [first, last], score
        return best


def _may_mean(typed: str, form: str) -> bool:
    """People write ae for ä and ss for ß, and never the other way round."""
    return fold(typed) == fold(form) and all(
        typed.lower().count(letter) <= form.lower().count(letter) for letter in "äöüß"
    )


def _capitalised_like(typed: str, new: str) -> str:
    return new[:1].upper() + new[1:] if typed[0].isupper() else new


def _with_case_of(typed: str, new: str) -> str:
    return new.capitalize() if typed[0].isupper() else new.lower()
