"""A reader given a spoilt file returns a result or raises FsmtError, with a one-line message."""

import gzip
import io
import re
import shutil
import tarfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import seeded

from fsmt.alignment.links import read_links
from fsmt.analysis.grammar import Grammar
from fsmt.analysis.graph.storage import read_analyser
from fsmt.analysis.tokeniser import TokeniserRules
from fsmt.corpora.tmx import read_tmx
from fsmt.corpora.tsv import read_tsv
from fsmt.engines.treelet import read_free_words
from fsmt.errors import FsmtError
from fsmt.evaluation.alignment_error import read_gold
from fsmt.evaluation.judging import Key
from fsmt.evaluation.sheet import read_sheet
from fsmt.files.text_files import read_lines
from fsmt.generation.inflection import read_inflector
from fsmt.learning.storage import read_network
from fsmt.models.archive import unpack_model
from fsmt.models.manifest import read_manifest
from fsmt.ngram.model import LanguageModel
from fsmt.rules.corpus_file import read_corpus
from fsmt.rules.table import RuleTable
from fsmt.search.weights import read_weights
from fsmt.structures.conllu import read_conllu_lines
from fsmt.structures.jsonl import numbered_lines, parse_line
from fsmt.structures.xle.reading import read_xle_lines
from fsmt.transfer.inventory import read_inventory

RELEASE = Path(__file__).parent.parent / "compatibility" / "0.1.0"
INSERTIONS = [
    *rb"""" ' \ , . : = - [ ] { } ( ) < > & # % |""".split(),
    *rb'0 -1 1e999 NaN null true [] {} "" \ud800'.split(),
    *(b"", b"\t", b"\n", b"\r", b"\0", b"\xff", b"\xef\xbb\xbf", "²٣".encode()),
    *(b"9" * 12, b"9" * 5000, b"[" * 3000, b"f(" * 3000),
]
# A word, a number, a short quotation or a single byte.
PIECE = re.compile(rb'"[^"\n]{0,30}"|[\w.]{1,30}|.', re.DOTALL)
SPOILINGS_PER_EXAMPLE = 4


def stored(pattern, lines=None):
    (path,) = RELEASE.glob(pattern)
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return b"".join(data.splitlines(keepends=True)[:lines])


def archived(kind):
    buffer = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(buffer, "w") as archive:
            archive.writestr(zipfile.ZipInfo("manifest.json"), "{}" * 20, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()
    member = tarfile.TarInfo("modèle/manifest.json")
    return member.tobuf() + bytes(1024)


def unpack(path):
    shutil.rmtree(unpack_model(path))


READERS = {
    "text": (lambda path: list(read_lines(path)), "Tür\r\nzu\r\n".encode("utf-16")),
    "gzip": (lambda path: list(read_lines(path)), gzip.compress(stored("test.de"), mtime=0)),
    "conllu": (
        lambda path: list(read_conllu_lines(path)),
        stored("test.de.conllu", 10) + b"# line = 2\n1-2\tim" + b"\t_" * 8 + b"\n"
        b"1\tin\tin\tADP\t_\t_\t2\tcase\t_\t_\n2\tdem\tder\tDET\t_\t_\t0\troot\t_\t_\n",
    ),
    "fs": (lambda path: list(map(parse_line, numbered_lines(path))), stored("test.de.fs", 2)),
    "xle": (lambda path: list(read_xle_lines(path)), stored("test.de.pl")),
    "packed xle": (
        lambda path: list(read_xle_lines(path)),
        b"% -*- coding: utf-8 -*-\nfstructure('a',[],[choice([A1,A2],1)],"
        b"[define(C,or(A1,not(A2))),select(A2,1)],[cf(A2,eq(attr(var(0),'PRED'),"
        b"semform('a',1,[],[]))),cf(C,in_set(var(0),var(1)))],[]).\n",
    ),
    "links": (read_links, b"0-0 1-2\n\n3-1\n"),
    "gold links": (lambda path: read_gold(path, [(3, 3)] * 2, None), b"0-0 1?2\n2-1\n"),
    "weights": (read_weights, stored("weights.json")),
    "arpa": (lambda path: LanguageModel(path).score(["buy"]), stored("transfer-de-en/deep_lm*")),
    "manifest": (read_manifest, stored("generator-en/manifest.json")),
    "rule table": (lambda path: list(RuleTable(path).rules()), stored("transfer-de-en/rules*")),
    "corpus": (read_corpus, stored("unlimited-de-en/corpus*", 2)),
    "network": (read_network, stored("generator-en/order*")),
    "inventory": (read_inventory, stored("transfer-de-en/inventory*")),
    "inflections": (read_inflector, stored("generator-en/inflections*")),
    "free words": (read_free_words, stored("treelet-en-de/free_words*")),
    "grammar": (Grammar, stored("generator-en/target_grammar*")),
    "tokeniser": (TokeniserRules.load, stored("treelet-en-de/source_tokeniser*")),
    "sheet": (
        lambda path: read_sheet(path, ["bcdfg-1", "bcdfg-2"], None),
        b'"item","A","B","better"\r\n"bcdfg-1","x","y","A"\r\nbcdfg-2,x,y,same\r\n',
    ),
    "key": (
        Key.load,
        b'{"format": "fsmt judging key", "version": 1, "baseline": "a", "system": "b", "lines": 2,'
        b' "differing": 1, "seed": 1, "items": {"bcdfg-1": {"line": 1, "system_side": "A"}}}',
    ),
    "tsv": (
        lambda path: list(read_tsv(path, ("de", "en"))),
        b'de\ten\n"Sag ""ja""\njetzt"\tSay yes\nEins\tOne\tnote\nZwei\tTwo\n',
    ),
    "tmx": (
        lambda path: list(read_tmx(path, ("de", "en"))),
        b'<?xml version="1.0" encoding="cp1252"?><!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx><tu>'
        b'<tuv lang="de"><seg>T\xfcr<ph>&lt;</ph></seg></tuv><tuv lang="en"><seg>&#x64;oor</seg>'
        b"</tuv></tu></tmx>",
    ),
    "analyser": (read_analyser, stored("transfer-de-en/source_analyser*")),
    "zip": (unpack, archived("zip")),
    "tar": (unpack, archived("tar")),
}


def spoil(data, generator):
    for _ in range(generator.randint(1, 2)):
        # Headers and indexes lie at the two ends of a file.
        near_end = generator.randint(0, min(len(data), 200))
        start = generator.choice([generator.randint(0, len(data)), near_end, len(data) - near_end])
        piece = PIECE.search(data, start)
        end = piece.end() if piece else start
        data = data[:start] + generator.choice(
            [
                b"",
                generator.choice(INSERTIONS) + data[start:],
                generator.choice(INSERTIONS) + data[end:],
                generator.choice(INSERTIONS) + data[end:],
                generator.randbytes(1) + data[start + 1 :],
                data[generator.randint(0, len(data)) :],
            ]
        )
    return data


@pytest.mark.parametrize("name", READERS)
def test_the_unspoilt_sample_is_read(path, name):
    read, sample = READERS[name]
    path.write_bytes(sample)
    assert read(path) is not None or read is unpack


@pytest.mark.parametrize("name", READERS)
@seeded
@given(generator=st.randoms(use_true_random=True))
def test_a_spoilt_file_is_read_or_refused(path, name, generator):
    read, sample = READERS[name]
    for _ in range(SPOILINGS_PER_EXAMPLE):
        path.write_bytes(spoil(sample, generator))
        try:
            read(path)
        except FsmtError as error:
            assert "\n" not in str(error)
            assert str(error).startswith(str(path))
