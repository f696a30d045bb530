import json

import pytest
import sacrebleu

REFERENCE = [f"The man buys {number} books today." for number in range(2, 32)]
WORSE = [line.replace("buys", "sells") for line in REFERENCE]
BETTER = WORSE[:5] + REFERENCE[5:]


@pytest.fixture
def evaluate(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, lines in {"ref": REFERENCE, "worse": WORSE, "better": BETTER}.items():
        (tmp_path / name).write_text("\n".join(lines) + "\n")
    return lambda *arguments: run("evaluate", "--reference", "ref", *arguments)


def rows(result):
    return [line.split("\t") for line in result[1].splitlines()]


def test_the_default_is_bleu_and_chrf(evaluate):
    assert [row[:3] for row in rows(evaluate("worse"))] == [
        ["worse", "BLEU", f"{sacrebleu.corpus_bleu(WORSE, [REFERENCE]).score:.2f}"],
        ["worse", "chrF", f"{sacrebleu.corpus_chrf(WORSE, [REFERENCE]).score:.2f}"],
    ]


def test_the_bootstrap_is_seeded_and_compares_with_the_first_file(evaluate):
    arguments = ("worse", "better", "--metrics", "per", "--resamples", 200)
    first, second = rows(evaluate(*arguments))
    assert first[2:] == [
        "14.29",
        "nrefs:1|case:mixed|tok:13a|bs:200|seed:12345",
        "14.29",
        "14.29",
        "-",
    ]
    assert float(second[4]) < float(second[2]) < float(second[5])
    assert second[6] == f"{1 / 201:.4f}"
    assert rows(evaluate(*arguments))[1] == second
    assert rows(evaluate(*arguments, "--seed", -1))[1][3].endswith("seed:-1")


def test_json_with_every_metric_and_two_references(evaluate):
    arguments = ("better", "--reference", "worse", "--metrics", "all", "--lang", "en", "--json")
    report = json.loads(evaluate(*arguments)[1])
    assert (report["format"], report["version"]) == ("fsmt evaluation", 1)
    values = {score["name"]: score["value"] for score in report["systems"][0]["scores"]}
    assert values.pop("NIST") > 0
    perfect = dict.fromkeys(["BLEU", "chrF", "triples-P", "triples-R", "triples-F"], 100)
    assert values == pytest.approx(perfect | {"PER": 0, "RIBES": 100})


def test_triples_see_a_wrong_verb(evaluate):
    worse, better = rows(evaluate("worse", "better", "--metrics", "triples", "--lang", "en"))[2::3]
    assert 0 < float(worse[2]) < 70 < float(better[2]) < 100


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--metrics", "meteor"), "choose from bleu,chrf"),
        (("--metrics", "triples"), "give --lang"),
        (("--metrics", "triples", "--lang", "xx"), "no analyser"),
    ],
)
def test_bad_usage(evaluate, arguments, cause):
    status, _, errors = evaluate("worse", *arguments)
    assert status == 2
    assert cause in errors
