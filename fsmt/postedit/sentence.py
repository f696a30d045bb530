"""A line of text as words that can be changed, with the spacing that it came with."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Self

from fsmt.structures.tree import Tree
from fsmt.text.normalise import normalise


@dataclass(slots=True, eq=False)
class Word:
    """A syntactic word. `text` is how the line spells it, and `gap` the space before that.

    `form` is normalised and in lower case. `twin` is the aligned word of the other language.
    A word of a contraction, such as "abych", is `fused`: the first one holds the whole text.
    """

    form: str
    lemma: str
    upos: str
    feats: dict[str, str]
    deprel: str
    text: str
    gap: str = " "
    xpos: str = "_"
    fused: bool = False
    opens_sentence: bool = False
    index: int = 0
    head: "Word | None" = field(default=None, repr=False)
    twin: "Word | None" = field(default=None, repr=False)
    before: "Word | None" = field(default=None, repr=False)
    after: "Word | None" = field(default=None, repr=False)
    children: list["Word"] = field(default_factory=list, repr=False)

    @property
    def relation(self) -> str:
        """The relation without its subtype."""
        return self.deprel.partition(":")[0]

    @property
    def is_noun(self) -> bool:
        return self.upos in ("NOUN", "PROPN")

    @property
    def is_verb(self) -> bool:
        return self.upos in ("VERB", "AUX")

    def child(self, *relations: str) -> "Word | None":
        """The first dependent with one of these relations, given with or without a subtype."""
        return next(
            (c for c in self.children if c.deprel in relations or c.relation in relations), None
        )

    def preceding(self) -> Iterator["Word"]:
        """The words before this one in its sentence, the nearest first."""
        word = self
        while word.before is not None and not word.opens_sentence:
            yield (word := word.before)

    def following(self) -> Iterator["Word"]:
        word = self
        while word.after is not None and not word.after.opens_sentence:
            yield (word := word.after)

    def clause(self) -> list["Word"]:
        """The other words between the nearest punctuation on either side, but for quotes."""
        sides = (takewhile(_is_inside_clause, s) for s in (self.preceding(), self.following()))
        return [word for side in sides for word in side]

    def subtree(self) -> list["Word"]:
        """The word and all below it, in the order of the line."""
        words = [self]
        for word in words:
            words += word.children
        return sorted(words, key=lambda word: word.index)

    def hang_on(self, head: "Word | None", deprel: str) -> None:
        if self.head is not None:
            self.head.children.remove(self)
        self.head, self.deprel = head, deprel
        if head is not None:
            head.children.append(self)
            head.children.sort(key=lambda word: word.index)


class Line:
    """The words of all sentences of a line. `edits` counts the changes to its text."""

    def __init__(self, trees: Sequence[Tree]) -> None:
        self.words: list[Word] = []
        self.tail = ""
        self.edits = 0
        gap = ""
        for tree in trees:
            words = []
            for token in tree.tokens:
                tags = (token.lemma, token.upos, token.feats, token.deprel)
                words.append(Word(token.form.lower(), *tags, token.form, gap, token.xpos))
                gap = " " if token.space_after else ""
            for word, token in zip(words, tree.tokens, strict=True):
                if token.head >= 0:
                    word.head = words[token.head]
                    word.head.children.append(word)
            for first, last, text in tree.multiwords:
                for word in words[first : last + 1]:
                    word.fused, word.text = True, ""
                    word.gap = word.gap if word is words[first] else ""
                words[first].text = text
            words[0].opens_sentence = True
            self.words += words
        self._link()

    @classmethod
    def of_text(cls, text: str, trees: Sequence[Tree]) -> Self | None:
        """The line that spells `text` exactly, or None if it lacks a word of the trees."""
        line, position = cls(trees), 0
        for word in line.words:
            if not word.text:
                continue
            start = position
            while start < len(text) and not normalise(text[start]):
                start += 1
            end = start + len(word.text)
            while normalise(text[start:end]) != word.text and text[start:end] != word.text:
                if (end := end + 1) > min(len(text), start + 4 * len(word.text)):
                    return None
            word.gap, word.text, position = text[position:start], text[start:end], end
        line.tail = text[position:]
        return line

    @property
    def text(self) -> str:
        return "".join([word.gap + word.text for word in self.words]) + self.tail

    def respell(self, word: Word, text: str) -> None:
        if text != word.text:
            word.text, word.form = text, text.lower()
            self.edits += 1

    def inflect(self, word: Word, form: str) -> None:
        """Give the word another form, with the capitals that it had."""
        if form == word.form:
            return
        if word.text.isupper() and len(word.text) > 1:
            form = form.upper()
        else:
            kept = 0
            while kept < min(len(form), len(word.text)) and word.text[kept].lower() == form[kept]:
                kept += 1
            form = word.text[:kept] + form[kept:] if kept else _like(word.text, form)
        self.respell(word, form)

    def set_gap(self, word: Word, gap: str) -> None:
        self.edits += gap != word.gap
        word.gap = gap

    def remove(self, word: Word) -> None:
        """Take a word out. Its dependents go to its head."""
        self._take(word)
        for child in list(word.children):
            child.hang_on(word.head, child.deprel)
        word.hang_on(None, word.deprel)
        if word.twin is not None:
            word.twin.twin = None
            word.twin = None

    def insert(self, word: Word, before: Word) -> None:
        """Put a new word before another, from which it takes over a sentence's capital."""
        word.gap, before.gap = before.gap, " "
        if word.upos == "PUNCT":
            word.gap = ""
        elif self.is_initial(before) and before.text[:1].isupper():
            word.text = _capitalised(word.text)
            if not _is_name(before):
                before.text = before.text[:1].lower() + before.text[1:]
        word.opens_sentence, before.opens_sentence = before.opens_sentence, False
        self.words.insert(before.index, word)
        self._link()
        self.edits += 1

    def move(self, words: Sequence[Word], before: Word) -> None:
        for word in words:
            was_initial = self.is_initial(word)
            self._take(word)
            if was_initial and not _is_name(word):
                word.text = word.text[:1].lower() + word.text[1:]
            self.insert(word, before)

    def is_initial(self, word: Word) -> bool:
        """Whether only punctuation precedes the word in its sentence or quotation."""
        if (
            (quote := word.before)
            and not word.gap
            and quote.text in ('"', "„")
            and word.text[:1].isupper()
        ):
            return True
        return all(other.upos == "PUNCT" for other in word.preceding())

    def _take(self, word: Word) -> None:
        if (after := word.after) is not None:
            if self.is_initial(word) and word.text[:1].isupper():
                after.text = _capitalised(after.text)
            if after.gap and word.upos != "PUNCT":
                after.gap = word.gap
            after.opens_sentence |= word.opens_sentence
        del self.words[word.index]
        word.opens_sentence, word.index = False, -1
        self._link()
        self.edits += 1

    def _link(self) -> None:
        before = None
        for index, word in enumerate(self.words):
            word.index, word.before, word.after = index, before, None
            if before is not None:
                before.after = word
            before = word


def link_twins(source: Line, target: Line, links: Iterable[tuple[int, int]]) -> None:
    for i, j in links:
        source.words[i].twin, target.words[j].twin = target.words[j], source.words[i]


def _is_inside_clause(word: Word) -> bool:
    return word.upos != "PUNCT" or word.form in '"„“”'


def _is_name(word: Word) -> bool:
    return word.upos == "PROPN" or word.lemma[:1].isupper() or not word.text[1:].islower()


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _like(model: str, text: str) -> str:
    return _capitalised(text) if model[:1].isupper() else text
