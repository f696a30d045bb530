"""Training a graph parser on trees."""

from collections.abc import Sequence

from fsmt.analysis.graph.columns import Columns, Extras, tree_columns, word_columns
from fsmt.analysis.graph.features import Features, Sentence
from fsmt.analysis.graph.learners import Mistake, Table, bayes_point, mira
from fsmt.analysis.graph.parser import DECODE, NO_EXTRAS, GraphParser, LinearModel, encode
from fsmt.analysis.graph.settings import ParserSettings
from fsmt.analysis.graph.standard_templates import EDGE_TEMPLATES, LABEL_TEMPLATES
from fsmt.analysis.graph.templates import Templates
from fsmt.analysis.graph.weights import quantise
from fsmt.errors import FsmtError
from fsmt.structures.tree import Tree

MIRA_EPOCHS = 5
PERCEPTRON_EPOCHS = 3
LABELLER_EPOCHS = 3
# A small treebank needs more passes to take enough steps.
_MIN_STEPS = 10_000
_MAX_EPOCHS = 10
# A larger table outgrows the processor's cache, and trains at half the speed.
_CACHED_BITS = 21
_MIN_BITS, _MAX_BITS = 16, 23


def train_graph_parser(
    trees: Sequence[Tree],
    settings: ParserSettings,
    extras: Sequence[Extras] | None = None,
    retagged: Sequence[Sequence[Tree]] = (),
    jobs: int = 1,
) -> GraphParser:
    """`extras` holds, for each tree, the columns that the extra templates read.

    Each member of `retagged` is the same sentences with other tags, which take turns with the
    treebank's own. Its heads and relations are not read.
    """
    if not trees:
        raise FsmtError("no sentences to train on; give a CoNLL-U treebank")
    extras = extras or [NO_EXTRAS] * len(trees)
    _check_columns(Templates(settings.extra_templates), trees[0], extras)
    bits = _table_bits(sum(len(tree.tokens) for tree in trees))
    relations = {token.deprel for tree in trees for token in tree.tokens if token.head >= 0}
    labels = ["root", *sorted(relations - {"root"} or {"dep"})]

    attaching, labelling = _Attaching(settings, bits), _Labelling(settings, bits, labels)
    for tree, extra, *others in zip(trees, extras, *retagged, strict=True):
        readings = [word_columns(reading.tokens) for reading in (tree, *others)]
        attaching.add(tree, readings, extra)
        labelling.add(tree, readings, extra)

    def epochs(usual: int) -> int:
        return max(usual, min(_MAX_EPOCHS, _MIN_STEPS // len(trees)))

    if settings.learner == "mira":
        edge_weights = mira(attaching, epochs(MIRA_EPOCHS), settings.seed)
    else:
        passes = epochs(PERCEPTRON_EPOCHS)
        edge_weights = bayes_point(attaching, passes, settings.seed, settings.perceptrons, jobs)
    label_weights = mira(labelling, epochs(LABELLER_EPOCHS), settings.seed)
    return GraphParser(
        settings.decoder, attaching.model(edge_weights), labelling.model(label_weights), labels
    )


def _table_bits(words: int) -> int:
    """Few collisions while the table fits the cache, and 8 weights a word beyond that."""
    roomy, tight = (256 * words).bit_length(), (8 * words).bit_length()
    return max(_MIN_BITS, min(roomy, _CACHED_BITS), min(tight, _MAX_BITS))


def _check_columns(templates: Templates, sample: Tree, extras: Sequence[Extras]) -> None:
    """An absent column reads as blank, which would hide a misspelt name."""
    columns = word_columns(sample.tokens)
    known = {*columns, *tree_columns(columns, [token.head for token in sample.tokens])}
    known.update(*(extra.columns for extra in extras))
    known_edges = {name for extra in extras for name in extra.edges}
    for names, valid in ((templates.columns, known), (templates.edge_columns, known_edges)):
        if missing := sorted(set(names) - valid):
            choices = f"choose from {', '.join(sorted(valid))}" if valid else "give it in `extras`"
            raise FsmtError(f"a template reads the unknown column {missing[0]!r}; {choices}")


class _Stage:
    """The training sentences as one of the two models sees them."""

    def __init__(self, templates: Sequence[str], bits: int) -> None:
        self.templates = Templates(templates)
        self.table_size = 1 << bits
        self._bits = bits
        self._readings: list[list[Sentence]] = []
        self._heads: list[list[int]] = []

    @property
    def sentences(self) -> int:
        return len(self._heads)

    def add(self, tree: Tree, readings: Sequence[Columns], extras: Extras) -> None:
        self._readings.append([encode(self.templates, columns, extras) for columns in readings])
        self._heads.append([token.head for token in tree.tokens])

    def model(self, weights: Table) -> LinearModel:
        return LinearModel(self.templates, self._bits, quantise(weights.data.cast("B").cast("f")))

    def _features(self, sentence: int, turn: int) -> Features:
        readings = self._readings[sentence]
        return Features(self.templates, readings[turn % len(readings)], self._bits)


class _Attaching(_Stage):
    name = "heads"

    def __init__(self, settings: ParserSettings, bits: int) -> None:
        super().__init__(EDGE_TEMPLATES + settings.extra_templates, bits)
        self._decode = DECODE[settings.decoder]

    def attempt(self, sentence: int, turn: int, weights: "memoryview[float]") -> Mistake | None:
        features, gold = self._features(sentence, turn), self._heads[sentence]
        scores = features.edge_scores(weights)
        size = len(gold) + 1
        for node, head in enumerate(gold, 1):
            scores[(head + 1) * size + node] -= 1
        guess = self._decode(scores, len(gold))
        if not (words := _errors(gold, guess)):
            return None
        right, wrong = (features.edge_slots(heads, words) for heads in (gold, guess))
        return Mistake(right, wrong, len(words))


class _Labelling(_Stage):
    name = "labels"

    def __init__(self, settings: ParserSettings, bits: int, labels: Sequence[str]) -> None:
        super().__init__(LABEL_TEMPLATES + settings.extra_templates, bits)
        self.table_size += len(labels)
        self._numbers = {label: number for number, label in enumerate(labels)}
        self._labels: list[list[int]] = []

    def add(self, tree: Tree, readings: Sequence[Columns], extras: Extras) -> None:
        heads = [token.head for token in tree.tokens]
        super().add(tree, [words | tree_columns(words, heads) for words in readings], extras)
        self._labels.append([self._numbers[t.deprel] if t.head >= 0 else 0 for t in tree.tokens])

    def attempt(self, sentence: int, turn: int, weights: "memoryview[float]") -> Mistake | None:
        features = self._features(sentence, turn)
        heads, gold = self._heads[sentence], self._labels[sentence]
        guess = features.best_labels(weights, heads, len(self._numbers), gold)
        if not (words := _errors(gold, guess)):
            return None
        right, wrong = (features.label_slots(heads, labels, words) for labels in (gold, guess))
        return Mistake(right, wrong, len(words))


def _errors(gold: list[int], guess: list[int]) -> list[int]:
    return [word for word, answer in enumerate(gold) if guess[word] != answer]
