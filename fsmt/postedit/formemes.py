"""Deep trees: content words only, each with a formeme (Dušek et al. 2012, as in Rosa et al. 2013).

A formeme holds what function words and endings said: "n:on+X" in English, "n:za+4" in Czech.
"""

from collections.abc import Callable
from dataclasses import dataclass

from fsmt.postedit.czech.cells import ANY, CASES, case_number, of_features, spread
from fsmt.postedit.czech.prepositions import plain_preposition
from fsmt.postedit.sentence import Word

_ENGLISH_ROLES = {"nsubj": "subj", "obj": "obj", "iobj": "obj2", "compound": "attr", "flat": "attr"}


@dataclass(frozen=True)
class DeepNode:
    """A content word as a node of the deep tree. It follows the word as rules change the line."""

    word: Word
    formeme_of: Callable[[Word], str]

    @property
    def lemma(self) -> str:
        """A reflexive verb has other frames than its plain one."""
        is_reflexive = self.word.is_verb and any(c.form == "se" for c in self.word.children)
        return self.word.lemma.lower() + "_se" * is_reflexive

    @property
    def formeme(self) -> str:
        return self.formeme_of(self.word)

    @property
    def parent(self) -> "DeepNode | None":
        parent = deep_parent(self.word)
        return DeepNode(parent, self.formeme_of) if parent else None


def english_node(word: Word) -> DeepNode:
    return DeepNode(word, _english_formeme)


def czech_node(word: Word) -> DeepNode:
    return DeepNode(word, _czech_formeme)


def deep_parent(word: Word) -> Word | None:
    """Conjuncts share a parent, and a copula heads its clause."""
    if word.relation == "cop" and word.head is not None:
        return _first_conjunct(word.head).head
    word = _first_conjunct(word)
    if copula := word.child("cop"):
        return copula
    if word.relation in ("nsubj", "obl", "advmod") and word.head is not None:
        return word.head.child("cop") or word.head
    return word.head


def _english_formeme(word: Word) -> str:
    if not _is_nominal(word):
        return _other_formeme(word)
    first = _first_conjunct(word)
    markers = _prepositions(word) or _prepositions(first)
    if first.deprel == "nmod:poss":
        return "n:poss"
    if markers:
        return f"n:{'_'.join(marker.lemma.lower() for marker in markers)}+X"
    if first.child("cop"):
        return "n:obj"
    return "n:" + _ENGLISH_ROLES.get(first.relation, "adv" if first.relation == "obl" else "X")


def _czech_formeme(word: Word) -> str:
    if not _is_nominal(word):
        return _other_formeme(word)
    if word.relation == "flat":
        return "n:attr"
    # In "za pět let" the numeral shows the case.
    counter = word.child("nummod:gov", "det:numgov")
    cases = spread(of_features((counter or word).feats), CASES)
    case = "X" if cases == ANY else str(case_number(cases))
    markers = _prepositions(word) or _prepositions(_first_conjunct(word))
    preposition = "_".join(plain_preposition(marker.form) for marker in markers)
    return f"n:{preposition}+{case}" if preposition else f"n:{case}"


def split_formeme(formeme: str) -> tuple[str, str]:
    """A noun formeme's preposition, which may be empty, and its case or role."""
    preposition, _, case = formeme.removeprefix("n:").rpartition("+")
    return preposition, case


def _is_nominal(word: Word) -> bool:
    return word.is_noun or (word.upos == "PRON" and "Poss" not in word.feats)


def _other_formeme(word: Word) -> str:
    if word.is_verb:
        is_infinitive = word.feats.get("VerbForm") == "Inf" and not word.child("aux")
        mark = word.child("mark")
        return f"v:{mark.lemma + '+' if mark else ''}{'inf' if is_infinitive else 'fin'}"
    if word.upos in ("ADJ", "DET", "NUM", "PRON"):
        return "adj:attr" if word.head and word.head.is_noun else "adj:compl"
    return "adv" if word.upos == "ADV" else "x"


def _prepositions(word: Word) -> list[Word]:
    markers = [child for child in word.children if child.relation == "case"]
    return [
        part for m in markers for part in (m, *m.children) if part is m or part.deprel == "fixed"
    ]


def _first_conjunct(word: Word) -> Word:
    while word.relation == "conj" and word.head is not None and word.head.is_noun == word.is_noun:
        word = word.head
    return word
