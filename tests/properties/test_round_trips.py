"""What a writer writes, its reader reads back."""

import csv
import gzip
import io
import lzma
import math
from array import array
from xml.sax.saxutils import escape

import pytest
from helpers import read_nbest
from hypothesis import given
from hypothesis import strategies as st
from strategies import any_text, names, numbers, phrases, seeded, structures, trees, words

from fsmt.alignment.links import format_links, read_links
from fsmt.corpora.tmx import read_tmx
from fsmt.corpora.tsv import read_tsv
from fsmt.evaluation.judging import SIDES, Item, Key
from fsmt.evaluation.sheet import read_sheet, write_sheet
from fsmt.files.decoding import decode_text, split_lines
from fsmt.files.text_files import read_lines
from fsmt.generation.inflection import Inflector, read_inflector
from fsmt.learning.storage import read_network, write_network
from fsmt.models.manifest import FileEntry, Manifest, TrainingData, read_manifest, write_manifest
from fsmt.ngram.model import LanguageModel
from fsmt.ngram.surface import train_surface_model
from fsmt.rules.table import RuleTable, write_table
from fsmt.search.nbest import Hypothesis, format_nbest
from fsmt.search.weights import read_weights, write_weights
from fsmt.structures.conllu import format_conllu_line, read_conllu_lines
from fsmt.structures.jsonl import format_structures, numbered_lines, parse_line
from fsmt.structures.xle.reading import read_xle_lines
from fsmt.structures.xle.writing import FILE_HEADER, Sentence, format_xle_line
from fsmt.transfer.inventory import Inventory, read_inventory


def few(strategy, least=0):
    return st.lists(strategy, min_size=least, max_size=3)


def table(keys, values):
    return st.dictionaries(keys, values, max_size=3)


def write(path, text):
    path.write_bytes(text.encode())
    return path


def content(structure):
    shared = [(n.identity, name, to.identity) for n in structure.nodes for name, to in n.shared]
    return repr(structure.root), structure.root.identity, shared


lines = few(any_text.filter(lambda text: not set(text) & set("\0\r\n\ufeff")))
line_ends = st.sampled_from(["\n", "\r\n", "\r"])
marked_encodings = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"])
pairs = few(st.tuples(phrases, phrases), 1)


@seeded
@given(lines, line_ends, marked_encodings, st.sampled_from([bytes, gzip.compress, lzma.compress]))
def test_text(path, lines, end, encoding, pack):
    path.write_bytes(pack("".join(line + end for line in lines).encode(encoding)))
    assert list(read_lines(path)) == lines


@seeded
@given(st.text("aä\r\n\ufeff😀", max_size=12), marked_encodings, st.integers(1, 5))
def test_lines_do_not_depend_on_how_the_bytes_arrive(text, encoding, size):
    def read(blocks):
        return list(split_lines(decode_text(iter(blocks), None, "input"), "input"))

    data = text.encode(encoding)
    assert read(data[start : start + size] for start in range(0, len(data), size)) == read([data])


@seeded
@given(few(few(trees())))
def test_conllu(path, lines):
    write(path, "".join(format_conllu_line(line, n) for n, line in enumerate(lines, 1)))
    assert list(read_conllu_lines(path)) == lines


@seeded
@given(few(structures()))
def test_f_structures(path, sentences):
    (line,) = numbered_lines(write(path, format_structures(sentences) + "\n"))
    assert list(map(content, parse_line(line))) == list(map(content, sentences))


@seeded
@given(few(st.builds(Sentence, phrases, structures())))
def test_xle(path, sentences):
    (line,) = read_xle_lines(write(path, FILE_HEADER + format_xle_line(sentences)))
    assert [(text, content(s)) for text, s in line] == [(text, content(s)) for text, s in sentences]


@seeded
@given(few(st.sets(st.tuples(st.integers(0, 999), st.integers(0, 999)), max_size=4)))
def test_links(path, lines):
    write(path, "".join(format_links(links) + "\n" for links in lines))
    assert read_links(path) == [sorted(links) for links in lines]


@seeded
@given(
    few(few(st.builds(Hypothesis, phrases, table(names, st.integers(-99, 99)), st.just(0.5)), 1))
)
def test_nbest(path, lists):
    write(path, "".join(format_nbest(n, h) + "\n" for n, each in enumerate(lists) for h in each))
    assert read_nbest(path) == lists


@seeded
@given(table(any_text, numbers))
def test_weights(path, weights):
    write_weights(path, weights)
    assert read_weights(path) == weights


@seeded
@given(few(few(words | st.sampled_from(["<s>", "</s>", "<unk>", "a"]), 1), 1), st.integers(2, 4))
def test_a_language_model_knows_its_words_and_sums_to_one(path, sentences, order):
    train_surface_model(sentences, path, order)
    model, vocabulary = LanguageModel(path), {word for each in sentences for word in each}
    assert all(map(model.knows, vocabulary))
    state = model.step(model.begin, sentences[0][0]).state
    scores = [model.step(state, word).score for word in [*vocabulary, "never-seen-before"]]
    assert sum(map(math.exp, [*scores, model.end(state)])) == pytest.approx(1, abs=0.002)


