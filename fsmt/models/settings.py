"""The settings of search and training, and the presets."""

from dataclasses import dataclass, fields
from typing import Any

from fsmt.errors import FsmtError

ENGINES = ("transfer", "treelet", "two-step")
PRESETS = ("default", "paper")
ALIGNMENTS = ("ds-int", "ds-gdf", "sf-gdf")
K_OPTIONS = ("shortest", "longest", "allstrings")
TUNERS = ("mert", "mira")
UNLIMITED = 1 << 30  # stands for no limit on the size of a rule

# Where tuning starts. A preset's features are exactly those that it has a weight for.
PAPER_WEIGHTS = {
    "p_target": 0.5, "p_source": 0.2, "lex_target": 0.2, "lex_source": 0.2, "rules": -0.3,
    "nodes": 2.2, "copies": -2.0, "reattached": -0.5, "morph_match": 0.1, "factors": 0.7,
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


@dataclass(frozen=True)
class Search:
    """How hard the translator looks. See docs/translation.md."""

    beam: int = 10
    m: int = 100
    k: int = 4
    k_option: str = "allstrings"
    max_rule_size: int = UNLIMITED
    margin: float | None = None  # None leaves it to the model's preset

    def __post_init__(self) -> None:
        if self.margin is not None and not (
            isinstance(self.margin, int | float) and self.margin > 0
        ):
            raise FsmtError(f"margin is {self.margin!r}; give a number above 0, or inf")
        _check(self, {"k_option": K_OPTIONS})


@dataclass(frozen=True)
class Training:
    """How a model is trained. See docs/training.md."""

    preset: str = "default"
    alignment: str = "ds-int"
    max_rule_size: int = 5
    max_words: int = 80
    lm_order: int = 4
    tuner: str = "mert"
    tuning_iterations: int = 6
    seed: int = 1
    engine: str = "transfer"
    treelet_words: int = 4
    treelet_gaps: int = 2
    keep_corpus: bool = False
    split_compounds: bool = False

    def __post_init__(self) -> None:
        choices = {"preset": PRESETS, "alignment": ALIGNMENTS, "tuner": TUNERS, "engine": ENGINES}
        _check(self, choices, may_be_zero=("tuning_iterations", "seed", "treelet_gaps"))

    @property
    def is_paper(self) -> bool:
        return self.preset == "paper"

    def initial_weights(self) -> dict[str, float]:
        if self.engine == "two-step":
            return dict(TWO_STEP_WEIGHTS)
        if self.engine == "treelet":
            return dict(PAPER_TREELET_WEIGHTS if self.is_paper else DEFAULT_TREELET_WEIGHTS)
        return dict(PAPER_WEIGHTS if self.is_paper else DEFAULT_WEIGHTS)


def _check(
    settings: Any, choices: dict[str, tuple[str, ...]], may_be_zero: tuple[str, ...] = ()
) -> None:
    for name in [field.name for field in fields(settings) if field.type in (int, str)]:
        value, least = getattr(settings, name), 0 if name in may_be_zero else 1
        if name in choices:
            if value not in choices[name]:
                raise FsmtError(f"{name} is {value!r}; choose one of {', '.join(choices[name])}")
        elif type(value) is not int or value < least:
            raise FsmtError(f"{name} is {value!r}; give a whole number of at least {least}")
