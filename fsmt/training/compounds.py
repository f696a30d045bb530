"""The stage that splits the rare compounds of the source text, as translation splits new ones.

A word seen once or twice is often aligned to only half of its translation. Its parts are not, and
they teach how a word is translated inside a compound.
"""

from collections import Counter
from collections.abc import Collection
from functools import cache
from pathlib import Path

from fsmt.analysis.grammar import Grammar
from fsmt.analysis.stored import format_analyses
from fsmt.corrections.compounds import CompoundReader, Part, modifier_chain
from fsmt.models.languages import Language
from fsmt.progress import progress
from fsmt.structures.fstructure import FStructure, Node, canonical_order
from fsmt.training.corpus import AnalysedText
from fsmt.training.stages import Stages

_COMMON = 3  # A word seen this often stays whole.
_SPLITTABLE = ("NOUN", "ADJ")


def split_compounds(
    stages: Stages, text: AnalysedText, language: Language, listed: Collection[str]
) -> AnalysedText:
    """The text with its rare compounds split. Those `listed` in a dictionary stay whole."""

    def build(folder: Path) -> None:
        splits = _find_splits(text, language.grammar, listed)
        for number in progress(range(text.shard_count), "splitting compounds", text.shard_count):
            with (folder / f"{number}.jsonl").open("w", encoding="ascii") as file:
                for stored, analyses in zip(
                    text.stored_lines(number), text.shard(number), strict=True
                ):
                    changed = [
                        a for a in analyses if not splits.keys().isdisjoint(a.structure.preds())
                    ]
                    for analysis in changed:
                        whole = analysis.structure
                        analysis.structure = FStructure(_split(whole.root, splits), whole.words)
                    file.write(format_analyses(analyses) + "\n" if changed else stored)

    inputs = [text.folder, language.grammar_file]
    return AnalysedText(stages.run("compounds", inputs, sorted(listed), build))


def _find_splits(
    text: AnalysedText, grammar: Grammar, listed: Collection[str]
) -> dict[str, list[Part]]:
    tagged: Counter[tuple[str, str]] = Counter()
    for analysis in text.sentences("counting words"):
        tagged.update([(node.pred, node.cat) for node in analysis.structure.nodes])
    counts = Counter(dict.fromkeys(listed, _COMMON))
    cats: dict[str, str] = {}
    for (pred, cat), count in tagged.most_common():
        counts[pred] += count
        cats.setdefault(pred, cat)
    for modifier in grammar.bound_modifiers:
        counts[modifier + "-"], cats[modifier + "-"] = _COMMON, "ADJ"

    @cache
    def look_up(word: str) -> Part:
        is_known = counts[word] >= _COMMON and word in cats
        return Part(word, cats[word], counts[word]) if is_known else Part(word, "", 0)

    reader = CompoundReader(look_up, grammar)
    rare = [pred for pred, cat in cats.items() if counts[pred] < _COMMON and cat in _SPLITTABLE]
    return {pred: parts for pred in rare if (parts := reader.parts(pred))}


def _split(node: Node, splits: dict[str, list[Part]]) -> Node:
    children = [_split(child, splits) for child in node.children]
    if node.pred not in splits:
        return node.with_children(children)
    *modifiers, head = splits[node.pred]
    children = canonical_order(children + modifier_chain(modifiers))
    return Node(head.pred, node.cat, node.features, node.function, children, node.position)
