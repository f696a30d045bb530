"""An explanation as HTML.

An element's `data-key` names it, and its `data-lights` lists the keys that light up with it.
"""

from collections.abc import Iterable
from html import escape
from importlib.resources import files

from fsmt.explain.arcs import draw_arcs
from fsmt.explain.explanation import AppliedRule, Explanation, Matrix, SentenceExplanation
from fsmt.explain.wording import (
    FEATURE_MEANINGS,
    main_losses,
    output_words,
    provenance,
    source_words,
    telling_features,
)


def stylesheet() -> str:
    """It styles only what is inside `.fsmt-explanation`, and the body of class `fsmt-page`."""
    return files("fsmt.explain").joinpath("explanation.css").read_text(encoding="utf-8")


def script() -> str:
    """It listens on the document, so it serves fragments that are inserted later too."""
    return files("fsmt.explain").joinpath("explanation.js").read_text(encoding="utf-8")


def format_page(explanation: Explanation) -> str:
    """A whole page, which needs no other file."""
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>fsmt: {escape(explanation.source[:80])}</title>\n"
        f'<style>\n{stylesheet()}</style>\n</head>\n<body class="fsmt-page">\n'
        f"{format_fragment(explanation)}\n<script>\n{script()}</script>\n</body>\n</html>\n"
    )


def format_fragment(explanation: Explanation) -> str:
    """One element, for a page that has the `stylesheet` and the `script`."""
    views = [_SentenceView(each, number) for number, each in enumerate(explanation.sentences)]
    parts = [_banner(explanation, views)]
    for view in views:
        if len(views) > 1:
            parts.append(f"<h2>{view.number + 1}. {escape(view.sentence.source)}</h2>")
        parts.append(view.sections())
    if explanation.note:
        parts.append(f'<p class="note">{escape(explanation.note)}</p>')
    return '<article class="fsmt-explanation">\n' + "\n".join(parts) + "\n</article>"


def _banner(explanation: Explanation, views: list["_SentenceView"]) -> str:
    source, target = explanation.source, explanation.translation
    source_spans, target_spans = [], []
    position = 0
    source_doubts = {span: w.text for w in explanation.warnings for span in w.source_spans}
    target_doubts = {span: w.text for w in explanation.warnings for span in w.spans}
    for view in views:
        for at, token in enumerate(view.sentence.tokens):
            if token.start >= position:
                doubt = _doubt(source_doubts.get((token.start, token.end)))
                source_spans.append((token.start, token.end, view.token_attributes(at) + doubt))
                position = token.end
        for at, word in enumerate(view.sentence.words):
            doubt = _doubt(target_doubts.get((word.start, word.end)))
            target_spans.append((word.start, word.end, view.word_attributes(at) + doubt))
    lines = [
        f'<p class="{side}"><span class="language">{escape(language)}</span>'
        f'<span class="line" lang="{escape(language)}">{_marked(text, spans)}</span></p>'
        for side, language, text, spans in (
            ("source", explanation.source_language, source, source_spans),
            ("target", explanation.target_language, target, target_spans),
        )
    ]
    if target_spans:
        lines.append('<p class="readout">Point at a word to see its rule and its source.</p>')
    return f"<header>{''.join(lines)}</header>{_checks(explanation) if views else ''}"


def _doubt(warning: str | None) -> str:
    return "" if warning is None else f' data-doubtful title="{escape(warning)}"'


def _checks(explanation: Explanation) -> str:
    warnings = "".join(
        f"<p><code>{warning.code}</code> {escape(warning.text)}</p>"
        for warning in explanation.warnings
    )
    title = f"Confidence <b>{explanation.confidence:.2f}</b>"
    return _section("checks", title, warnings or "<p>No warnings.</p>")


def _marked(text: str, spans: list[tuple[int, int, str]]) -> str:
    parts, position = [], 0
    for start, end, attributes in spans:
        parts += [
            escape(text[position:start]),
            f"<span {attributes}>{escape(text[start:end])}</span>",
        ]
        position = end
    return "".join([*parts, escape(text[position:])])


def _section(name: str, title: str, body: str) -> str:
    inner = f'<h3>{title}</h3><div class="body">{body}</div>'
    return f'<section class="{name}">{inner}</section>' if body else ""


