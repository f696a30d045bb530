"""The choices in training a graph parser."""

from dataclasses import dataclass

from fsmt.errors import UsageError

DECODERS = ("eisner", "chu-liu-edmonds")
LEARNERS = ("bayes-point", "mira")


@dataclass(frozen=True)
class ParserSettings:
    """`extra_templates` join the standard ones of both the parser and the labeller."""

    decoder: str = "eisner"
    learner: str = "bayes-point"
    seed: int = 1
    perceptrons: int = 20
    extra_templates: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for value, valid in ((self.decoder, DECODERS), (self.learner, LEARNERS)):
            if value not in valid:
                raise UsageError(f"{value!r} is unknown; choose from {', '.join(valid)}")
