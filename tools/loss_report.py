"""Where a transfer model loses quality: in generation, in ranking, in coverage or in search."""

import argparse
from collections import Counter
from dataclasses import replace
from pathlib import Path

from sacrebleu.metrics.bleu import BLEU

from fsmt.analysis.derive import derive
from fsmt.corpora.parallel_text import read_parallel
from fsmt.engines.realiser import Realiser
from fsmt.engines.transfer import TransferEngine
from fsmt.evaluation.metrics import corpus_bleu
from fsmt.models.folder import ModelFolder
from fsmt.models.languages import Language
from fsmt.models.settings import Search
from fsmt.structures.conllu import read_conllu, written_text
from fsmt.structures.jsonl import format_structures, parse_structures
from fsmt.structures.tree import Tree
from fsmt.transfer.edges import LinkEdge, RuleEdge
from fsmt.translation.translator import Translator

WIDE = Search(beam=50, m=1000, k=8)


def show(name: str, value: float, unit: str = "") -> None:
    print(f"{name:<52}{value:6.2f}{unit}", flush=True)


def round_trip(model: ModelFolder, references: list[str]) -> float:
    language, realiser = Language.find(model.manifest.target), Realiser(model)
    generator = realiser.generator(Search())
    lines = []
    for line in references:
        generator.forget()
        structures = [
            derive(t, realiser.grammar).structure for t in language.analyser.analyse(line)
        ]
        # Through JSON, which leaves the word order behind.
        structures = parse_structures(format_structures(structures))
        strings = [generator.generate(each.root).phrases[0].words() for each in structures]
        lines.append(" ".join(map(realiser.grammar.spelling.write, strings)))
    return corpus_bleu(lines, [references]).value


def report_ranking(translator: Translator, lines: list[list[Tree]], references: list[str]) -> None:
    search, scorer = Search(), BLEU(effective_order=True, smooth_method="add-k")
    best, oracle = [], []
    for trees, reference in zip(lines, references, strict=True):
        hypotheses = translator.translate_sentences(trees, search.m * search.k)
        best.append(hypotheses[0])
        scores = [scorer.sentence_score(each.text, [reference]).score for each in hypotheses]
        oracle.append(hypotheses[scores.index(max(scores))].text)
    show("BLEU", corpus_bleu([each.text for each in best], [references]).value)
    show("oracle BLEU of the m×k list", corpus_bleu(oracle, [references]).value)

    translator.configure(translator.model.manifest.weights, WIDE)
    wide = [translator.translate_sentences(trees, 1)[0] for trees in lines]
    translator.configure(translator.model.manifest.weights, search)
    errors = sum(b.text != a.text and b.score > a.score for a, b in zip(best, wide, strict=True))
    show(f"search errors, against beam {WIDE.beam} and m {WIDE.m}", 100 * errors / len(lines), " %")
    show("BLEU of that wider search", corpus_bleu([each.text for each in wide], [references]).value)


def report_coverage(engine: TransferEngine, sentences: list[Tree]) -> None:
    nodes: Counter[str] = Counter()
    fragmented = ungrammatical = 0
    for tree in sentences:
        best = engine.candidates(tree)[0]
        fragmented += best.generated.fragments > 0
        ungrammatical += best.generated.violations > 0
        for step in best.derivation.steps():
            if isinstance(step.edge, RuleEdge):
                option = step.edge.application.option
                kind = "one-node rules" if option.rule.size == 1 else "larger rules"
                nodes["the copy rule" if option.is_copy else kind] += option.rule.size
            elif isinstance(step.edge, LinkEdge):
                link = step.edge.scored.link
                nodes["links that drop them"] += link.deletes or link.unwraps
    for kind in ("larger rules", "one-node rules", "links that drop them", "the copy rule"):
        show(f"source nodes covered by {kind}", 100 * nodes[kind] / nodes.total(), " %")
    show("sentences with fragments", 100 * fragmented / len(sentences), " %")
    show("sentences that break another constraint", 100 * ungrammatical / len(sentences), " %")


def report_trees(translator: Translator, source: Path, target: Path, analyser: Path | None) -> None:
    gold = list(read_conllu(source))
    references = [[written_text(tree) for tree in read_conllu(target)]]
    language = replace(translator.source, analyser_file=analyser) if analyser else translator.source
    automatic = [language.analyser.analyse(written_text(tree)) for tree in gold]
    for name, lines in (("gold", [[tree] for tree in gold]), ("automatic", automatic)):
        output = [translator.translate_sentences(trees, 1)[0].text for trees in lines]
        show(f"treebank BLEU with {name} trees", corpus_bleu(output, references).value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("reference", type=Path)
    parser.add_argument("--model", type=Path)
    parser.add_argument("--treebanks", type=Path, nargs=2, help="parallel gold trees, such as PUD")
    parser.add_argument("--analyser", type=Path, help="one that was not trained on the treebank")
    options = parser.parse_args()
    translator = Translator.load(options.model)
    if not isinstance(translator.engine, TransferEngine):
        parser.error("the model must use the transfer engine")
    sources, references = read_parallel([options.source, options.reference])
    lines = [translator.source.analyser.analyse(line) for line in sources]

    show("round-trip BLEU of the references", round_trip(translator.model, references))
    report_ranking(translator, lines, references)
    report_coverage(translator.engine, [tree for trees in lines for tree in trees])
    if options.treebanks:
        report_trees(translator, options.treebanks[0], options.treebanks[1], options.analyser)


if __name__ == "__main__":
    main()
