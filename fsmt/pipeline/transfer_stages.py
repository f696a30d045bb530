"""The stages that learn transfer from aligned f-structures: the rule table and the choice model."""

import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from fsmt.alignment.lexical import LexicalWeights
from fsmt.learning.training import Schedule, train_network
from fsmt.parallel import ordered_map
from fsmt.pipeline.bitext import AlignedBitext
from fsmt.pipeline.languages import Language
from fsmt.pipeline.settings import Training
from fsmt.pipeline.stages import Stages
from fsmt.progress import progress
from fsmt.transfer.choice_examples import ChoiceExamples, collect_inventory
from fsmt.transfer.counting import Extraction, RuleWriter, count_shard, merge_shards
from fsmt.transfer.matching import Matcher
from fsmt.transfer.table import RuleTable, write_table

CHOICE_SCHEDULE = Schedule(width=96, epochs=3, rate=0.3, max_features=55_000, max_parts=30_000)


def extraction_for(training: Training) -> Extraction:
    if training.is_paper:
        return Extraction(training.max_rule_size, back_off=True, max_translations=20)
    return Extraction(
        training.max_rule_size, generalise=True, back_off=True, max_translations=30, max_singleton=5
    )


def lexical_weights(corpus: AlignedBitext) -> LexicalWeights:
    sources, targets, links = [], [], []
    for pair, _ in corpus.pairs("lexical weights"):
        sources.append([sys.intern(pred) for pred in pair.source.structure.preds()])
        targets.append([sys.intern(pred) for pred in pair.target.structure.preds()])
        links.append(pair.links())
    return LexicalWeights.estimate(sources, targets, links)


def rule_table(stages: Stages, corpus: AlignedBitext, extraction: Extraction, jobs: int) -> Path:
    def build(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            shards = [Path(scratch, str(number)) for number in range(corpus.shard_count)]

            def count(number: int) -> None:
                count_shard((pair for pair, _ in corpus.shard(number)), extraction, shards[number])

            counted = ordered_map(count, range(len(shards)), jobs, chunk_size=1)
            for _ in progress(counted, "extracting rules", len(shards)):
                pass
            writer = RuleWriter(lexical_weights(corpus))
            cores = progress(merge_shards(shards, extraction, writer), "scoring rules")
            write_table(folder / "rules.table", cores, writer.bundles)

    return stages.run("rules", corpus.inputs, asdict(extraction), build) / "rules.table"


def choice_model(
    stages: Stages, corpus: AlignedBitext, rules: Path, target: Language, training: Training
) -> dict[str, Path]:
    """The network and its inventory, by their roles in a model."""

    def build(folder: Path) -> None:
        inventory = collect_inventory(pair for pair, _ in corpus.pairs("links and factors"))
        inventory.save(folder / "inventory.json")
        matcher = None if training.is_paper else Matcher(RuleTable(rules))
        choices = ChoiceExamples(
            inventory, matcher, extraction_for(training), target.grammar.negation
        )
        for pair, _ in corpus.pairs("choices in context"):
            choices.add(pair)
        train_network(choices.examples, folder / "choices.net", CHOICE_SCHEDULE, training.seed)

    inputs = [*corpus.inputs, target.grammar_file, *([] if training.is_paper else [rules])]
    folder = stages.run("choices", inputs, [training.preset, training.seed], build)
    return {"choices": folder / "choices.net", "inventory": folder / "inventory.json"}
