from fsmt import Translator, caches


def test_emptied_caches_change_no_translation(small_model, corpus, monkeypatch):
    lines = (corpus / "test.de").read_text("utf-8").splitlines()
    translator = Translator.load(small_model)
    usual = [translator.nbest(line, 3) for line in lines]
    filled = len(translator.engine._matcher._cores)
    monkeypatch.setattr(caches, "_divisor", 10**9)
    assert [translator.nbest(line, 3) for line in lines] == usual
    assert len(translator.engine._matcher._cores) < filled / 2
