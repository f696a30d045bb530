"""Scores a model on the public test sets of its pair, and prints a Markdown table."""

import argparse
import re
from pathlib import Path

from fsmt import Translator
from fsmt.evaluation.metrics import corpus_bleu, corpus_chrf
from fsmt.files.text_files import read_lines
from fsmt.parallel import collect_garbage_rarely, ordered_map

# Each set's folder, and the infixes of its references.
SETS = {
    "wmt22-{source}-{target}": (".A", ".B"),
    "tatoeba-de-en": ("",),
    "europarl-news-de-en": ("",),
    "multi30k": ("",),
    "gimp-de-en": ("",),
}
_WORD = re.compile(r"\w\S*")


def row(translator: Translator, stem: Path, infixes: tuple[str, ...], jobs: int) -> str:
    """`stem` is the path of the set's files without their suffixes."""
    manifest = translator.model.manifest

    def translate(line: str) -> tuple[str, int]:
        best = translator.translate_line(translator.analyse(line), 1)[0]
        return best.text, sum(word.is_unknown for words in best.words for word in words)

    lines = list(read_lines(Path(f"{stem}.{manifest.source}")))
    references = [list(read_lines(Path(f"{stem}{each}.{manifest.target}"))) for each in infixes]
    texts, unknown = zip(*ordered_map(translate, lines, jobs), strict=True)
    share = sum(unknown) / sum(len(_WORD.findall(text)) for text in texts)
    bleu, chrf = corpus_bleu(texts, references).value, corpus_chrf(texts, references).value
    return f"| {stem.parent.name} | {len(lines):,} | {bleu:.2f} | {chrf:.2f} | {share:.1%} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder; sets that it lacks are left out")
    parser.add_argument("--pair", help="of a shipped model")
    parser.add_argument("--model", type=Path)
    parser.add_argument("--part", choices=("dev", "test"), default="test")
    parser.add_argument("--only", default="", metavar="TEXT", help="sets whose name holds this")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    collect_garbage_rarely()
    translator = Translator.load(options.model, pair=options.pair)
    manifest = translator.model.manifest
    print("| Set | Lines | BLEU | chrF | Unknown words |\n|---|---|---|---|---|")
    for name, infixes in SETS.items():
        folder = options.data / name.format(source=manifest.source, target=manifest.target)
        if folder.is_dir() and options.only in folder.name:
            print(row(translator, folder / options.part, infixes, options.jobs), flush=True)


if __name__ == "__main__":
    main()
