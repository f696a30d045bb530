"""Statistical post-editing (Simard et al. 2007), as in section 3 of Rosa et al. (2013).

The treelet engine learns to translate a system's Czech into the reference. With source context
(Béchara et al. 2011), a word that is strongly aligned carries its English word: "vláda#government".
"""

import re
import subprocess
import sys
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path

from corpora import WMT13, Corpora, arguments
from gains import Scorer

from fsmt.postedit.aligner import LemmaAligner
from fsmt.postedit.post_editor import PAIR, open_model
from fsmt.postedit.sentence import Line
from fsmt.structures.conllu import format_conllu_line
from fsmt.structures.tree import Tree

STRENGTH = 0.8
CONTEXT = re.compile("#[a-z]+")


@dataclass
class Context:
    """A word goes without a context that training never showed, or it would be unknown."""

    aligner: LemmaAligner
    seen: set[str] = field(default_factory=set)

    def add(self, source: Sequence[Tree], output: Sequence[Tree], is_training: bool) -> list[Tree]:
        english, words = Line(source).words, Line(output).words
        forms = {
            j: f"{words[j].form}#{english[i].form}"
            for (i, j), strength in self.aligner.align(english, words).items()
            if strength > STRENGTH and words[j].form.isalpha()
            if CONTEXT.fullmatch("#" + english[i].form)
        }
        if is_training:
            self.seen.update(forms.values())
        trees = [Tree([copy(token) for token in tree.tokens], tree.multiwords) for tree in output]
        for number, token in enumerate(token for tree in trees for token in tree.tokens):
            if forms.get(number) in self.seen:
                token.form += "#" + forms[number].partition("#")[2]
        return trees


def write_set(
    corpora: Corpora, names: Sequence[str], chosen: slice, context: Context | None, stem: Path
) -> tuple[Path, Path]:
    """The chosen lines of a (source, output, reference) triple, as CoNLL-U and as text."""
    sources, outputs = (corpora.trees(name)[chosen] for name in names[:2])
    if context:
        pairs = zip(sources, outputs, strict=True)
        outputs = [context.add(*pair, is_training=names == WMT13) for pair in pairs]
    parsed, reference = stem.with_suffix(".conllu"), stem.with_suffix(".cs")
    parsed.write_text("".join(format_conllu_line(t, n) for n, t in enumerate(outputs, 1)), "utf-8")
    reference.write_text("".join(f"{line}\n" for line in corpora.lines(names[2])[chosen]), "utf-8")
    return parsed, reference


def fsmt(*words: object) -> str:
    command = [sys.executable, "-m", "fsmt", *map(str, words), "--input-format", "conllu"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--system", default="cu-bojar", help="whose output to tune on and repair")
    parser.add_argument("--every", type=int, default=4, help="train on every Nth line of wmt13")
    parser.add_argument("--dev-lines", type=int, default=300)
    parser.add_argument("--iterations", type=int, default=3)
    options = parser.parse_args()
    corpora = Corpora(options)
    dev, test = (
        [
            f"wmt14-en-cs/{part}/{name}"
            for name in ("source.en", f"{options.system}.cs", "reference.cs")
        ]
        for part in ("dev", "test")
    )
    scorer = Scorer(corpora.lines(test[2]))
    before = scorer.rows(corpora.lines(test[1]))
    print(f"| Post-editor | BLEU | Gain |\n|---|---|---|\n| none | {scorer.bleu(before):.2f} | |")
    stored = LemmaAligner.read(open_model(PAIR, None).file("aligner"))
    for name, context in (("plain", None), ("context", Context(stored))):
        folder = options.work / f"statistical-{name}"
        folder.mkdir(exist_ok=True)
        training = write_set(
            corpora, WMT13, slice(None, None, options.every), context, folder / "train"
        )
        tuning = write_set(corpora, dev, slice(options.dev_lines), context, folder / "dev")
        parsed, _ = write_set(corpora, test, slice(None), context, folder / "test")
        fsmt(
            *("train", "--engine", "treelet", "--pair", "cs-cs", "--out", folder / "model"),
            *("--source", training[0], "--target", training[1], "--jobs", options.jobs),
            *("--dev-source", tuning[0], "--dev-target", tuning[1]),
            *("--iterations", options.iterations, "--work", folder / "stages"),
        )
        output = fsmt("translate", parsed, "--model", folder / "model", "--jobs", options.jobs)
        (folder / "output.cs").write_text(output := CONTEXT.sub("", output), "utf-8")
        after = scorer.rows(output.removesuffix("\n").split("\n"))
        print(
            f"| {name} | {scorer.bleu(after):.2f} | {scorer.gain([before], [after])} |", flush=True
        )


if __name__ == "__main__":
    main()
