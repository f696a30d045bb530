"""The stages that measure a configuration: its rules, its translations and their scores."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

from fsmt.analysis.derive import derive
from fsmt.engines.interface import Sentence
from fsmt.engines.transfer import TransferEngine
from fsmt.entities.trees import with_classes
from fsmt.evaluation.metrics import corpus_bleu, corpus_chrf, corpus_nist, corpus_per
from fsmt.evaluation.triples import measure_triples
from fsmt.files.text_files import read_lines
from fsmt.models.languages import Language
from fsmt.models.settings import UNLIMITED, Search
from fsmt.parallel import Executor, ordered_map
from fsmt.progress import progress
from fsmt.rules.counting import Extraction
from fsmt.rules.extraction import PackedRules
from fsmt.structures.conllu import read_conllu_lines
from fsmt.structures.jsonl import format_structures, numbered_lines, parse_line
from fsmt.training.bitext import AlignedBitext
from fsmt.training.corpus import TextFile
from fsmt.training.stages import Stages
from fsmt.translation.translator import Translator

Figures = dict[str, float]

TRANSLATION, STRUCTURES = "translation.txt", "structures.jsonl"
_FIGURES = "figures.json"


def read_figures(stage: Path) -> Figures:
    figures: Figures = json.loads((stage / _FIGURES).read_text())
    return figures


def _write_figures(stage: Path, figures: Figures) -> None:
    (stage / _FIGURES).write_text(json.dumps(figures))


def count_rules(
    stages: Stages, corpus: AlignedBitext, extraction: Extraction, jobs: Executor
) -> Figures:
    """Alignment points and rule instances, in all and for each aligned pair, before pruning."""

    def build(folder: Path) -> None:
        shards = range(corpus.shard_count)
        counts = ordered_map(partial(_count_shard, corpus, extraction), shards, jobs, chunk_size=1)
        pairs, points, rules = map(sum, zip(*counts, strict=True))
        totals: Figures = {"points": points, "rules": rules}
        averages = {f"{name}_per_pair": total / max(pairs, 1) for name, total in totals.items()}
        _write_figures(folder, totals | averages)

    settings = [asdict(extraction), corpus.weighting]
    return read_figures(stages.run("rule counts", corpus.inputs, settings, build))


def _count_shard(corpus: AlignedBitext, extraction: Extraction, shard: int) -> tuple[int, int, int]:
    pairs = points = rules = 0
    for pair, _ in corpus.shard(shard):
        packed = PackedRules(pair, extraction.generalise)
        pairs += 1
        points += len(pair.links())
        if extraction.max_size == UNLIMITED:
            rules += packed.count()
        else:
            rules += sum(
                len(packed.instances(root, extraction.max_size)) for root in packed.minimal
            )
    return pairs, points, rules


def translate(
    stages: Stages,
    model: Path,
    load: Callable[[], Translator],
    weights: Mapping[str, float],
    search: Search,
    source: TextFile,
    jobs: Executor,
) -> Path:
    """Translate parsed text. The stage holds the lines, their structures and their CPU time."""

    def build(folder: Path) -> None:
        translator = load()
        translator.configure(weights, search)
        lines = list(source.parsed_lines())
        results = ordered_map(partial(_translate_line, translator), lines, jobs)
        texts, structures, seconds = zip(*progress(results, "translating", len(lines)), strict=True)
        (folder / TRANSLATION).write_bytes("".join(text + "\n" for text in texts).encode())
        if any(structures):
            (folder / STRUCTURES).write_bytes("".join(line + "\n" for line in structures).encode())
        sentences = max(sum(map(len, lines)), 1)
        _write_figures(folder, {"cpu_ms": 1000 * sum(seconds) / sentences})

    settings = [weights, asdict(search), source.encoding]
    return stages.run("translate", [model, source.path], settings, build)


def _translate_line(
    translator: Translator, sentences: Sequence[Sentence]
) -> tuple[str, str, float]:
    """A line's translation, the decoder's best structures if it builds any, and the seconds."""
    engine = translator.engine
    if not isinstance(engine, TransferEngine):
        start = time.thread_time()
        text = translator.translate_sentences(sentences, 1)[0].text
        return text, "", time.thread_time() - start
    # Or else a model's first configuration would pay for the rules that the others find cached.
    engine.fetch_rules(sentences)
    start = time.thread_time()
    best = [engine.best(sentence) for sentence in sentences]
    seconds = time.thread_time() - start
    structures = format_structures([structure for _, structure in best])
    return " ".join(text for text, _ in best), structures, seconds


def score_text(
    stages: Stages, translation: Path, references: list[TextFile], tokenize: str
) -> Figures:
    def build(folder: Path) -> None:
        lines, wanted = list(read_lines(translation)), [list(each.lines()) for each in references]
        scores = {
            "bleu": corpus_bleu(lines, wanted, tokenize, lowercase=True),
            "bleu_cased": corpus_bleu(lines, wanted, tokenize),
            "chrf": corpus_chrf(lines, wanted),
            "nist": corpus_nist(lines, wanted, tokenize),
            "per": corpus_per(lines, wanted, tokenize),
        }
        _write_figures(folder, {name: score.value for name, score in scores.items()})

    inputs = [translation, *(each.path for each in references)]
    return read_figures(stages.run("score", inputs, [tokenize, references[0].encoding], build))


def score_structures(
    stages: Stages, structures: Path, references: list[TextFile], language: Language
) -> Figures:
    """Against the f-structures of references in CoNLL-U."""

    def build(folder: Path) -> None:
        wanted = [
            [
                [
                    derive(with_classes(tree, language.entities), language.grammar).structure
                    for tree in trees
                ]
                for trees in read_conllu_lines(each.path, each.encoding)
            ]
            for each in references
        ]
        proposed = list(map(parse_line, numbered_lines(structures)))
        scores = (each.score().value for each in measure_triples(proposed, wanted, signature=""))
        _write_figures(folder, dict(zip(("precision", "recall", "f_score"), scores, strict=True)))

    inputs = [structures, language.grammar_file, *(each.path for each in references)]
    inputs += [language.entities_file] if language.entities_file else []
    return read_figures(stages.run("triples", inputs, references[0].encoding, build))