class _SentenceView:
    def __init__(self, sentence: SentenceExplanation, number: int) -> None:
        self.sentence = sentence
        self.number = number

    def _keys(self, kind: str, numbers: Iterable[int | None]) -> list[str]:
        return [f"{kind}{self.number}-{number}" for number in numbers if number is not None]

    def _lights(self, keys: list[str], rule: int | None, lit: list[str]) -> str:
        """`rule` is the one to read out."""
        attributes = f'data-key="{" ".join(keys)}" data-lights="{" ".join(lit)}"'
        if rule is None:
            return attributes
        applied = self.sentence.rules[rule]
        return f'{attributes} data-readout="{escape(f"{applied.text}  ({provenance(applied)})")}"'

    def word_attributes(self, at: int) -> str:
        word = self.sentence.words[at]
        own = self._keys("word", [at])
        lit = own + self._keys("rule", [word.rule]) + self._keys("token", word.sources)
        kind: str = "unknown" if word.is_unknown else self.sentence.rules[word.rule].kind
        kind = kind if any(map(str.isalnum, word.text)) else "mark"
        return f'class="word {kind}" tabindex="0" {self._lights(own, word.rule, lit)}'

    def token_attributes(self, at: int) -> str:
        sentence = self.sentence
        # The words of a contraction such as "im" are written as one.
        twins = [
            n for n, each in enumerate(sentence.tokens) if each.start == sentence.tokens[at].start
        ]
        rules = [
            n for n, rule in enumerate(sentence.rules) if not set(twins).isdisjoint(rule.sources)
        ]
        words = [
            n for n, word in enumerate(sentence.words) if not set(twins).isdisjoint(word.sources)
        ]
        own = self._keys("token", twins)
        lit = own + self._keys("rule", rules) + self._keys("word", words)
        return f'class="token" {self._lights(own, rules[-1] if rules else None, lit)}'

    def _rule_lights(self, rule: int | None) -> str:
        if rule is None:
            return ""
        words = [at for at, word in enumerate(self.sentence.words) if word.rule == rule]
        own = self._keys("rule", [rule])
        lit = (
            own + self._keys("word", words) + self._keys("token", self.sentence.rules[rule].sources)
        )
        return self._lights(own, rule, lit)

    def sections(self) -> str:
        sentence = self.sentence
        rules = "".join(self._rule(number, rule) for number, rule in enumerate(sentence.rules))
        sections = [
            _section("tree", "Source tree", draw_arcs(sentence.tokens, self.token_attributes)),
            _section("structure", "Source f-structure", self._matrix(sentence.source_structure)),
            _section("rules", "Rules", rules and f"<ol>{rules}</ol>"),
            _section("structure", "Target f-structure", self._matrix(sentence.target_structure)),
            _section("half", f"Score <b>{_signed(sentence.score)}</b>", self._features()),
            _section("half", "Alternatives", self._alternatives()),
        ]
        tree, *transfer, score, alternatives = sections
        rows = ["".join(transfer), score + alternatives]
        return tree + "".join(f'<div class="row">{row}</div>' for row in rows if row)

    def _matrix(self, node: Matrix | None) -> str:
        if node is None:
            return ""
        pred = f"‘{escape(node.pred)}’ <small>{escape(node.category)}</small>"
        rows = [("PRED", f'<span class="pred" {self._rule_lights(node.rule)}>{pred}</span>')]
        rows += [(name, escape(value)) for name, value in node.features.items()]
        rows += [(name, f'<i title="shared">→ ‘{escape(to)}’</i>') for name, to in node.shared]
        rows += [(child.function, self._matrix(child)) for child in node.children]
        cells = "".join(f"<dt>{escape(name)}</dt><dd>{value}</dd>" for name, value in rows)
        return f'<dl class="matrix">{cells}</dl>'

    def _rule(self, number: int, rule: AppliedRule) -> str:
        source = source_words(self.sentence, rule.sources)
        target = output_words(self.sentence, number) or "∅"
        example = ""
        if rule.example is not None:
            pair = f"{escape(rule.example.source)} → {escape(rule.example.target)}"
            example = f'<span class="example">as in: {pair}</span>'
        return (
            f'<li class="{rule.kind}" tabindex="0" {self._rule_lights(number)}>'
            f'<code>{escape(rule.text)}</code><span class="about">'
            f"<span>{escape(source)} → {escape(target)}</span> "
            f'<span class="kind">{escape(provenance(rule))}</span></span>{example}</li>'
        )

    def _features(self) -> str:
        features = telling_features(self.sentence)
        gain = max([0.0, *(each.share for each in features)])
        loss = max([0.0, *(-each.share for each in features)])
        rows = []
        for each in features:
            left, width = (
                100 * x / (gain + loss) for x in (loss + min(each.share, 0), abs(each.share))
            )
            bar = (
                f'<svg class="bar" aria-hidden="true"><rect x="{left:.1f}%" width="{width:.1f}%" '
                f'height="100%" rx="2" class="{"gain" if each.share > 0 else "loss"}"/></svg>'
            )
            rows.append(
                f"<tr><th><code>{escape(each.name)}</code> "
                f"<small>{FEATURE_MEANINGS.get(each.name, '')}</small></th><td>{bar}</td>"
                f'<td class="number" title="{each.value:.3f} × {each.weight:.3f}">'
                f"{_signed(each.share)}</td></tr>"
            )
        return f'<table class="features">{"".join(rows)}</table>'

    def _alternatives(self) -> str:
        rows = [
            f"<tr><td>{escape(each.text)}<small>{escape(main_losses(each))}</small></td>"
            f'<td class="number">{_signed(each.score - self.sentence.score)}</td></tr>'
            for each in self.sentence.alternatives
        ]
        return f'<table class="alternatives">{"".join(rows)}</table>' if rows else ""


def _signed(number: float) -> str:
    return f"{number:+.2f}".replace("-", "−")
