"""Rebuild grammars/en-cs, the shipped post-editing model."""

import logging
from pathlib import Path

from corpora import SYSTEMS, Corpora, arguments
from parsers import ParserTraining

from fsmt.analysis.graph.storage import read_analyser
from fsmt.models.folder import write_model
from fsmt.models.manifest import TrainingData
from fsmt.morphology.lexicon import Morphology
from fsmt.postedit.aligner import LemmaAligner
from fsmt.postedit.czech.lexicon import Lexicon
from fsmt.postedit.post_editor import CZECH_INFLECTOR, ENGINE, PAIR, reparsed
from fsmt.postedit.repair import Knowledge
from fsmt.postedit.thresholds import PAPER_THRESHOLDS, Thresholds
from fsmt.postedit.training import tune_thresholds, valency_examples
from fsmt.postedit.valency import Valency
from fsmt.resources import GRAMMARS

NEWS = ("news-en-cs/train.en.gz", "news-en-cs/train.cs.gz")
DEV = "wmt14-en-cs/dev"
LEAST_COUNT = 3
CREDITS = (
    TrainingData(
        "Tatoeba English-Czech sentence pairs, for the aligner, the parser and the valency counts",
        "CC BY 2.0",
        "Tatoeba contributors (tatoeba.org), via Helsinki-NLP/OPUS-MT-testsets",
    ),
    TrainingData(
        "UD Czech CAC, CLTT, Poetry and PUD, and English PUD, for the parser and the aligner",
        "CC BY-SA 4.0 and CC BY-SA 3.0",
        "Universal Dependencies contributors",
    ),
    TrainingData(
        "WMT news test sets and FLORES, for the valency counts only",
        "mixed; the model holds counts and no text",
        "the WMT organisers and the FLORES authors, via Helsinki-NLP/OPUS-MT-testsets",
    ),
    TrainingData(
        "WMT13 English-Czech outputs, for the tag-error counts that worsened the treebank only",
        "none stated; the model holds no text",
        "the WMT13 organisers and participants, via clab/sp2014.11-731",
    ),
)


def model_files(corpora: Corpora, treebank: Path) -> dict[str, Path]:
    training = ParserTraining(corpora, treebank)
    news = [corpora.analysis(name) for name in NEWS]

    def align(folder: Path) -> None:
        training.aligner().write(folder / "aligner.json.xz")

    def count(folder: Path) -> None:
        pairs = list(zip(*map(corpora.trees, NEWS), strict=True))
        found = valency_examples(pairs, 1, corpora.jobs)
        Valency.count(found, LEAST_COUNT).write(folder / "valency.json.xz")

    return {
        "aligner": corpora.stages.run("aligner", [treebank, *news], None, align)
        / "aligner.json.xz",
        "parser": training.parser_file("both"),
        "valency": corpora.stages.run("valency", news, LEAST_COUNT, count) / "valency.json.xz",
    }


def tuned_thresholds(corpora: Corpora, files: dict[str, Path]) -> Thresholds:
    aligner, parser = LemmaAligner.read(files["aligner"]), read_analyser(files["parser"]).parser
    pairs = [
        reparsed(pair, parser)
        for system in SYSTEMS
        for pair in corpora.aligned(f"{DEV}/source.en", f"{DEV}/{system}.cs", aligner)
    ]
    lexicon = Lexicon(Morphology(CZECH_INFLECTOR))
    knowledge = Knowledge(lexicon, Valency.read(files["valency"]), PAPER_THRESHOLDS)
    return tune_thresholds(pairs, corpora.lines(f"{DEV}/reference.cs") * len(SYSTEMS), knowledge)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("treebank", type=Path, help="the Czech analyser's training treebank")
    parser.add_argument("--out", type=Path, default=GRAMMARS / PAIR)
    options = parser.parse_args()
    logging.basicConfig(format="%(message)s")
    logging.getLogger("fsmt").setLevel(logging.INFO)
    corpora = Corpora(options)
    files = model_files(corpora, options.treebank)
    write_model(
        options.out,
        engine=ENGINE,
        source="en",
        target="cs",
        settings={"thresholds": dict(tuned_thresholds(corpora, files))},
        weights={},
        files=files,
        training_data=CREDITS,
    )


if __name__ == "__main__":
    main()
