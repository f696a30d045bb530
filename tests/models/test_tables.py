from dataclasses import replace
from pathlib import Path

from fsmt.models import tables
from fsmt.models.folder import ModelFolder
from fsmt.models.tables import installed_tables, table_file
from fsmt.resources import GRAMMARS
from fsmt.version import VERSION

OLD_MODEL = Path(__file__).parent.parent / "compatibility" / "0.1.0" / "transfer-de-en"


def test_a_trained_model_holds_its_tables_and_its_analysers_credit(small_model):
    model = ModelFolder.open(small_model)
    assert {"titles", "comparison", "endings"} <= installed_tables("de", "en").keys()
    for role, installed in installed_tables("de", "en").items():
        assert table_file(model, role).parent == small_model
        assert table_file(model, role).read_bytes() == installed.read_bytes()
    assert any("UD German" in data.name for data in model.manifest.training_data)


def test_an_old_model_reads_from_the_package_only_what_it_always_did(monkeypatch):
    monkeypatch.setitem(tables.TABLES, "later", "{source}/tokeniser.toml")
    model = ModelFolder.open(OLD_MODEL)
    assert table_file(model, "titles") == GRAMMARS / "de-en" / "titles.tsv"
    assert table_file(model, "later") is None
    assert table_file(ModelFolder.open(), "later") == GRAMMARS / "de" / "tokeniser.toml"


def test_a_new_model_reads_no_table_that_it_does_not_list():
    model = ModelFolder.open(OLD_MODEL)
    newer = replace(model, manifest=replace(model.manifest, fsmt_version=VERSION))
    assert table_file(newer, "titles") is None
