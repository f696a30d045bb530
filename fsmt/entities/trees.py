"""Entities in dependency trees: each becomes one token, and then its class."""

from dataclasses import replace

from fsmt.entities.finding import Entity, EntityFinder
from fsmt.structures.conllu import written_tokens
from fsmt.structures.tree import Token, Tree

_NOUN_KINDS = ("date", "time", "money", "percent", "measure", "age", "decade")
_MODIFIERS = ("amod", "nummod", "compound")
_INNER_RELATIONS = ("case", "det", "punct", "cc", "fixed", "flat")


def with_classes(tree: Tree, finder: EntityFinder | None) -> Tree:
    """The tree as a model learns from it: each entity is one token, the symbol of its class."""
    return tree if finder is None else as_classes(*merge_entities(tree, finder), finder)


def merge_entities(tree: Tree, finder: EntityFinder) -> tuple[Tree, dict[int, Entity]]:
    """The tree with one token for each entity, still as written, and the entities by token."""
    pieces, starts, ends, offset = [], {}, {}, 0
    for first, last, form in written_tokens(tree):
        starts[offset], ends[offset + len(form)] = first, last
        pieces.append(form + " " if tree.tokens[last].space_after else form)
        offset += len(pieces[-1])
    entities: dict[int, Entity] = {}
    removed = 0
    for entity in finder.find("".join(pieces).rstrip(" ")):
        if entity.start in starts and entity.end in ends:
            first, last = starts[entity.start] - removed, ends[entity.end] - removed
            if first < last:
                tree = _merge(tree, first, last, entity.text)
                removed += last - first
            entities[first] = _in_context(entity, tree.tokens, first)
    return tree, entities


def as_classes(tree: Tree, entities: dict[int, Entity], finder: EntityFinder) -> Tree:
    """The merged tree with the symbols of the classes in place of the entities' words."""
    if not entities:
        return tree
    tokens = list(tree.tokens)
    for at, entity in entities.items():
        old = tokens[at]
        upos, feats = "NUM", {}
        if entity.kind in _NOUN_KINDS and old.deprel not in _MODIFIERS:
            is_plural = entity.kind in finder.notation.plurals or "plural" in entity.fields
            upos, feats = "NOUN", {"Number": "Plur" if is_plural else "Sing"}
            feats |= finder.notation.noun_features
            feats |= {"Case": old.feats["Case"]} if "Case" in old.feats else {}
        symbol = entity.symbol
        relation = "dep" if old.deprel in ("punct", "case", "aux", "cop") else old.deprel
        # A parser may take a long number word for an adjective, and "half" for an adverb.
        if entity.kind == "number" and relation in ("amod", "det") and old.head > at:
            relation = "nummod"
        before = tokens[at - 1]
        if entity.kind == "time" and at and before.upos == "ADP" and before.head == at:
            tokens[at - 1] = replace(before, deprel="case")
        tokens[at] = Token(symbol, symbol, upos, "_", feats, old.head, relation, old.space_after)
    return replace(tree, tokens=tokens)


def _in_context(entity: Entity, tokens: list[Token], at: int) -> Entity:
    """The entity with what only the tree tells: "1850 Bücher" has no year."""
    token = tokens[at]
    if entity.kind == "year" and token.deprel == "nummod" and token.head == at + 1:
        if tokens[at + 1].feats.get("Number") == "Plur":
            return replace(entity, kind="number")
    elif entity.kind == "age" and token.deprel not in _MODIFIERS:
        is_plural = token.feats.get("Number") == "Plur" and entity.text[-1] in "ns"
        return replace(
            entity, fields=entity.fields | {"noun": "+"} | ({"plural": "+"} if is_plural else {})
        )
    return entity


def _merge(tree: Tree, first: int, last: int, form: str) -> Tree:
    """Make one token of those from `first` to `last`. It takes over all their dependents."""
    tokens, inside = tree.tokens, range(first, last + 1)
    tops = [at for at in inside if not any(above in inside for above in _ancestors(tokens, at))]

    def importance(at: int) -> tuple[bool, int, bool]:
        dependents = sum(token.head == at for token in tokens)
        is_content = tokens[at].deprel not in _INNER_RELATIONS
        return is_content, dependents, tokens[at].upos in ("NOUN", "PROPN")

    def moved(index: int) -> int:
        return index if index < first else max(first, index - (last - first))

    merged = replace(
        tokens[max(tops, key=importance)],
        form=form,
        lemma=form,
        space_after=tokens[last].space_after,
    )
    kept = [*tokens[:first], merged, *tokens[last + 1 :]]
    return replace(
        tree,
        tokens=[replace(token, head=moved(token.head)) for token in kept],
        multiwords=[
            (moved(a), moved(b), text) for a, b, text in tree.multiwords if a not in inside
        ],
    )


def _ancestors(tokens: list[Token], at: int) -> list[int]:
    ancestors = []
    while (at := tokens[at].head) >= 0:
        ancestors.append(at)
    return ancestors
