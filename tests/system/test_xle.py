import pytest


@pytest.fixture
def xle(run, corpus, tmp_path):
    def xle(name):
        status, out, _ = run("parse", "--lang", name[-2:], "--to", "xle", corpus / name)
        assert status == 0
        (tmp_path / f"{name}.pl").write_text(out, encoding="utf-8")
        return tmp_path / f"{name}.pl"

    return xle


def test_parse_gives_the_same_structures_through_xle(run, tmp_path):
    text, written = tmp_path / "text", tmp_path / "text.pl"
    text.write_text('She said, "I want to sleep." Kim\'s dog (a pug) ran!\n\nYes.\n')
    written.write_text(run("parse", "--lang", "en", "--to", "xle", text)[1], encoding="utf-8")
    direct = run("parse", "--lang", "en", text)[1]
    assert '"ref"' in direct
    from_xle = ("parse", "--lang", "en", "--input-format", "xle", written)
    assert run(*from_xle)[1] == direct
    assert run(*from_xle, "--to", "xle")[1] == written.read_text(encoding="utf-8")
    assert run(*from_xle, "--to", "conllu")[0] == 2


def test_align_extract_train_and_translate(run, xle, corpus, tmp_path):
    # The source language has no analyser, so only its f-structures can have been used.
    sides = ("--input-format", "xle", "--source", xle("train.de"), "--target", xle("train.en"))
    status, links, _ = run("align", "--pair", "xx-yy", *sides)
    assert status == 0
    assert links.splitlines()[0] == "0-0 1-1 2-2 3-3 4-4"
    (tmp_path / "links").write_text(links)
    rules = run("extract-rules", "--pair", "xx-yy", *sides, "--links", tmp_path / "links")[1]
    assert "kaufen(OBJ X0, SUBJ X1) -> buy/VERB(OBJ X0, SUBJ X1)" in rules

    dev = ("--dev-source", xle("dev.de"), "--dev-target", corpus / "dev.en", "--iterations", 2)
    model = tmp_path / "model"
    assert run("train", "--pair", "xx-en", *sides, *dev, "--out", model)[0] == 0
    translate = ("translate", "--model", model, "--input-format", "xle", xle("test.de"))
    found = run(*translate)[1]
    pairs = zip(found.splitlines(), (corpus / "test.en").read_text().splitlines(), strict=True)
    right = [one == other for one, other in pairs]
    assert sum(right) >= 0.8 * len(right)
    assert run(*translate, "--jobs", 2)[1] == found


def test_the_target_may_be_text_but_surface_alignment_is_refused(run, xle, corpus):
    sides = ("--input-format", "xle", "--source", xle("dev.de"), "--target", corpus / "dev.en")
    assert len(run("align", "--pair", "de-en", *sides)[1].splitlines()) == 18
    status, _, errors = run("align", "--pair", "de-en", *sides, "--alignment", "sf-gdf")
    assert status == 2
    assert "no words" in errors
