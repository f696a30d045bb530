import json
import math

import pytest

from fsmt.errors import FsmtError
from fsmt.models.manifest import FileEntry, Manifest, TrainingData, read_manifest, write_manifest

RULES = {"path": "rules.bin", "size": 3, "sha256": "ab" * 32}
DOCUMENT = {
    "format_version": 1,
    "engine": "transfer",
    "source": "de",
    "target": "en",
    "settings": {"beam": 10},
    "weights": {"lm": 0.5, "length": -1},
    "files": {"rules": RULES},
    "training_data": [{"name": "Sätze", "licence": "CC0", "credit": "the tests"}],
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "manifest.json"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_manifest_is_read_and_written(path, encoding):
    expected = Manifest(
        engine="transfer",
        source="de",
        target="en",
        settings={"beam": 10},
        weights={"lm": 0.5, "length": -1.0},
        files={"rules": FileEntry("rules.bin", 3, "ab" * 32)},
        training_data=[TrainingData("Sätze", "CC0", "the tests")],
    )
    path.write_text(json.dumps(DOCUMENT, ensure_ascii=False), encoding)
    assert read_manifest(path) == expected
    write_manifest(expected, path)
    assert read_manifest(path) == expected


@pytest.mark.parametrize("key", DOCUMENT)
def test_every_field_is_required_and_typed(path, key):
    without = {other: value for other, value in DOCUMENT.items() if other != key}
    for document in (without, {**without, key: None}, {**without, key: True}):
        path.write_text(json.dumps(document))
        with pytest.raises(FsmtError, match=rf"manifest\.json: .*'{key}'"):
            read_manifest(path)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 2, "files": []}, "version 2 .* upgrade fsmt"),
        ({"source": "../de"}, "'source' must be a name"),
        ({"training_data": [{"name": "x"}]}, "entry 1 has no 'licence'"),
        ({"files": {"rules": "rules.bin"}}, "must be an object"),
        *(({"weights": {"lm": bad}}, "finite") for bad in ("1", True, math.nan, -math.inf, 9**999)),
        *(
            ({"files": {"rules": RULES | change}}, cause)
            for change, cause in [
                ({"path": "../rules.bin"}, "inside the model"),
                ({"path": "/rules.bin"}, "inside the model"),
                ({"path": "lm/../../rules.bin", "shipped": True}, "inside the model"),
                ({"shipped": True}, "not under grammars/ or lm/"),
                ({"shipped": "yes"}, "true or false"),
                ({"size": "3"}, "whole number"),
                ({"sha256": "abc"}, "64 hexadecimal"),
            ]
        ),
    ],
)
def test_bad_values_are_refused(path, change, cause):
    path.write_text(json.dumps(DOCUMENT | change))
    with pytest.raises(FsmtError, match=rf"manifest\.json: .*{cause}"):
        read_manifest(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{\n"engine": ,\n}', "line 2: not valid JSON"),
        ('{\n"engine": "ü"}', "line 2: not UTF-8 text; save it as UTF-8"),
        ("[]", "must be an object"),
        ('{"weights": {"lm": 1, "lm": 2}}', "'lm' is given twice"),
    ],
)
def test_bad_json_is_refused(path, text, cause):
    path.write_text(text, "cp1252")
    with pytest.raises(FsmtError, match=cause):
        read_manifest(path)
