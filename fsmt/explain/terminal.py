"""An explanation as text for the terminal."""

from collections.abc import Iterator, Sequence

from fsmt.explain.explanation import Explanation, Matrix, SentenceExplanation
from fsmt.explain.wording import (
    FEATURE_MEANINGS,
    main_losses,
    output_words,
    provenance,
    source_words,
    telling_features,
)

_BAR_WIDTH = 12


def format_text(explanation: Explanation) -> str:
    lines = _table(
        [
            (explanation.source_language, explanation.source),
            (explanation.target_language, explanation.translation),
        ]
    )
    for number, sentence in enumerate(explanation.sentences, 1):
        if len(explanation.sentences) > 1:
            lines += ["", f"=== Sentence {number}: {sentence.source}"]
        for title, body in _sections(sentence):
            if body:
                lines += ["", title, *(f"  {line}" for line in body)]
    if explanation.sentences:
        rows = [(warning.code, warning.text) for warning in explanation.warnings]
        lines += ["", f"Confidence {explanation.confidence:.2f}", *(f"  {r}" for r in _table(rows))]
    if explanation.note:
        lines += ["", explanation.note]
    return "".join(line.rstrip() + "\n" for line in lines)


def _sections(sentence: SentenceExplanation) -> Iterator[tuple[str, list[str]]]:
    yield "Source tree", _table(list(_tree(sentence, -1, "")))
    yield "Source f-structure", _matrix(sentence.source_structure)
    yield "Rules", list(_rules(sentence))
    yield "Target f-structure", _matrix(sentence.target_structure)
    yield "Words", _words(sentence)
    yield f"Score {sentence.score:.2f}", _features(sentence)
    rows = [
        (f"{each.score - sentence.score:+.2f}", each.text, main_losses(each))
        for each in sentence.alternatives
    ]
    yield "Alternatives", _table(rows, numeric=(0,))


def _table(rows: Sequence[Sequence[str]], numeric: tuple[int, ...] = ()) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if at in numeric else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]


def _branches(indent: str, is_root: bool, is_last: bool) -> tuple[str, str]:
    """What stands before a node of a tree, and before the nodes below it."""
    if is_root:
        return "", ""
    return (indent + "└─ ", indent + "   ") if is_last else (indent + "├─ ", indent + "│  ")


def _tree(sentence: SentenceExplanation, head: int, indent: str) -> Iterator[tuple[str, ...]]:
    below = [at for at, token in enumerate(sentence.tokens) if token.head == head]
    for at in below:
        token = sentence.tokens[at]
        own, inner = _branches(indent, head < 0, at == below[-1])
        yield own + token.form, token.relation, token.lemma, token.category
        yield from _tree(sentence, at, inner)


def _matrix(root: Matrix | None) -> list[str]:
    def rows(node: Matrix, indent: str, is_last: bool) -> Iterator[tuple[str, str]]:
        own, inner = _branches(indent, node is root, is_last)
        values = [f"{name}={value}" for name, value in node.features.items()]
        values += [f"{function}→{pred}" for function, pred in node.shared]
        label = "" if node is root else f"{node.function} "
        yield f"{own}{label}{node.pred}/{node.category}", " ".join(values)
        for child in node.children:
            yield from rows(child, inner, child is node.children[-1])

    return [] if root is None else _table(list(rows(root, "", True)))


def _rules(sentence: SentenceExplanation) -> Iterator[str]:
    """All but the rules themselves is a comment, so any of it can go into a file of rules."""
    for number, rule in enumerate(sentence.rules):
        words = f"{source_words(sentence, rule.sources)} → {output_words(sentence, number) or '∅'}"
        yield f"# {rule.text}" if rule.kind == "link" else rule.text
        yield f"    # [{number + 1}] {words}  ({provenance(rule)})"
        if rule.example is not None:
            yield f"    # as in: {rule.example.source} → {rule.example.target}"


def _words(sentence: SentenceExplanation) -> list[str]:
    rows = []
    for word in sentence.words:
        sources = source_words(sentence, word.sources)
        remark = "(unknown)" if word.is_unknown else "(added)" if word.is_inserted else ""
        rows.append((word.text, f"[{word.rule + 1}]", f"{sources} {remark}".strip()))
    return _table(rows, numeric=(1,))


def _features(sentence: SentenceExplanation) -> list[str]:
    features = telling_features(sentence)
    largest = max((abs(each.share) for each in features), default=1.0)
    rows = [("feature", "value", "weight", "share", "", "")]
    for each in features:
        bar = ("+" if each.share > 0 else "-") * round(_BAR_WIDTH * abs(each.share) / largest)
        numbers = (f"{each.value:.2f}", f"{each.weight:.3f}", f"{each.share:+.2f}")
        rows.append((each.name, *numbers, bar, FEATURE_MEANINGS.get(each.name, "")))
    return _table(rows, numeric=(1, 2, 3))
