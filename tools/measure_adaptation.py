"""Measure what `fsmt adapt` gains in a field, and what it loses on general text.

python tools/measure_adaptation.py DATA WORK --field gimp-de-en --pairs 1000
"""

import argparse
import os
from itertools import islice
from pathlib import Path

import fsmt
from fsmt.evaluation.metrics import corpus_bleu
from fsmt.files.text_files import read_lines

GENERAL = "wmt22-de-en"


def lines_of(folder: Path, name: str, count: int | None) -> list[str]:
    """The first lines of a file, which may be compressed."""
    path = folder / name if (folder / name).exists() else folder / f"{name}.gz"
    return list(islice(read_lines(path), count))


def cpu_seconds() -> float:
    return sum(os.times()[:4])


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path, help="for the pairs and the adapted model")
    parser.add_argument("--model", type=Path, help="the base (default: the shipped de-en model)")
    parser.add_argument("--field", default="gimp-de-en")
    parser.add_argument("--pairs", type=int, help="the first so many pairs (default: all)")
    parser.add_argument("--part", default="test", help="of the field, to score on")
    parser.add_argument("--lines", type=int, help="score only the first so many lines")
    parser.add_argument("--no-general", action="store_true", help=f"do not score on {GENERAL}")
    options = parser.parse_args(arguments)

    field = options.data / options.field
    options.work.mkdir(parents=True, exist_ok=True)
    source, target = (options.work / f"pairs.{language}" for language in ("de", "en"))
    for path in (source, target):
        lines = lines_of(field, "train" + path.suffix, options.pairs)
        path.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    start = cpu_seconds()
    result = fsmt.adapt(
        model=options.model, source=source, target=target, out=options.work / "model"
    )
    print(f"adapting to {len(lines)} pairs\t{cpu_seconds() - start:.0f} CPU-seconds")
    print(f"{result.scored_on} pairs\t{result.before:.2f}\t{result.after:.2f}", flush=True)

    sets = [(field, f"{options.part}.de", [f"{options.part}.en"])]
    if not options.no_general:
        sets.append((options.data / GENERAL, "dev.de", ["dev.A.en", "dev.B.en"]))
    translators = [fsmt.Translator.load(model) for model in (options.model, result.path)]
    for folder, name, reference_names in sets:
        references = [lines_of(folder, each, options.lines) for each in reference_names]
        # Both models analyse alike, so once is enough.
        analysed = [translators[0].analyse(line) for line in lines_of(folder, name, options.lines)]
        scores = []
        for translator, label in zip(translators, ("before", "after"), strict=True):
            output = [translator.translate_line(line, 1)[0].text for line in analysed]
            (options.work / f"{folder.name}.{label}").write_text("\n".join(output) + "\n", "utf-8")
            scores.append(f"{corpus_bleu(output, references).value:.2f}")
        print(f"{folder.name}/{name}", *scores, sep="\t", flush=True)


if __name__ == "__main__":
    main()
