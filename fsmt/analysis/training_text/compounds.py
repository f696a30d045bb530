"""Splits the rare compounds of training text into commoner nouns (Koehn and Knight 2003)."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

from fsmt.structures.tree import Token, Tree
from fsmt.text.detokenise import COMPOUND_MARK

_SHORTEST_PART = 3
_COMMON = 30  # a compound seen this often is a word like any other


class CompoundSplitter:
    """`links` may stand between two parts."""

    def __init__(self, trees: Iterable[Tree], links: list[str]) -> None:
        nouns = (token for tree in trees for token in tree.tokens if token.upos == "NOUN")
        gendered = Counter((token.lemma, token.feats.get("Gender", "")) for token in nouns)
        self._nouns: Counter[str] = Counter()
        self._genders: dict[str, str] = {}
        for (lemma, gender), count in gendered.most_common():
            self._nouns[lemma] += count
            self._genders.setdefault(lemma, gender)
        self._links = [*links, "-"]
        self._parts = cache(self._best_parts)

    def split(self, tree: Tree) -> Tree:
        tokens: list[Token] = []
        places = []
        for index, token in enumerate(tree.tokens):
            parts = self._parts(token.lemma) if token.upos == "NOUN" else None
            if parts and token.form[:-1].startswith(parts[0]):
                written, modifier, head = parts
                form = written + COMPOUND_MARK
                tokens.append(Token(form, modifier, "NOUN", "_", {}, index, "compound:part"))
                token.form, token.lemma = _capitalised(token.form[len(written) :]), head
            places.append(len(tokens))
            tokens.append(token)
        for token in tokens:
            token.head = places[token.head] if token.head >= 0 else -1
        return Tree(tokens)

    def _best_parts(self, lemma: str) -> tuple[str, str, str] | None:
        """The first part as it is written, its lemma, and the lemma of the second."""
        count = self._nouns[lemma]
        best, found = count * count, None
        for place in range(
            _SHORTEST_PART, len(lemma) - _SHORTEST_PART + 1 if count < _COMMON else 0
        ):
            written, head = lemma[:place], _capitalised(lemma[place:])
            if self._genders.get(head) != self._genders.get(lemma):  # "das Stirnband", "die Band"
                continue
            for modifier in (written.removesuffix(link) for link in self._links):
                support = self._nouns[modifier] * self._nouns[head]
                is_word = min(self._nouns[modifier], self._nouns[head]) > 1
                if is_word and len(modifier) >= _SHORTEST_PART and support > best:
                    best, found = support, (written, modifier, head)
        return found


def _capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]
