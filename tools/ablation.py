"""What each part of the default preset is worth: dev BLEU without it, after tuning again."""

import argparse
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from fsmt.analysis.derive import derive
from fsmt.corrections.unknown import UnknownWords
from fsmt.evaluation.metrics import corpus_bleu
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search, Training
from fsmt.rules.reconcile import prepare_pair
from fsmt.structures.conllu import read_conllu_lines
from fsmt.structures.jsonl import format_structures, parse_structures
from fsmt.training import bitext
from fsmt.training.corpus import TextFile, parse
from fsmt.training.models import ParallelText, train
from fsmt.training.stages import Stages
from fsmt.training.tuning import DevSet, tune_model
from fsmt.translation.translator import Translator

TUNING = Training(tuner="mira", tuning_iterations=3)
FEATURES = {
    "rule choice in context": ["context"],
    "several links for a dependent": ["links"],
    "rarity, insertion and deletion counts": ["rarity", "insertions", "deletions"],
    "order and inflection scores in reranking": ["order", "inflection"],
    "the deep language model": ["deep_lm"],
    "the negation check": ["polarity"],
}
SEARCHES = {
    "rules of more than one node": Search(max_rule_size=1),
    "all but the best structure": Search(m=1),
    "the margin": Search(margin=float("inf")),
}


def report(name: str, model: ModelFolder, dev: DevSet, search: Search, jobs: int) -> Translator:
    translator = Translator(model, search)
    result = tune_model(translator, dev, TUNING, search, jobs)
    print(f"{name}\t{result.bleu:.2f}", flush=True)
    translator.configure(result.weights, search)
    return translator


def without_words(translator: Translator, dev: DevSet) -> float:
    """BLEU from f-structures alone, with the weights that were tuned on text."""
    output = []
    for trees in read_conllu_lines(dev.source.path):
        line = format_structures([derive(t, translator.source.grammar).structure for t in trees])
        output.append(translator.translate_sentences(parse_structures(line), 1)[0].text)
    return corpus_bleu(output, [list(file.lines()) for file in dev.references]).value


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="holds train.{de,en}.gz and dev.{de,en}")
    parser.add_argument("work", type=Path, help="a folder for the stages")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    stages, jobs = Stages(options.work), options.jobs
    german, english = Language.find("de"), Language.find("en")

    def parsed(name: str, language: Language) -> TextFile:
        return parse(stages, TextFile(options.corpus / name), language, jobs)

    text = ParallelText(
        german, english, parsed("train.de.gz", german), parsed("train.en.gz", english)
    )
    dev = DevSet(parsed("dev.de", german), [TextFile(options.corpus / "dev.en")])
    untuned = replace(TUNING, tuning_iterations=0)
    model = train(text, dev, options.work / "model", untuned, jobs, options.work)

    whole = report("nothing", model, dev, Search(), jobs)
    print(f"source words and their order\t{without_words(whole, dev):.2f}", flush=True)
    for name, features in FEATURES.items():
        kept = {key: value for key, value in model.manifest.weights.items() if key not in features}
        report(name, model.with_weights(kept), dev, Search(), jobs)
    for name, search in SEARCHES.items():
        report(name, model, dev, search, jobs)
    with patch.object(UnknownWords, "resolve", lambda _, structure: structure):
        report("splitting and back-off of unknown words", model, dev, Search(), jobs)
    with patch.object(
        bitext, "prepare_pair", lambda one, other, links, _: prepare_pair(one, other, links, False)
    ):
        work = options.work / "unrepaired"
        model = train(text, dev, work / "model", untuned, jobs, work)
    report("repair of alignments", model, dev, Search(), jobs)


if __name__ == "__main__":
    main()
