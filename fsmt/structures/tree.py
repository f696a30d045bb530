"""Universal Dependencies trees."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class Token:
    """A syntactic word. `head` indexes the sentence's tokens from 0; the root has -1."""

    form: str
    lemma: str = "_"
    upos: str = "X"
    xpos: str = "_"
    feats: dict[str, str] = field(default_factory=dict)
    head: int = -1
    deprel: str = "dep"
    space_after: bool = True
    # The chance, by the analyser's own estimate, that the head or the relation is wrong.
    doubt: float = field(default=0.0, compare=False, repr=False)


@dataclass(slots=True)
class Tree:
    """One sentence. `multiwords` holds (first token, last token, written form), as for "im"."""

    tokens: list[Token]
    multiwords: list[tuple[int, int, str]] = field(default_factory=list)
    implied_end: str = ""  # a final mark that the text lacks, and that the analysis assumed


def write_end(tree: Tree, mark: str) -> Tree:
    """The tree with `mark`, if any, as its last token."""
    if not mark:
        return tree
    root = next(at for at, token in enumerate(tree.tokens) if token.head < 0)
    end = Token(mark, mark, "PUNCT", head=root, deprel="punct")
    return Tree([*tree.tokens, end], tree.multiwords)
