"""The features of two-step translation: the treelet decoder's for step 1, and those of step 2."""

from typing import Final

INITIAL_WEIGHTS: Final = {
    "p_target": 0.05, "p_source": 0.2, "lex_target": -0.05, "lex_source": 0.15, "order": 0.7,
    "lm": 0.15, "tree_lm": 0.0, "words": 0.37, "treelets": -0.05, "copies": -0.5, "context": 0.36,
    "history": 0.12, "suffixes": 0.37, "insertions": 0.2, "deletions": -0.2, "rarity": -0.6,
    "swaps": 0.1, "form_lm": 0.12, "form_choice": 0.4, "unseen_forms": 0.0,
}  # fmt: skip


class FormWeights:
    """A feature without a weight counts for nothing. docs/two-step.md describes them."""

    def __init__(self, weights: dict[str, float]) -> None:
        self.lm = weights.get("form_lm", 0.0)
        self.choice = weights.get("form_choice", 0.0)
        self.unseen = weights.get("unseen_forms", 0.0)
