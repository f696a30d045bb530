"""Small operations on dependency trees, and the copies that make a parser robust."""

import random
from collections.abc import Container, Iterable, Iterator
from dataclasses import replace

from fsmt.structures.tree import Token


def dependents(tokens: list[Token], head: int, *relations: str) -> list[int]:
    """The words that hang on `head`: all, or those with one of the relations."""
    return [
        index
        for index, token in enumerate(tokens)
        if token.head == head and (not relations or token.deprel in relations)
    ]


def subtree(tokens: list[Token], top: int) -> list[int]:
    """The word and all below it, in order."""
    found = [top]
    for index in found:
        found += dependents(tokens, index)
    return sorted(found)


def promote(tokens: list[Token], index: int, demoted_as: str) -> None:
    """Put a word in its head's place. It takes over the old head and all of its dependents."""
    old = tokens[index].head
    tokens[index].head, tokens[index].deprel = tokens[old].head, tokens[old].deprel
    for token in tokens:
        if token.head == old:
            token.head = index
    tokens[old].head, tokens[old].deprel = index, demoted_as


def rearranged(tokens: list[Token], order: Iterable[int]) -> list[Token]:
    """Copies of the chosen words, in the given order. Their heads must be among them."""
    place = {index: number for number, index in enumerate(order)}
    return [
        replace(tokens[index], head=place[head] if (head := tokens[index].head) >= 0 else head)
        for index in place
    ]


def without(tokens: list[Token], dropped: Container[int]) -> list[Token]:
    """A copy without those of the dropped words on which nothing hangs."""
    heads = {token.head for token in tokens} | {i for i, t in enumerate(tokens) if t.head == -1}
    return rearranged(tokens, (i for i in range(len(tokens)) if i not in dropped or i in heads))


def with_careless_typing(sentences: Iterable[list[Token]], share: float) -> Iterator[list[Token]]:
    """The sentences, a share of them without final mark, commas or capitals, as in chat."""
    draw = random.Random(1).random
    for tokens in sentences:
        if draw() < share:
            commas = [i for i, token in enumerate(tokens) if token.form == ","] * (draw() < 0.4)
            end = [len(tokens) - 1] * (tokens[-1].form in ".!?" and draw() < 0.7)
            tokens = without(tokens, {*commas, *end})
            lowered = len(tokens) if draw() < 0.4 else draw() < 0.3
            for token in tokens[:lowered]:
                token.form = token.form.lower()
        yield tokens


def join_hyphenated(tokens: list[Token]) -> list[Token]:
    """Make "E", "-", "Mail" one word, as our tokeniser leaves it."""
    groups: list[list[int]] = []
    for index, token in enumerate(tokens):
        previous = tokens[index - 1]
        is_glued = index > 0 and not previous.space_after
        if is_glued and (
            (token.form == "-" and previous.form[-1].isalnum())
            or (previous.form == "-" and len(groups[-1]) > 1 and token.form[0].isalnum())
        ):
            groups[-1].append(index)
        else:
            groups.append([index])
    position = {index: number for number, group in enumerate(groups) for index in group}

    def depth(index: int) -> int:
        return 0 if index < 0 else 1 + depth(tokens[index].head)

    joined = []
    for group in groups:
        top = tokens[min(group, key=depth)]
        last = tokens[group[-1] if tokens[group[-1]].form != "-" else group[0]]
        start = "".join(tokens[index].form for index in group[:-1])
        end = tokens[group[-1]]
        head = position.get(top.head, -1)
        word = Token(start + end.form, start + end.lemma, last.upos, last.xpos, last.feats, head)
        word.deprel, word.space_after = top.deprel, end.space_after
        joined.append(word)
    return joined


def attach_punctuation(tokens: list[Token]) -> None:
    """Hang marks on the phrase they set off, and the sentence's last mark on the root."""
    words = [index for index, token in enumerate(tokens) if token.deprel != "punct"]
    for index, token in enumerate(tokens):
        if token.deprel != "punct":
            continue
        left = _ancestors(tokens, max((word for word in words if word < index), default=-1))
        right = _ancestors(tokens, min((word for word in words if word > index), default=-1))
        if not (left and right):
            token.head = (left or right)[-1]
            continue
        only_left = [word for word in left if word not in right and word < index]
        only_right = [word for word in right if word not in left and word > index]
        # A phrase that holds its own comma, such as a clause, goes before a mere neighbour.
        phrases = only_right[-1:] + only_left[-1:]
        set_off = [word for word in phrases if tokens[word].deprel.split(":")[0] in _SET_OFF]
        token.head = (set_off or [w for w in left if tokens[w].deprel == "acl:relcl"] or phrases)[0]


_SET_OFF = {"acl", "advcl", "appos", "ccomp", "conj", "csubj", "discourse", "parataxis",
            "vocative", "xcomp"}  # fmt: skip


def _ancestors(tokens: list[Token], index: int) -> list[int]:
    chain = []
    while index >= 0:
        chain.append(index)
        index = tokens[index].head
    return chain