@seeded
@given(
    table(any_text, any_text | st.integers()),
    table(any_text, numbers),
    table(any_text, st.builds(FileEntry, names, st.integers(0), st.just("0f" * 32))),
    few(st.builds(TrainingData, any_text, any_text, any_text)),
)
def test_manifest(path, settings, weights, files, credits):
    manifest = Manifest("transfer", "de", "en", settings, weights, files, credits)
    write_manifest(manifest, path)
    assert read_manifest(path) == manifest


@seeded
@given(table(phrases, few(phrases, 1)), few(any_text), st.sampled_from([1, 12_000]))
def test_rule_table(path, cores, bundles, repeats):
    cores = {key: [rule * repeats for rule in rules] for key, rules in cores.items()}
    write_table(path, sorted(cores.items()), bundles)
    stored = RuleTable(path)
    assert {key: stored.lookup(key)[0] for key in cores} == cores
    assert (stored.bundles, stored.lookup("never-seen-before")[0]) == (bundles, [])


@seeded
@given(any_text, st.lists(any_text, min_size=2, max_size=2, unique=True), st.integers(1, 9))
def test_network(path, feature, parts, weight):
    rows = array("b", [1] * 16 + [weight] * 16 + [0] * 16)
    write_network(path, [feature], parts, 16, rows.tobytes(), array("f", [1, 0.25, 1]).tobytes())
    network = read_network(path)
    candidates = network.candidates([[part] for part in parts])
    one, other = network.log_probabilities(candidates, [network.context([feature])])
    assert one - other == pytest.approx(16 * weight * 0.25, rel=1e-4)


@seeded
@given(table(any_text, few(any_text)), table(any_text, few(any_text)))
def test_inventory(path, links, bundles):
    Inventory(links, bundles).save(path)
    inventory = read_inventory(path)
    assert (inventory.links, inventory.bundles) == (links, bundles)


@seeded
@given(table(phrases, few(st.tuples(phrases, numbers), 1)), words)
def test_inflections(path, forms, ending):
    attested = {f"{lemma}\tVERB\tpast": each for lemma, each in forms.items()}
    Inflector(attested, {"NOUN\tplural\ty": (1, ending)}).save(path)
    inflector = read_inflector(path)
    assert {lemma: inflector.forms(lemma, "VERB", "past") for lemma in forms} == forms
    assert inflector.forms("city", "NOUN", "plural") == [("cit" + ending, 0)]


@seeded
@given(any_text, table(any_text, st.builds(Item, st.integers(1), st.sampled_from(SIDES))))
def test_judging_key(path, name, items):
    key = Key(name, name, 9, len(items), 1, items)
    key.save(path)
    assert Key.load(path) == key


@seeded
@given(few(st.tuples(phrases, phrases, st.sampled_from(SIDES)), 1), st.sampled_from([",", "\t"]))
def test_a_sheet_holds_text_and_gives_back_its_answers(path, rows, delimiter):
    path = path.with_suffix(".csv" if delimiter == "," else ".tsv")
    items = {f"bcdfg-{number}": row for number, row in enumerate(rows)}
    write_sheet(path, {name: {"A": one, "B": other} for name, (one, other, _) in items.items()})
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *cells = csv.reader(file, delimiter=delimiter)
    for row, (one, _, answer) in zip(cells, rows, strict=True):
        assert not any(cell.startswith(tuple("=+-@")) for cell in row)
        assert row[1].replace(" ", "") in (one.replace(" ", ""), "'" + one.replace(" ", ""))
        row[-1] = answer
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([header, *cells])
    assert read_sheet(path, items, None) == {name: row[2] for name, row in items.items()}


@seeded
@given(pairs, st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
def test_tsv_from_a_spreadsheet(path, pairs, quoting):
    csv.writer(text := io.StringIO(), "excel-tab", quoting=quoting).writerows(
        [("de", "en"), *pairs]
    )
    assert list(read_tsv(write(path, text.getvalue()), ("de", "en"))) == [("", ""), *pairs]


@seeded
@given(pairs)
def test_plain_tsv(path, pairs):
    pairs = [(f"Er: {one}", f"He: {other}") for one, other in pairs]
    write(path, "".join(f"{one}\t{other}\n" for one, other in pairs))
    assert list(read_tsv(path, ("de", "en"))) == pairs


@seeded
@given(pairs.filter(lambda pairs: "\\ufff" not in ascii(pairs)), marked_encodings)
def test_tmx(path, pairs, encoding):
    unit = '<tu><tuv lang="de"><seg>{}</seg></tuv><tuv lang="en"><seg>{}</seg></tuv></tu>'
    units = "".join(unit.format(*map(escape, pair)) for pair in pairs)
    path.write_bytes(f"<tmx><body>{units}</body></tmx>".encode(encoding))
    assert list(read_tmx(path, ("de", "en"))) == pairs
