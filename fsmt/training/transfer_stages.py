"""The stages that learn transfer from aligned f-structures: the rule table and the choice model."""

import tempfile
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from fsmt.alignment.lexical import LinkCounts
from fsmt.learning.training import Schedule, train_network
from fsmt.models.languages import Language
from fsmt.models.settings import UNLIMITED, Training
from fsmt.parallel import Executor, ordered_map
from fsmt.progress import progress
from fsmt.rules.corpus_file import write_corpus
from fsmt.rules.counting import Extraction, RuleWriter, ShardCounter, merge_shards
from fsmt.rules.matching import Matcher
from fsmt.rules.table import RuleTable, write_table
from fsmt.training.bitext import AlignedBitext
from fsmt.training.stages import Stages
from fsmt.transfer.choice_examples import ChoiceExamples, collect_inventory
from fsmt.transfer.factors import count_factors, write_factors

SCHEDULES = {
    "default": Schedule(width=128, epochs=5, rate=0.35, dropout=0.2, max_features=70_000),
    "without rules": Schedule(width=96, epochs=3, rate=0.3, max_features=55_000),
}
# More lines than these would cost time and memory, and teach little more.
_INVENTORY_LINES = 30_000
_CHOICE_LINES = 250_000


def extraction_for(training: Training) -> Extraction:
    extraction = Extraction(
        training.max_rule_size, training.uses("link_choice"), training.uses("reattachment")
    )
    return (
        replace(extraction, max_translations=30, max_singleton=5)
        if training.pruning
        else extraction
    )


def rule_table(
    stages: Stages, corpus: AlignedBitext, extraction: Extraction, jobs: Executor
) -> Path:
    def build(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            shards = [Path(scratch, str(number)) for number in range(corpus.shard_count)]

            def count(number: int) -> list[Counter[Any]]:
                rules, links = ShardCounter(extraction), LinkCounts()
                for pair, section in corpus.shard(number):
                    rules.add(pair, section.weight, section.is_word_list)
                    sides = pair.source.structure.preds(), pair.target.structure.preds()
                    links.add(*sides, pair.links())
                rules.write(shards[number])
                return links.tables()

            all_links = LinkCounts()
            counted = ordered_map(count, range(len(shards)), jobs, chunk_size=1)
            for tables in progress(counted, "extracting rules", len(shards)):
                all_links.merge(tables)
            writer = RuleWriter(all_links.weights())
            cores = progress(merge_shards(shards, extraction, writer), "scoring rules")
            write_table(folder / "rules.table", cores, writer.bundles)

    settings = [asdict(extraction), corpus.weighting]
    return stages.run("rules", corpus.inputs, settings, build) / "rules.table"


def packed_corpus(stages: Stages, corpus: AlignedBitext, extraction: Extraction) -> Path:
    def build(folder: Path) -> None:
        shards = progress(range(corpus.shard_count), "packing the corpus", corpus.shard_count)
        pairs = (pair for shard in shards for pair in corpus.linked(shard))
        write_corpus(folder / "corpus.jsonl.gz", pairs, extraction, corpus.repair)

    return (
        stages.run("corpus", corpus.inputs, [asdict(extraction), corpus.repair], build)
        / "corpus.jsonl.gz"
    )


def transfer_model(
    stages: Stages, corpus: AlignedBitext, target: Language, training: Training, jobs: Executor
) -> dict[str, Path]:
    """The rules and the choice model, by their roles in a model."""
    extraction = extraction_for(training)
    if extraction.max_size != UNLIMITED:
        rules = rule_table(stages, corpus, extraction, jobs)
        files = {"rules": rules} | _choice_model(stages, corpus, rules, target, training)
        if training.keep_corpus:
            files["examples"] = packed_corpus(stages, corpus, extraction)
        return files
    # The network learns from small rules, and scores larger ones by their words and counts.
    small = replace(extraction, max_size=Training.max_rule_size)
    table = rule_table(stages, corpus, small, jobs) if training.rule_context else None
    packed = packed_corpus(stages, corpus, extraction)
    return {"corpus": packed} | _choice_model(stages, corpus, table, target, training)


def _factor_table(stages: Stages, corpus: AlignedBitext) -> dict[str, Path]:
    """The inventory is there to check the labels in a user's rules."""

    def build(folder: Path) -> None:
        sample = corpus.sample("functions and categories", _INVENTORY_LINES)
        collect_inventory(pair for pair, _ in sample).save(folder / "inventory.json")
        table = count_factors(pair for pair, _ in corpus.sample("factors", _CHOICE_LINES))
        write_factors(folder / "factors.json.gz", table)

    folder = stages.run("factors", corpus.inputs, corpus.weighting, build)
    return {"factors": folder / "factors.json.gz", "inventory": folder / "inventory.json"}


def _choice_model(
    stages: Stages, corpus: AlignedBitext, rules: Path | None, target: Language, training: Training
) -> dict[str, Path]:
    if not training.choice_network:
        return _factor_table(stages, corpus)
    rules = rules if training.rule_context else None
    schedule_name = "default" if training.rule_context else "without rules"

    def build(folder: Path) -> None:
        sample = corpus.sample("links and factors", _INVENTORY_LINES)
        inventory = collect_inventory(pair for pair, _ in sample)
        inventory.save(folder / "inventory.json")
        matcher = None if rules is None else Matcher(RuleTable(rules))
        choices = ChoiceExamples(
            inventory,
            matcher,
            extraction_for(training),
            target.grammar.negation,
            training.uses("source_order"),
        )
        for pair, _ in corpus.sample("choices in context", _CHOICE_LINES):
            choices.add(pair)
        schedule = SCHEDULES[schedule_name]
        train_network(choices.examples, folder / "choices.net", schedule, training.seed)

    inputs = [*corpus.inputs, target.grammar_file, *([] if rules is None else [rules])]
    settings = [schedule_name, training.seed, corpus.weighting]
    settings += [] if training.source_order else ["without words"]
    folder = stages.run("choices", inputs, settings, build)
    return {"choices": folder / "choices.net", "inventory": folder / "inventory.json"}
