"""Signs that the parser misread a sentence."""

from collections import Counter
from collections.abc import Iterator

from fsmt.checks.results import Doubt
from fsmt.structures.tree import Token, Tree

_ONE_PER_HEAD = {"nsubj": "subjects", "obj": "objects"}
_OF_THE_SKELETON = ("root", "nsubj", "obj", "aux", "cop")
_GREAT_DOUBT = 0.7  # the parser's own estimate that it is wrong
_NOT_OF_A_CLAUSE = ("amod", "nmod", "det", "obj", "iobj", "obl", "flat", "compound", "nummod")


def parse_doubts(tree: Tree) -> Iterator[Doubt]:
    """At most one doubt: the first thing that is ungrammatical, or that the parser distrusts."""
    for cause, at in _faults(tree.tokens):
        text = f'The sentence may be misread: "{tree.tokens[at].form}" {cause}.'
        yield Doubt("doubtful-parse", text, [at])
        return


def _faults(tokens: list[Token]) -> Iterator[tuple[str, int]]:
    relations = Counter((token.head, _relation(token)) for token in tokens)
    finite = Counter(
        token.head if _relation(token) in ("aux", "cop") else at
        for at, token in enumerate(tokens)
        if token.feats.get("VerbForm") == "Fin"
    )
    for at, token in enumerate(tokens):
        for relation, name in _ONE_PER_HEAD.items():
            if relations[at, relation] > 1:
                yield f"has two {name}", at
        if finite[at] > 1:
            yield "has two finite verbs", at
        if finite[at] and token.deprel in _NOT_OF_A_CLAUSE:
            yield "has a finite verb, but heads no clause", at
        if token.doubt >= _GREAT_DOUBT and _relation(token) in _OF_THE_SKELETON:
            yield "may have another role", at


def _relation(token: Token) -> str:
    return token.deprel if token.deprel == "nsubj:outer" else token.deprel.split(":")[0]
