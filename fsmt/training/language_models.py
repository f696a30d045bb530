"""The stages that make a transfer model's language models from texts of several kinds."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from itertools import islice
from pathlib import Path

from fsmt.analysis.stored import parse_tokens
from fsmt.errors import FsmtError
from fsmt.models.languages import Language
from fsmt.models.settings import Training
from fsmt.ngram.mixing import train_mixture
from fsmt.ngram.surface import chains
from fsmt.progress import progress
from fsmt.training.corpus import AnalysedText, TextFile
from fsmt.training.sections import Section
from fsmt.training.stages import Stages
from fsmt.training.surface_tokens import SurfaceTokeniser
from fsmt.training.target_text import TargetText

logger = logging.getLogger(__name__)

_MAX_WORDS = 150_000
_DEEP_ORDER = 3
_DEEP_SHARE = 0.25  # of the surface model's size


@dataclass(frozen=True)
class MixedText:
    """The target side in its sections, text that is not parsed, and the text to fit them to."""

    parsed: TargetText
    sections: Sequence[Section]
    unparsed: Sequence[TextFile]
    dev: Sequence[TextFile]


def mixed_models(stages: Stages, text: MixedText, training: Training) -> dict[str, Path]:
    """Both language models, by their roles, pruned to `training.lm_size`."""
    return {
        "surface_lm": _surface_model(stages, text, training),
        "deep_lm": _deep_model(stages, text.parsed, round(training.lm_size * _DEEP_SHARE)),
    }


def _surface_model(stages: Stages, text: MixedText, training: Training) -> Path:
    language = text.parsed.language
    unparsed = [tokenised(stages, each, language) for each in text.unparsed]
    dev = [tokenised(stages, each, language) for each in text.dev]

    def build(folder: Path) -> None:
        corpus, *monolingual = text.parsed.parts
        parts = [_tokens(corpus, each.start, each.stop) for each in text.sections]
        parts = parts or [_tokens(corpus)]
        parts += [*map(_tokens, monolingual), *map(_read_tokens, unparsed)]
        mixture = train_mixture(
            [chains(part) for part in parts],
            folder / "surface.lm",
            training.lm_order,
            dev=chains(words for path in dev for words in _read_tokens(path)),
            max_ngrams=training.lm_size,
            max_words=_MAX_WORDS,
        )
        weights = " ".join(f"{weight:.3f}" for weight in mixture.weights)
        logger.info("surface LM: the texts weigh %s; %d n-grams", weights, sum(mixture.counts))

    settings = [[*map(astuple, text.sections)], len(dev), training.lm_order, training.lm_size]
    inputs = [*(part.folder for part in text.parsed.parts), *unparsed, *dev]
    return stages.run("mixed surface LM", inputs, settings, build) / "surface.lm"


def _deep_model(stages: Stages, text: TargetText, size: int) -> Path:
    def build(folder: Path) -> None:
        structures = (analysis.structure for analysis in text.sentences("deep language model"))
        trees = ((structure.preds(), structure.mothers) for structure in structures)
        train_mixture(
            [trees], folder / "deep.lm", _DEEP_ORDER, max_ngrams=size, max_words=_MAX_WORDS
        )

    inputs = [part.folder for part in text.parts]
    return stages.run("pruned deep LM", inputs, size, build) / "deep.lm"


def _tokens(text: AnalysedText, start: int = 0, stop: int | None = None) -> Iterator[list[str]]:
    lines = (line for shard in range(text.shard_count) for line in text.stored_lines(shard))
    return (tokens for line in islice(lines, start, stop) for tokens in parse_tokens(line))


def tokenised(stages: Stages, text: TextFile, language: Language) -> Path:
    """A file with a sentence on each line, and tabs between its tokens.

    A first word loses its capital if it is mostly written without one elsewhere.
    """

    def build(folder: Path) -> None:
        tokeniser, cased = SurfaceTokeniser(language), folder / "cased"
        inside: Counter[str] = Counter()
        with cased.open("w", encoding="utf-8", newline="\n") as file:
            for line in progress(text.lines(), f"tokenising {text.path.name}"):
                for tokens in filter(None, tokeniser.sentences(line)):
                    inside.update(tokens[1:])
                    file.write("\t".join(tokens) + "\n")
        if not cased.stat().st_size:
            raise FsmtError("it has no text", text.path)
        with (folder / "tokens").open("w", encoding="utf-8", newline="\n") as file:
            for tokens in _read_tokens(cased):
                first = 0 if tokens[0][:1].isalnum() else min(1, len(tokens) - 1)
                small = tokeniser.word(tokens[first].lower())
                if inside[small] > inside[tokens[first]]:
                    tokens[first] = small
                file.write("\t".join(tokens) + "\n")
        cased.unlink()

    tools = (language.grammar_file, language.tokeniser_file, language.entities_file)
    inputs = [text.path, *filter(None, tools)]
    return stages.run(f"tokens {language.code}", inputs, text.encoding, build) / "tokens"


def _read_tokens(path: Path) -> Iterator[list[str]]:
    with path.open(encoding="utf-8", newline="\n") as file:
        yield from (line[:-1].split("\t") for line in file)
