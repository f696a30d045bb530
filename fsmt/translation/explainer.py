"""From the traces of a line's translations to its `Explanation`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from fsmt.engines.rendering import Rendering, Translated
from fsmt.engines.table import engine_kind
from fsmt.explain.explanation import (
    Alternative,
    AppliedRule,
    Example,
    Explanation,
    FeatureShare,
    Matrix,
    OutputWord,
    SentenceExplanation,
    SourceWord,
)
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.rules.examples import ExampleFinder, Pair
from fsmt.rules.links import Link
from fsmt.rules.rule import Rule, TargetNode
from fsmt.structures.conllu import written_text
from fsmt.structures.fstructure import Node
from fsmt.structures.tree import Tree
from fsmt.text.reading import Span
from fsmt.transfer.forced import Forced, Wording, make_rule
from fsmt.transfer.options import Option
from fsmt.transfer.steps import Step
from fsmt.translation.lines import SourceLine
from fsmt.translation.translated_line import TranslatedLine

_NO_CORPUS = "The model keeps no training sentences to quote; `fsmt train --keep-corpus` does."
_NO_TRACE = "A {} model shows no rules or f-structures; a transfer model does."


class Explainer:
    def __init__(self, model: ModelFolder, source: Language) -> None:
        self._manifest = model.manifest
        self._languages = (source, Language.of_model(model, "target"))
        roles = [role for role in ("examples", "corpus") if model.has(role)]
        self._examples = ExampleFinder(model.file(roles[0])) if roles else None
        self._note = "" if roles else _NO_CORPUS
        if not engine_kind(model).uses_rules:
            self._note = _NO_TRACE.format(model.manifest.engine)

    def explain(
        self, source: SourceLine, lists: list[list[Translated]], weights: Mapping[str, float]
    ) -> Explanation:
        """`lists` holds the best translations of each sentence."""
        line = TranslatedLine(source, [each[0] for each in lists], marks_unknown=False)
        renderings = [part.rendering for part in line.parts if part.rendering]
        learned = [rule for each in renderings for step in each.steps if (rule := _learned(step))]
        examples = self._examples.find(learned) if self._examples else {}
        source_spans, target_spans = iter(source.normalised_spans()), iter(line.spans)
        sentences = []
        for tree, translations in zip(source.sentences, lists, strict=True):
            assert isinstance(tree, Tree)
            rendering = translations[0].rendering
            parsed = (rendering and rendering.source.reparsed) or tree
            sentence = _scored(parsed, source_spans, translations, weights)
            if rendering:
                sentence = replace(
                    sentence,
                    source_structure=_source_matrix(rendering),
                    rules=[self._rule(rendering, step, examples) for step in rendering.steps],
                    target_structure=_target_matrix(rendering, rendering.root),
                    words=list(_words(rendering, line.text, target_spans)),
                )
            sentences.append(sentence)
        score = sum((sentence.score for sentence in sentences), 0.0)
        languages = (self._manifest.source, self._manifest.target)
        return Explanation(source.normalised, line.text, score, *languages, sentences, self._note)

    def _rule(
        self, rendering: Rendering, step: Step, examples: dict[str, Pair | None]
    ) -> AppliedRule:
        used, sources = step.used, _positions(rendering, step.sources)
        if isinstance(used, Link):
            node = rendering.source.corrected.structure.nodes[step.sources[0]]
            return AppliedRule("link", _link_text(used, node), sources)
        if used.forced is not None:
            origin = used.forced.origin or None
            return AppliedRule(used.forced.authority, _worded(used.forced), sources, origin=origin)
        rule, text = used.rule, str(used.rule)
        if used.is_copy:
            return AppliedRule("copy", text, sources)
        example = None
        if pair := examples.get(text):
            sides = zip(self._languages, pair, strict=True)
            example = Example(*(own.grammar.spelling.write(side.tokens) for own, side in sides))
        probability = rule.count / rule.source_total
        return AppliedRule("learned", text, sources, rule.count, probability, example=example)


def _learned(step: Step) -> Rule | None:
    used = step.used
    return used.rule if isinstance(used, Option) and not (used.is_copy or used.forced) else None


def _scored(
    tree: Tree, spans: Iterator[Span], translations: list[Translated], weights: Mapping[str, float]
) -> SentenceExplanation:
    best, *others = (each.hypothesis for each in translations)
    features = [
        FeatureShare(name, value, weights[name], value * weights[name])
        for name, value in best.features.items()
    ]
    alternatives = [
        Alternative(
            other.text,
            other.score,
            {each.name: other.features[each.name] * each.weight - each.share for each in features},
        )
        for other in others
    ]
    tokens = [
        SourceWord(t.form, *next(spans), t.lemma, t.upos, dict(t.feats), t.head, t.deprel)
        for t in tree.tokens
    ]
    return SentenceExplanation(
        written_text(tree), best.text, best.score, features, alternatives, tokens
    )


def _positions(rendering: Rendering, nodes: list[int]) -> list[int]:
    return sorted({position for index in nodes for position in rendering.source.positions(index)})


def _words(rendering: Rendering, text: str, spans: Iterator[Span]) -> Iterator[OutputWord]:
    for word in rendering.words:
        start, end = next(spans)
        assert word.step is not None
        yield OutputWord(
            text[start:end], start, end, word.step, word.sources, word.is_inserted, word.is_unknown
        )


def _source_matrix(rendering: Rendering) -> Matrix:
    structure = rendering.source.corrected.structure
    # A link that only adds a word comes before the rule for its dependent, which overwrites it.
    rules = {index: number for number, step in enumerate(rendering.steps) for index in step.sources}

    def matrix(index: int) -> Matrix:
        node = structure.nodes[index]
        return Matrix(
            node.function,
            node.pred,
            node.cat,
            dict(node.features.values),
            _in_order(map(matrix, structure.daughters[index])),
            [(function, argument.pred) for function, argument in node.shared],
            rules.get(index),
            rendering.source.positions(index),
        )

    return matrix(0)


def _target_matrix(rendering: Rendering, node: Node) -> Matrix:
    step, built = rendering.origins[node]
    return Matrix(
        node.function,
        _with_wording(node.pred, rendering.wordings.get(node)),
        node.cat,
        dict(node.features.values),
        _in_order(_target_matrix(rendering, child) for child in node.children),
        [],
        step,
        _positions(rendering, built.sources),
    )


def _in_order(matrices: Iterable[Matrix]) -> list[Matrix]:
    """Sisters have no order, but are easier to find in that of their source words."""
    return sorted(matrices, key=lambda matrix: matrix.sources)


def _with_wording(pred: str, wording: Wording | None) -> str:
    return " ".join([*wording.before, pred, *wording.after]) if wording else pred


def _worded(forced: Forced) -> str:
    """A term's rule with all the words of the term."""
    nodes = [
        TargetNode(n.mother, n.function, n.cat, _with_wording(n.pred, forced.wordings.get(at)), 0)
        for at, n in enumerate(forced.rule.nodes)
    ]
    return str(make_rule(forced.rule.key, nodes, forced.rule.frame))


def _link_text(link: Link, node: Node) -> str:
    if link.deletes:
        return f"{node.function} {node.pred} -> nothing"
    source = f"{node.pred}({node.children[0].function} X0)" if link.unwraps else "X0"
    target = f"{link.preposition}/ADP({link.inner_function} X0)" if link.preposition else "X0"
    return f"{node.function} {source} -> {link.function} {target}"
