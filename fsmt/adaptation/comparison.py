"""A sentence's translation beside its correction: which words changed, and what they translate."""

from collections.abc import Callable
from difflib import SequenceMatcher
from itertools import product

from fsmt.analysis.derive import derive
from fsmt.analysis.grammar import Grammar
from fsmt.engines.rendering import Rendering
from fsmt.rules.links import is_entity, is_literal
from fsmt.rules.pairs import AlignedPair
from fsmt.structures.fstructure import Node
from fsmt.structures.tree import Token, Tree

_WORD_CLASSES = (("NOUN", "PROPN", "X"), ("VERB", "AUX"), ("ADJ", "ADV"), ("INTJ",))
# The evidence that a new word translates a source word whose old translation is gone.
_KNOWN_TRANSLATION, _SAME_PLACE, _SAME_CLASS, _SAME_FUNCTION = 3.0, 2.0, 1.0, 0.5


def word_class(cat: str) -> int:
    """The same number for categories that taggers confuse, and 0 for function words."""
    return next((at for at, cats in enumerate(_WORD_CLASSES, 1) if cat in cats), 0)


class Comparison:
    """The source's f-structure aligned to the correction's.

    A word that the user kept inherits the link that the decoder gave it. A new content word is
    linked to a source word that lost its translation. A changed preposition or article stays
    unlinked, since it can only be learned together with its head.
    """

    def __init__(
        self,
        rendering: Rendering,
        old: Tree,
        new: Tree,
        grammar: Grammar,
        translations: Callable[[str], list[str]],
    ) -> None:
        """`old` is the analysis of the rendering's text, and `new` that of its correction."""
        source = rendering.source.analysed or rendering.source.corrected.structure
        self.tokens = new.tokens
        self.pair = AlignedPair(source, derive(new, grammar).structure, [])
        self._old = old.tokens
        self._origins = _origins(rendering, old, source.nodes)
        self._kept, self._old_places, self._new_places = _match(old.tokens, new.tokens)
        removed = set(range(len(old.tokens))) - set(self._kept.values())
        # The source nodes that lost a word of their translation, and the target nodes that are new.
        # An auxiliary is only a feature of its verb.
        words = [token for token in removed if not old.tokens[token].deprel.startswith("aux")]
        self.lost = {node for token in words for node in self._origins[token]}
        self.added = {
            index
            for index, node in enumerate(self.pair.target.nodes)
            if node.position not in self._kept and not _is_value(node)
        }
        self._link_kept_words()
        self._link_new_words(removed, translations)

    def is_misread(self, other: int) -> bool:
        """Whether the tagger gave a kept word another class than before, by mistake."""
        node = self.pair.target.nodes[other]
        old = self._kept.get(node.position)
        return old is not None and word_class(self._old[old].upos) != word_class(node.cat)

    def _link_kept_words(self) -> None:
        pair, seen = self.pair, set()
        for other, node in enumerate(pair.target.nodes):
            if node.position in self._kept and node.position not in seen:
                seen.add(node.position)
                for one in self._origins[self._kept[node.position]][:1]:
                    pair.link(one, other)

    def _link_new_words(self, removed: set[int], translations: Callable[[str], list[str]]) -> None:
        source, target = self.pair.source, self.pair.target
        free = [at for at in range(len(source.nodes)) if at in self.lost or not source.partners[at]]
        scored = []
        for one, other in product(free, sorted(self.added)):
            node, new = source.nodes[one], target.nodes[other]
            if not word_class(node.cat) or _is_value(node):
                continue
            gone = [token for token in removed if one in self._origins[token]]
            place = self._new_places.get(new.position)
            replaced = any(self._old_places[token] == place for token in gone)
            is_alike = word_class(node.cat) == word_class(new.cat)
            # Where a noun stood for a noun, a new word that is tagged otherwise is likely one too.
            was_alike = word_class(node.cat) in [word_class(self._old[t].upos) for t in gone]
            is_word = word_class(new.cat) or (replaced and new.cat not in ("DET", "PRON"))
            if (is_alike and one in self.lost) or (was_alike and is_word):
                score = (
                    _KNOWN_TRANSLATION * (new.pred in translations(node.pred))
                    + _SAME_PLACE * replaced
                    + _SAME_CLASS * is_alike
                    + _SAME_FUNCTION * (node.function == new.function)
                )
                scored.append((-score, one, other))
        taken: set[int] = set()
        for _, one, other in sorted(scored):
            if one not in taken and not target.partners[other]:
                taken.add(one)
                self.pair.link(one, other)


def _is_value(node: Node) -> bool:
    return is_literal(node) or is_entity(node)


def _origins(rendering: Rendering, tree: Tree, nodes: list[Node]) -> list[list[int]]:
    """For each token of the translation, the source nodes that the decoder made it from."""
    node_at = {node.position: index for index, node in reversed(list(enumerate(nodes)))}
    origins: list[list[int]] = [[] for _ in tree.tokens]
    end = 0
    for first, last, form in _written(tree):
        if (start := rendering.text.find(form, end)) < 0:
            continue
        end = start + len(form)
        words = [w for w in rendering.words if w.start < end and start < w.end]
        found = [
            node_at[at] for w in words if not w.is_inserted for at in w.sources if at in node_at
        ]
        for token in range(first, last + 1):
            is_word = tree.tokens[token].upos != "PUNCT"
            origins[token] = sorted(set(found)) if is_word else []
    return origins


def _written(tree: Tree) -> list[tuple[int, int, str]]:
    """The first and last token of each written word, which are several in a contraction."""
    joined = {first: (first, last, form) for first, last, form in tree.multiwords}
    inner = {at for first, last, _ in tree.multiwords for at in range(first + 1, last + 1)}
    words = (joined.get(at, (at, at, token.form)) for at, token in enumerate(tree.tokens))
    return [word for word in words if word[0] not in inner]


def _match(
    old: list[Token], new: list[Token]
) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """The old token of each new one that was kept, though perhaps moved or inflected otherwise.

    Also, for the old and for the new tokens that an edit touched, the number of that edit.
    """
    kept: dict[int, int] = {}
    old_places: dict[int, int] = {}
    new_places: dict[int, int] = {}
    sides = [[_spelling(token, at) for at, token in enumerate(side)] for side in (old, new)]
    edits = SequenceMatcher(None, sides[0], sides[1], autojunk=False).get_opcodes()
    for number, (action, start, stop, new_start, new_stop) in enumerate(edits):
        if action == "equal":
            kept.update(zip(range(new_start, new_stop), range(start, stop), strict=True))
        else:
            old_places.update(dict.fromkeys(range(start, stop), number))
            new_places.update(dict.fromkeys(range(new_start, new_stop), number))
    waiting = list(old_places)
    for other in new_places:
        for one in waiting:
            if _is_same_word(old[one], new[other], one == 0 or other == 0):
                kept[other] = one
                waiting.remove(one)
                break
    return kept, old_places, new_places


def _spelling(token: Token, place: int) -> str:
    return token.form if place else token.form.lower()


def _is_same_word(old: Token, new: Token, is_first: bool) -> bool:
    """A capital makes another word, except at the start of a sentence."""
    if old.form.lower() == new.form.lower():
        return is_first or old.form == new.form
    return old.lemma == new.lemma or new.form == old.lemma + "s"
