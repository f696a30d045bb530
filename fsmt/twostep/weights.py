"""The features of two-step translation: the treelet decoder's for step 1, and those of step 2."""


class FormWeights:
    """The feature weights of step 2; a missing one is 0. docs/two-step.md describes them."""

    def __init__(self, weights: dict[str, float]) -> None:
        self.lm = weights.get("form_lm", 0.0)
        self.choice = weights.get("form_choice", 0.0)
        self.unseen = weights.get("unseen_forms", 0.0)
