"""Model-labelled Czech trees for self-training, corrected and filtered by agreement."""

from collections import Counter
from collections.abc import Iterable, Iterator

from czech_agreement import Constraints, Options, reading_of
from czech_lexicon import Lexicon
from czech_treebanks import RULES

from fsmt.structures.tree import Token, Tree

_NEW_TAG = 2.0
_NEW_WORD = 4.0
_MOST_COST = 6.5
_ADVERBIAL_MARKS = ("když", "jestli", "jestliže", "pokud", "protože", "takže", "zatímco", "dokud",
                    "ačkoli", "přestože", "jakmile", "než", "až")  # fmt: skip
_ONE_PER_HEAD = ("nsubj", "obj", "cop", "expl")


def vetted(trees: Iterable[Tree], lexicon: Lexicon) -> Iterator[Tree]:
    """The trees whose words are all known, and that obey the rules after a few changes of tag."""
    for tree in trees:
        for token in tree.tokens:
            token.form = RULES.read_as.get(token.form, token.form)
        _repair_labels(tree.tokens)
        options = [_options(token, lexicon) for token in tree.tokens]
        agrees = all(options) and Constraints(tree.tokens).resolve(options) <= _MOST_COST
        if agrees and _is_well_formed(tree.tokens):
            yield tree


def _repair_labels(tokens: list[Token]) -> None:
    """A clause's conjunction says more about its relation than the first model has learned."""
    marks = {token.head: token.lemma for token in tokens if token.deprel == "mark"}
    reflexives = {token.head for token in tokens if token.deprel == "expl:pv"}
    for index, token in enumerate(tokens):
        if token.deprel in ("conj", "parataxis", "obl", "obj") and token.head not in marks:
            if marks.get(index) in _ADVERBIAL_MARKS:
                token.deprel = "advcl"
            elif marks.get(index) == "že" and tokens[token.head].upos == "VERB":
                token.deprel = "ccomp"
        is_late_adjective = token.upos == "ADJ" and index > token.head
        if token.deprel == "obj" and is_late_adjective and token.head in reflexives:
            token.deprel = "xcomp"  # cítit se unavený


def _options(token: Token, lexicon: Lexicon) -> Options:
    if token.form.isdecimal():
        return {reading_of(token): 0}
    ours = reading_of(token)
    return {
        reading: 0 if reading == ours else _NEW_TAG if reading.lemma == ours.lemma else _NEW_WORD
        for reading in lexicon.look_up(token.form)
    }


def _is_well_formed(tokens: list[Token]) -> bool:
    edges = Counter((token.head, token.deprel.split(":")[0]) for token in tokens)
    if any(label == "dep" or (n > 1 and label in _ONE_PER_HEAD) for (_, label), n in edges.items()):
        return False
    for index, token in enumerate(tokens):
        head = tokens[token.head]
        if token.deprel in ("nsubj", "obj", "obl", "nmod", "advmod", "expl:pv", "mark", "aux"):
            between = tokens[min(index, token.head) : max(index, token.head)]
            if (
                edges[index, "cop"]
                or sum(t.form == "," for t in between) == 1 > edges[index, "conj"]
            ):
                return False  # It is a clause, or belongs to another one.
        if token.deprel in ("aux", "cop") and token.feats.get("Person") in ("1", "2"):
            subjects = (t for t in tokens if t.head == token.head and t.deprel == "nsubj")
            if any(subject.upos != "PRON" for subject in subjects):
                return False
        if token.deprel in ("obj", "expl:pv") and head.upos not in ("VERB", "ADJ"):
            return False
        heads_clause = token.upos == "AUX" and token.deprel.split(":")[0] not in ("aux", "cop")
        if heads_clause and (token.feats.get("Mood") == "Cnd" or edges[index, "xcomp"]):
            return False
    return True
