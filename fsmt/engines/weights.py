"""The feature weights from which each engine and preset starts tuning."""

from fsmt.models.settings import Training

# A preset's features are exactly those that it has a weight for.
PAPER_WEIGHTS = {
    "p_target": 0.5, "p_source": 0.2, "lex_target": 0.2, "lex_source": 0.2, "rules": -0.3,
    "nodes": 2.2, "copies": -2.0, "morph_match": 0.1, "factors": 0.7,
    "deep_lm": 0.25, "lm": 0.5, "ungrammatical": -1.0, "fragments": -1.0,
}  # fmt: skip
DEFAULT_WEIGHTS = {
    "p_target": 0.0, "p_source": 0.2, "lex_target": 0.05, "lex_source": 0.05, "rules": 0.4,
    "nodes": 0.0, "copies": -0.5, "factors": 0.9, "deep_lm": 0.07, "lm": 0.22,
    "ungrammatical": -0.5, "fragments": -0.7, "context": 0.8, "links": 0.7, "rarity": -0.5,
    "insertions": 0.3, "deletions": -0.7, "order": 0.55, "inflection": 0.5, "words": 0.8,
    "polarity": -0.7,
}  # fmt: skip
PAPER_TREELET_WEIGHTS = {
    "p_target": 0.3, "p_source": 0.2, "lex_target": 0.15, "lex_source": 0.15, "order": 0.5,
    "lm": 0.5, "tree_lm": 0.1, "words": 1.0, "treelets": -0.2, "copies": -0.5,
}  # fmt: skip
DEFAULT_TREELET_WEIGHTS = {
    "p_target": 0.05, "p_source": 0.2, "lex_target": -0.05, "lex_source": 0.15, "order": 0.7,
    "lm": 0.28, "tree_lm": 0.0, "words": 0.37, "treelets": -0.05, "copies": -0.5, "context": 0.36,
    "history": 0.12, "suffixes": 0.37, "insertions": 0.2, "deletions": -0.2,
    "rarity": -0.6, "swaps": 0.1,
}  # fmt: skip
TWO_STEP_WEIGHTS = {
    "p_target": 0.05, "p_source": 0.2, "lex_target": -0.05, "lex_source": 0.15, "order": 0.7,
    "lm": 0.15, "tree_lm": 0.0, "words": 0.37, "treelets": -0.05, "copies": -0.5, "context": 0.36,
    "history": 0.12, "suffixes": 0.37, "insertions": 0.2, "deletions": -0.2, "rarity": -0.6,
    "swaps": 0.1, "form_lm": 0.12, "form_choice": 0.4, "unseen_forms": 0.0,
}  # fmt: skip

# The features that each addition brings, with weights on the scale of the paper's.
_ADDED_WEIGHTS = {
    "scored_generation": {"order": 1.0, "inflection": 0.5, "words": 0.0},
    "reattachment": {"reattached": -0.5},
    "link_choice": {"links": 0.7, "insertions": 0.0, "deletions": -0.7},
    "rule_context": {"context": 0.8, "rarity": -0.5},
    "meaning": {"polarity": -0.7},
}


def transfer_weights(training: Training) -> dict[str, float]:
    """The first weights of a transfer model that has any mixture of additions."""
    weights = dict(DEFAULT_WEIGHTS if training.rule_context else PAPER_WEIGHTS)
    for addition, added in _ADDED_WEIGHTS.items():
        for name, weight in added.items():
            if training.uses(addition):
                weights.setdefault(name, weight)
            else:
                weights.pop(name, None)
    if training.link_choice:  # The probability of a link takes the place of a flat penalty.
        del weights["reattached"]
    return weights
