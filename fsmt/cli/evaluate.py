"""`fsmt evaluate`."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fsmt.cli.options import Commands, Options, add_command, positive, write
from fsmt.errors import UsageError
from fsmt.files.versioned import header

if TYPE_CHECKING:
    from fsmt.evaluation.metrics import Measurement

METRICS = ("bleu", "chrf", "nist", "per", "triples", "ribes")
FORMAT_VERSION = 1

_Files = list[list[str]]
_Record = dict[str, Any]


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "evaluate", evaluate, "fsmt evaluate --reference test.en output.en"
    )
    parser.add_argument(
        "hypotheses",
        nargs="+",
        type=Path,
        metavar="HYPOTHESIS",
        help="translations; - is standard input",
    )
    parser.add_argument(
        "--reference",
        type=Path,
        action="append",
        required=True,
        metavar="F",
        help="repeat it for several references",
    )
    parser.add_argument(
        "--metrics",
        type=_metric_names,
        default="bleu,chrf",
        metavar="LIST",
        help=f"from {','.join(METRICS)}, or all (default: %(default)s)",
    )
    parser.add_argument("--tokenize", default="13a", help="sacreBLEU's tokeniser (default: 13a)")
    parser.add_argument("--lowercase", action="store_true", help="ignore case, except in triples")
    parser.add_argument("--lang", help="the language to parse for triples, such as en")
    parser.add_argument("--analyser", type=Path, metavar="F", help="in place of the shipped one")
    parser.add_argument("--grammar", type=Path, metavar="F", help="in place of the shipped one")
    parser.add_argument(
        "--bootstrap",
        action="store_true",
        help="add 95%% intervals, and p-values against the first HYPOTHESIS",
    )
    parser.add_argument(
        "--resamples", type=positive, metavar="N", help="of the bootstrap (default: 1000)"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="of the bootstrap (default: 12345)")
    parser.add_argument("--json", action="store_true", help="write JSON, with unrounded values")


def _metric_names(text: str) -> list[str]:
    names = list(METRICS) if text.lower() == "all" else text.lower().replace(",", " ").split()
    if not names or not set(names) <= set(METRICS):
        raise argparse.ArgumentTypeError(f"{text!r}: choose from {','.join(METRICS)}, or all")
    return list(dict.fromkeys(names))


def evaluate(options: Options) -> None:
    """Score translations against references: BLEU, chrF, NIST, PER, triples and RIBES.

    The columns are file, metric, value and signature; --bootstrap adds low, high and p.
    """
    from fsmt.corpora.parallel_text import read_parallel
    from fsmt.evaluation.metrics import check_references

    if "triples" in options.metrics and not options.lang:
        raise UsageError("triples need the language to parse; give --lang, such as --lang en")
    files = read_parallel([*options.reference, *options.hypotheses], options.encoding)
    references, systems = files[: len(options.reference)], files[len(options.reference) :]
    check_references(references, len(systems[0]))
    by_metric = [
        _records(measurements, options)
        for name in options.metrics
        for measurements in _measure(name, systems, references, options)
    ]
    results: list[_Record] = [
        {"file": str(path), "scores": scores}
        for path, *scores in zip(options.hypotheses, *by_metric, strict=True)
    ]
    if options.json:
        report = header("evaluation", FORMAT_VERSION)
        report |= {"references": list(map(str, options.reference)), "systems": results}
        write(json.dumps(report, indent=2) + "\n")
    else:
        write("".join(_row(each["file"], score) for each in results for score in each["scores"]))


def _measure(
    name: str, systems: _Files, references: _Files, options: Options
) -> "list[list[Measurement]]":
    """For each score that the metric gives, the measurement of each system."""
    from fsmt.evaluation.metrics import (
        measure_bleu,
        measure_chrf,
        measure_nist,
        measure_per,
        measure_ribes,
    )

    if name == "triples":
        return _measure_triples(systems, references, options)
    if name == "chrf":
        return [[measure_chrf(lines, references, options.lowercase) for lines in systems]]
    measures = {
        "bleu": measure_bleu,
        "nist": measure_nist,
        "per": measure_per,
        "ribes": measure_ribes,
    }
    return [
        [
            measures[name](lines, references, options.tokenize, options.lowercase)
            for lines in systems
        ]
    ]


def _measure_triples(
    systems: _Files, references: _Files, options: Options
) -> "list[list[Measurement]]":
    from fsmt.analysis.derive import derive
    from fsmt.evaluation.triples import measure_triples
    from fsmt.files.checksums import file_digest
    from fsmt.models.languages import Language
    from fsmt.parallel import ordered_map
    from fsmt.progress import progress

    language = Language.find(options.lang, options.analyser, options.grammar)
    if language.analyser_file is None:
        raise UsageError(f"there is no analyser for {options.lang!r}; name one with --analyser")
    _ = language.analyser  # Loaded before the workers fork.
    distinct = list(dict.fromkeys(line for lines in references + systems for line in lines))
    parsed = progress(
        ordered_map(lambda line: language.analyse(line), distinct, options.jobs),
        "parsing",
        len(distinct),
    )
    structures = {
        line: [derive(tree, language.grammar).structure for tree in trees]
        for line, trees in zip(distinct, parsed, strict=True)
    }
    signature = (
        f"nrefs:{len(references)}|lang:{language.code}"
        f"|analyser:{file_digest(language.analyser_file)[:8]}"
        f"|grammar:{file_digest(language.grammar_file)[:8]}"
    )
    wanted = [[structures[line] for line in lines] for lines in references]
    by_system = [
        measure_triples([structures[line] for line in lines], wanted, signature)
        for lines in systems
    ]
    return [list(measurements) for measurements in zip(*by_system, strict=True)]


def _records(measurements: "list[Measurement]", options: Options) -> list[_Record]:
    from dataclasses import asdict

    records = [asdict(measurement.score()) for measurement in measurements]
    if options.bootstrap or options.resamples or options.seed is not None:
        from fsmt.evaluation.significance import RESAMPLES, SEED, bootstrap

        resamples = options.resamples or RESAMPLES
        seed = SEED if options.seed is None else options.seed
        for record, estimate in zip(records, bootstrap(measurements, resamples, seed), strict=True):
            record |= asdict(estimate)
            record["signature"] += f"|bs:{resamples}|seed:{seed}"
    return records


def _row(file: str, score: _Record) -> str:
    digits = 4 if score["name"] == "NIST" else 2
    cells = [file, score["name"], f"{score['value']:.{digits}f}", score["signature"]]
    if "low" in score:
        cells += [f"{score[bound]:.{digits}f}" for bound in ("low", "high")]
        cells.append("-" if score["p_value"] is None else f"{score['p_value']:.4f}")
    return "\t".join(cells) + "\n"
