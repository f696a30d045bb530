"""What the text and the page say about rules, features and alternatives."""

from fsmt.explain.explanation import Alternative, AppliedRule, FeatureShare, SentenceExplanation

FEATURE_MEANINGS = {
    "context": "rules, given their context",
    "copies": "words copied without a rule",
    "deep_lm": "language model of the structure",
    "deletions": "source words dropped",
    "factors": "tense, number and other features",
    "fragments": "parts that do not fit the clause",
    "inflection": "choice of word forms",
    "insertions": "target words added",
    "lex_source": "source words, given the target",
    "lex_target": "target words, given the source",
    "links": "attachment of dependents",
    "lm": "language model of the words",
    "morph_match": "features that rules were seen with",
    "nodes": "size of the target structure",
    "order": "word order",
    "p_source": "rules' sources, given the target",
    "p_target": "rules' targets, given the source",
    "polarity": "negation gained or lost",
    "rarity": "rules that were seldom seen",
    "reattached": "dependents that no rule names",
    "rules": "number of rules",
    "ungrammatical": "broken constraints",
    "words": "number of words",
}
_KINDS = {
    "link": "a link, which the model chooses",
    "copy": "copied, as no rule applies",
    "name": "kept as written",
    "table": "supplied, as no learned rule keeps the meaning",
    "glossary": "your glossary",
    "user": "your rule",
}
_NOTICEABLE = 0.005


def provenance(rule: AppliedRule) -> str:
    if rule.kind == "learned":
        times = "once" if rule.count == 1 else f"{rule.count:,} times"
        return f"learned, seen {times}, p = {rule.probability:.2g}"
    return _KINDS[rule.kind] + (f": {rule.origin}" if rule.origin else "")


def source_words(sentence: SentenceExplanation, positions: list[int]) -> str:
    return " ".join(sentence.tokens[position].form for position in positions)


def output_words(sentence: SentenceExplanation, rule: int) -> str:
    words = (word.text for word in sentence.words if word.rule == rule)
    return " ".join(word for word in words if word.strip('.,;:?!"'))


def telling_features(sentence: SentenceExplanation) -> list[FeatureShare]:
    """The features whose share shows in two decimals, the greatest gain first."""
    telling = [each for each in sentence.features if abs(each.share) >= _NOTICEABLE]
    return sorted(telling, key=lambda each: -each.share)


def main_losses(alternative: Alternative) -> str:
    """The two features on which an alternative lost most."""
    losses = sorted((value, name) for name, value in alternative.differences.items())
    return ", ".join(f"{name} {value:+.2f}" for value, name in losses[:2] if value < -_NOTICEABLE)
