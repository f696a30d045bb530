"""The table of engines: how each is loaded and trained, and what it can do.

Other code asks this table about an engine and never tests its name. A new engine is a subclass of
`Engine`, a function that trains it, a row here, and its name in `settings.ENGINES`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from fsmt.engines import weights
from fsmt.errors import ModelError
from fsmt.models.folder import ModelFolder
from fsmt.models.settings import Training

if TYPE_CHECKING:
    from fsmt.engines.interface import Engine


@dataclass(frozen=True)
class EngineKind:
    """One row of the table. Code is given by name, so that only the engine in use is imported."""

    loader: str  # the subclass of `Engine`
    trainer: str  # runs the stages before tuning, and returns the model's files by role
    first_weights: Mapping[str, Mapping[str, float]]  # for each preset that the engine has
    # Whether it translates by transfer rules over f-structures. Only then can it read
    # f-structures, obey a glossary or a user's rules, and trace each word to its source.
    uses_rules: bool
    parses_target: bool  # whether training needs an analyser of the target language

    def engine_class(self) -> "type[Engine]":
        found: type[Engine] = resolve_name(self.loader)
        return found


ENGINE_KINDS = {
    "transfer": EngineKind(
        loader="fsmt.engines.transfer:TransferEngine",
        trainer="fsmt.training.models:transfer_files",
        first_weights={"default": weights.DEFAULT_WEIGHTS, "paper": weights.PAPER_WEIGHTS},
        uses_rules=True,
        parses_target=True,
    ),
    "treelet": EngineKind(
        loader="fsmt.engines.treelet:TreeletEngine",
        trainer="fsmt.training.treelet_stages:treelet_files",
        first_weights={
            "default": weights.DEFAULT_TREELET_WEIGHTS,
            "paper": weights.PAPER_TREELET_WEIGHTS,
        },
        uses_rules=False,
        parses_target=False,
    ),
    "two-step": EngineKind(
        loader="fsmt.engines.two_step:TwoStepEngine",
        trainer="fsmt.training.two_step_stages:two_step_files",
        first_weights={"default": weights.TWO_STEP_WEIGHTS},
        uses_rules=False,
        parses_target=True,
    ),
}


def engine_kind(model: ModelFolder) -> EngineKind:
    """The row of a model's engine. A generator or a post-editing model is refused."""
    name = model.manifest.engine
    if name not in ENGINE_KINDS:
        cause = f"a {name!r} model does not translate; name one made by `fsmt train`"
        raise ModelError(cause, model.path)
    return ENGINE_KINDS[name]


def initial_weights(training: Training) -> dict[str, float]:
    """The weights from which tuning starts. They name all the features of the model."""
    if ENGINE_KINDS[training.engine].uses_rules:
        return weights.transfer_weights(training)
    presets = ENGINE_KINDS[training.engine].first_weights
    return dict(presets.get(training.preset, presets["default"]))
