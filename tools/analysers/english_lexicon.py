"""A tagger's lexicon for English: full paradigms for the words of EWT and of running text.

Without one, lemmas are guessed from endings alone ("poured" becomes "poure").
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

from fsmt.analysis.neural.lexicon import Tag
from fsmt.files.text_files import read_lines
from fsmt.structures.conllu import format_features
from fsmt.structures.tree import Token, Tree

_UPOS_OF = {"NN": "NOUN", "NNS": "NOUN", "NNP": "PROPN", "JJ": "ADJ", "JJR": "ADJ", "JJS": "ADJ",
            "RB": "ADV", "CD": "NUM", "VB": "VERB", "VBP": "VERB", "VBZ": "VERB", "VBD": "VERB",
            "VBG": "VERB", "VBN": "VERB"}  # fmt: skip
# The words before a word that show its class.
_CUES = {
    "VERB": {"will", "'ll", "can", "should", "must", "please", "would", "could"},
    "NOUN": {"a", "an", "the", "my", "your", "his", "our", "their"},
    "ADJ": {"very", "too", "so", "quite"},
}
_SHORT_SYLLABLE = re.compile(r"(?:qu|[^aeiou])*[aeiou][^aeiouwxy]")
_COMMON_TAG_SHARE = 0.01
_RARE_READING = 0.002
# EWT shows all the classes of a word that it has this often.
_WELL_KNOWN = 25


class EnglishLexicon:
    def __init__(self, treebank: list[Tree], sentences: Iterable[list[str]]) -> None:
        self._treebank = treebank
        self._tags = _common_tags(treebank)
        self._seen: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for token in (token for tree in treebank for token in tree.tokens):
            self._seen[token.form][token.lemma, token.upos] += 1
        self._counts = Counter({form: seen.total() for form, seen in self._seen.items()})
        self._cued: Counter[tuple[str, str]] = Counter()
        first_words = set()
        for words in sentences:
            first_words.add(words[0])
            for previous, word in pairwise(words):
                self._counts[word] += previous[0].isalnum() or previous[0] in ",'"
                self._cued.update((word, c) for c in _CUES if previous.lower() in _CUES[c])
        self._counts = +self._counts
        self._counts.update([word.lower() for word in first_words if word not in self._counts])
        self._irregular: dict[tuple[str, str], list[str]] = {}
        for line in read_lines(Path(__file__).with_name("english_irregular.txt")):
            for base, *forms in (entry.split(":") for entry in line.split() if line[0] != "#"):
                for xpos, variants in zip(("VBD", "VBN")[: len(forms)], forms, strict=True):
                    self._irregular[base, xpos if forms[1:] else "NNS"] = variants.split(",")

    def lemmas(self) -> dict[tuple[str, str], str]:
        """The lemma of each (form, XPOS)."""
        lemma_of: dict[tuple[str, str], str] = {}
        classes = self._known_classes()
        for (base, xpos), forms in self._irregular.items():
            classes[base].add(_UPOS_OF[xpos])
            lemma_of.update({(form, xpos): base for form in forms})

        def add(base: str, upos: str) -> None:
            for form, xpos in self._paradigm(base, upos):
                if form in self._counts or xpos not in ("JJR", "JJS"):
                    lemma_of.setdefault((form, xpos), base)

        for base in sorted(classes, key=lambda word: (-self._counts[word], word)):
            for upos in sorted(classes[base]):
                add(base, upos)
        covered = {form for form, _ in lemma_of}
        # Shortest first, so that a base is entered before its inflections.
        for word in sorted(self._counts, key=lambda word: (len(word), word)):
            if word in covered or word in self._seen or not word[0].isalpha():
                continue
            for base, upos in self._guesses(word):
                add(base, upos)
                covered.update(form for form, _ in self._paradigm(base, upos))
        return lemma_of

    def entries(self) -> dict[str, list[tuple[Tag, str]]]:
        """The tags and lemmas of each form: those that EWT shows, and those of the paradigms."""
        shown = Counter(
            (t.form if t.upos == "PROPN" else _cased_like(t.lemma, t.form), _tag(t), t.lemma)
            for tree in self._treebank
            for t in tree.tokens
            if t.lemma != "_" and (t.upos != "PROPN" or t.form[0].isupper())
        )
        readings: dict[str, dict[Tag, str]] = defaultdict(dict)
        usual: dict[tuple[str, str], str] = {}
        for (form, tag, lemma), count in shown.most_common():
            usual.setdefault((form, tag.xpos), lemma)
            if count < 2 or count < _RARE_READING * self._seen[form].total():
                continue
            if tag not in readings[form]:
                readings[form][tag] = lemma
            elif tag.upos in ("AUX", "VERB"):  # "'s" is "be" or "have".
                readings[form].setdefault(tag._replace(lemma_rank=1), lemma)
        for (form, xpos), lemma in self.lemmas().items():
            for features in self._tags[xpos]:
                tag = Tag(_UPOS_OF[xpos], xpos, features)
                readings[form].setdefault(tag, usual.get((form, xpos), lemma))
        return {form: list(found.items()) for form, found in readings.items()}

    def _known_classes(self) -> dict[str, set[str]]:
        """The classes of EWT's lemmas: those it shows, and for rarer words those the text shows."""
        classes: dict[str, set[str]] = defaultdict(set)
        for seen in self._seen.values():
            for (lemma, upos), count in seen.items():
                is_usual = count >= 0.02 * seen.total() and lemma not in ("be", "have", "do")
                if upos in _CUES and is_usual and lemma.isalpha() and len(lemma) > 1:
                    classes[lemma].add(upos)
        for base, found in classes.items():
            if base.islower() and self._seen.get(base, Counter()).total() < _WELL_KNOWN:
                if self._cued[base, "NOUN"] and (
                    "ADJ" not in found or _with_s(base) in self._counts
                ):
                    found.add("NOUN")
                if self._cued[base, "ADJ"] > 1:
                    found.add("ADJ")
                if self._acts_as_verb(base):
                    found.add("VERB")
        return classes

    def _acts_as_verb(self, base: str) -> bool:
        inflected = [form for form, xpos in self._paradigm(base, "VERB") if xpos in ("VBD", "VBG")]
        return len(base) > 2 and (
            self._cued[base, "VERB"] > 0.05 * self._counts[base]
            or any(
                form in self._counts and not self._has_other_base(form, base) for form in inflected
            )
        )

    def _has_other_base(self, form: str, base: str) -> bool:
        return any(upos == "VERB" and lemma != base for lemma, upos in self._seen.get(form, ()))

    def _guesses(self, word: str) -> list[tuple[str, str]]:
        """The (lemma, class) pairs of a word that EWT has in no form."""
        if word[0].isupper():
            is_adjective = word.endswith(("ese", "ish", "an"))
            return [(word, "PROPN"), *[(word, "ADJ")] * is_adjective]
        if match := re.fullmatch(r"(.{3,}?)(ing|ed)", word):
            stem = match[1]
            bases = [stem, stem + "e", stem[:-1], stem[:-1] + "y"]
            fitting = [b for b in bases if any(f == word for f, _ in self._paradigm(b, "VERB"))]
            attested = [base for base in fitting if base in self._counts]
            other = [(word, "ADJ"), *[(word, "NOUN")] * (match[2] == "ing")]
            return [(attested[0] if attested else _likely_verb(stem), "VERB"), *other]
        if word.endswith("s") and not word.endswith(("ss", "us", "is")):
            return [(re.sub(r"(?<=[sc]h|ss|.x)es$|s$", "", re.sub("ies$", "y", word)), "NOUN")]
        classes = ["NOUN", "ADJ", *["VERB"] * self._acts_as_verb(word)]
        if word.endswith("ly") and not self._cued[word, "NOUN"]:
            classes = ["ADV", "ADJ"]
        elif re.fullmatch(
            r"\w+ty-(one|two|three|four|five|six|seven|eight|nine)|\w+teen", word
        ) or re.fullmatch(r"(six|seven|eigh|nine)ty", word):
            classes = ["NUM"]
        return [(word, upos) for upos in classes]

    def _paradigm(self, base: str, upos: str) -> list[tuple[str, str]]:
        def forms(xpos: str, regular: list[str]) -> list[tuple[str, str]]:
            return [(form, xpos) for form in self._irregular.get((base, xpos), regular)]

        if upos == "NOUN":
            return [(base, "NN"), *forms("NNS", [_with_s(base)])]
        if upos == "ADJ":
            compared = forms("JJR", _suffixed(base, "er")) + forms("JJS", _suffixed(base, "est"))
            return [(base, "JJ"), *compared]
        if upos == "VERB":
            past = _suffixed(base, "ed")
            present = [(base, "VB"), (base, "VBP"), (_with_s(base), "VBZ")]
            return (
                present
                + forms("VBD", past)
                + forms("VBN", past)
                + forms("VBG", _suffixed(base, "ing"))
            )
        return [(base, {"ADV": "RB", "PROPN": "NNP", "NUM": "CD"}[upos])]


