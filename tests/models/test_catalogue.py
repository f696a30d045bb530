import pytest

from fsmt.errors import UsageError
from fsmt.models.catalogue import open_model, shipped_pairs
from fsmt.resources import GRAMMARS


def test_only_translation_models_are_listed():
    assert "de-en" in shipped_pairs()
    assert "en-cs" not in shipped_pairs()


@pytest.mark.parametrize("pair", shipped_pairs())
def test_a_pair_opens_its_model(pair):
    manifest = open_model(pair=pair).manifest
    assert f"{manifest.source}-{manifest.target}" == pair


@pytest.mark.parametrize(
    ("path", "pair", "cause"),
    [
        (None, "en-cs", "choose one of de-en"),
        (None, "german", "not a pair"),
        (GRAMMARS / "de-en", "en-de", "translates de-en, not en-de"),
    ],
)
def test_a_pair_without_a_model_is_refused(path, pair, cause):
    with pytest.raises(UsageError, match=cause):
        open_model(path, pair)
