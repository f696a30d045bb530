"""The tables of docs/postedit.md: gains by system, rule and parser, and harm to good Czech."""

from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from corpora import OTHER_SYSTEMS, SYSTEMS, Corpora, arguments
from gains import Rows, Scorer
from parsers import SET_UPS, ParserTraining

from fsmt.analysis.graph.storage import read_analyser
from fsmt.postedit.editing import AnalysedPair, Edited, edit
from fsmt.postedit.post_editor import PostEditor, reparsed
from fsmt.postedit.rules.catalogue import RULES, named_rules

NEURAL = [f"wmt22-en-cs/{name}" for name in ("source.en", "CUNI-Transformer.cs", "reference.cs")]
# By the groups of rules that are switched off.
COLUMNS = {
    "All rules": (),
    "Without typography": ("typography",),
    "Depfix and Deepfix": ("typography", "grammar"),
    "Depfix's eight": ("typography", "grammar", "deepfix"),
}


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: object) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


class Report:
    def __init__(self, corpora: Corpora, part: str, model: Path | None) -> None:
        self.corpora, self.editor = corpora, PostEditor.load(model=model)
        self.folder = f"wmt14-en-cs/{part}"
        self.scorer = Scorer(corpora.lines(f"{self.folder}/reference.cs"))
        self.aligned = [self._aligned(system) for system in SYSTEMS]
        self.pairs = [self._parsed(pairs) for pairs in self.aligned]
        self.before = [self.scorer.rows([p.translation for p in pairs]) for pairs in self.pairs]
        self.edited = [self._edited(pairs) for pairs in self.pairs]
        self.after = [self._rows(edited) for edited in self.edited]
        self.references = self._edited(self._parsed(self._aligned("reference")))

    def systems(self) -> None:
        heading("System", "BLEU", *COLUMNS)
        columns = [
            [self._rows(self._edited(pairs, named_rules(off))) for pairs in self.pairs]
            for off in COLUMNS.values()
        ]
        for number, (system, before) in enumerate(zip(SYSTEMS, self.before, strict=True)):
            gains = (self.scorer.gain([before], [column[number]]) for column in columns)
            row(system, f"{self.scorer.bleu(before):.2f}", *gains)
        row("mean of the four", "", *(self.scorer.gain(self.before, column) for column in columns))
        for system in OTHER_SYSTEMS:
            pairs = self._parsed(self._aligned(system))
            before = self.scorer.rows([pair.translation for pair in pairs])
            after = (self._rows(self._edited(pairs, named_rules(off))) for off in COLUMNS.values())
            gains = (self.scorer.gain([before], [rows]) for rows in after)
            row(system, f"{self.scorer.bleu(before):.2f}", *gains)

    def rules(self) -> None:
        """A rule's effect is what is lost by switching it off in the lines where it fired."""
        heading("Rule", "Fired", "Better", "Worse", "Effect on mean BLEU", "In references")
        for rule in RULES:
            without, fired, verdicts = [], 0, Counter[bool]()
            for pairs, edited, after in zip(self.pairs, self.edited, self.after, strict=True):
                counts = [_firings(line, rule.name) for line in edited]
                others = [
                    edit(pair, self.editor.knowledge, {rule.name}) if count else line
                    for pair, line, count in zip(pairs, edited, counts, strict=True)
                ]
                without.append(self._rows(others))
                matches = (after - without[-1])[:, 2:6].sum(axis=1)
                verdicts.update((matches[matches != 0] > 0).tolist())
                fired += sum(counts)
            effect = self.scorer.gain(without, self.after, 3)
            harm = sum(c.rule == rule.name for line in self.references for c in line.changes)
            row(rule.name, fired, verdicts[True], verdicts[False], effect, harm)

    def good_czech(self) -> None:
        changed = sum(bool(line.changes) for line in self.references)
        print(f"\nreference lines changed: {changed} of {len(self.references)}")
        pairs = self._parsed(self.corpora.aligned(NEURAL[0], NEURAL[1], self.editor.aligner))
        scorer, edited = Scorer(self.corpora.lines(NEURAL[2])), self._edited(pairs)
        before = scorer.rows([pair.translation for pair in pairs])
        gain = scorer.gain([before], [scorer.rows([line.text for line in edited])], 3)
        changed = sum(bool(line.changes) for line in edited)
        print(f"neural lines changed: {changed} of {len(pairs)}")
        print(f"neural BLEU: {scorer.bleu(before):.2f}, {gain}")

    def parsers(self, training: ParserTraining) -> None:
        heading("Parser", "Gain without typography", "Against plain", "Reference lines changed")
        references, off = self._aligned("reference"), named_rules(["typography"])
        plain: list[Rows] = []
        for set_up in SET_UPS:
            parser = read_analyser(training.parser_file(set_up, "mira")).parser
            *systems, reference = (
                self._edited([reparsed(pair, parser) for pair in pairs], off)
                for pairs in (*self.aligned, references)
            )
            after = [self._rows(edited) for edited in systems]
            difference = self.scorer.gain(plain, after, 3) if plain else ""
            changed = sum(bool(line.changes) for line in reference)
            row(set_up, self.scorer.gain(self.before, after, 3), difference, changed)
            plain = plain or after

    def _aligned(self, system: str) -> Sequence[AnalysedPair]:
        names = (f"{self.folder}/source.en", f"{self.folder}/{system}.cs")
        return self.corpora.aligned(*names, self.editor.aligner)

    def _parsed(self, pairs: Sequence[AnalysedPair]) -> list[AnalysedPair]:
        return [reparsed(pair, self.editor.parser) for pair in pairs]

    def _edited(self, pairs: Sequence[AnalysedPair], off: Collection[str] = ()) -> list[Edited]:
        return [edit(pair, self.editor.knowledge, off) for pair in pairs]

    def _rows(self, edited: Sequence[Edited]) -> Rows:
        return self.scorer.rows([line.text for line in edited])


def _firings(line: Edited, rule: str) -> int:
    return line.retagged.count(rule) + sum(change.rule == rule for change in line.changes)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--part", choices=("dev", "test"), default="dev")
    parser.add_argument("--model", type=Path, help="default: the shipped one")
    parser.add_argument("--treebank", type=Path, help="also compare four parsers trained on this")
    options = parser.parse_args()
    corpora = Corpora(options)
    report = Report(corpora, options.part, options.model)
    report.systems()
    report.good_czech()
    report.rules()
    if options.treebank:
        report.parsers(ParserTraining(corpora, options.treebank))


if __name__ == "__main__":
    main()