def _tag(token: Token) -> Tag:
    return Tag(token.upos, token.xpos, format_features(token.feats))


def _cased_like(lemma: str, form: str) -> str:
    return form.lower() if lemma.islower() else form


def _with_s(base: str) -> str:
    if re.search(r"[^aeiou]y$", base):
        return base[:-1] + "ies"
    return base + ("es" if re.search(r"([sxz]|[sc]h|^go|ato|hero)$", base) else "s")


def _suffixed(base: str, suffix: str) -> list[str]:
    """The spellings of a base with a suffix that starts with a vowel."""
    if suffix == "ing" and base.endswith(("ie", "ee", "oe", "ye")):
        return [base[:-2] + "ying" if base.endswith("ie") else base + suffix]
    if base.endswith("e"):
        return [base[:-1] + suffix]
    if suffix != "ing" and re.search(r"[^aeiou]y$", base):
        return [base[:-1] + "i" + suffix]
    if _SHORT_SYLLABLE.fullmatch(base):
        return [base + base[-1] + suffix]
    may_double = re.search(r"[^aeiou][aeiou][^aeiouwxy]$|quit$|quip$", base)
    return [base + suffix, *[base + base[-1] + suffix] * bool(may_double)]


def _likely_verb(stem: str) -> str:
    """The base of a verb that is attested only with -ed or -ing."""
    if re.search(r"([^aeioulsfz])\1$", stem):
        return stem[:-1]
    if stem.endswith("i"):
        return stem[:-1] + "y"
    takes_e = re.search(
        r"([^aeo]at|[^aeo]ur|[^aeiou][aiou][bdkm]|[^s]s|[^aeioulr]l|[^n]g|[cuvz])$", stem
    )
    return stem + "e" if takes_e or _SHORT_SYLLABLE.fullmatch(stem) else stem


def _common_tags(treebank: list[Tree]) -> dict[str, list[str]]:
    """The feature sets that go with each open-class XPOS."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for token in (token for tree in treebank for token in tree.tokens):
        if _UPOS_OF.get(token.xpos) == token.upos:
            counts[token.xpos][format_features(token.feats)] += 1
    return {
        xpos: [f for f, n in found.most_common(None if xpos[0] == "V" else 1)
               if n >= _COMMON_TAG_SHARE * found.total()]
        for xpos, found in counts.items()
    }  # fmt: skip
