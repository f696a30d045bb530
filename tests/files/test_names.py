import random

import pytest

from fsmt.files.names import Names, pack_names

NAMES = ["", "a", "ä", "a\nb", "\0", "😀", *(f"w{number}" for number in range(200))]


@pytest.mark.parametrize("listed", [[], NAMES])
def test_each_name_has_its_number_and_no_other_string_has_one(listed):
    names = Names(pack_names(listed))
    assert names.tolist() == listed
    assert [*map(names.find, listed)] == [*range(len(names))]
    assert {names.find(other) for other in ("w", "w200", "\ud800", "a\0")} == {-1}


def test_a_damaged_table_is_refused_or_answers_within_its_range():
    packed, generator = pack_names(NAMES), random.Random(1)
    with pytest.raises(ValueError, match="cut short"):
        Names(packed[:100])
    for _ in range(20):
        damaged = bytes(b if generator.random() < 0.9 else 255 - b for b in packed[8:])
        names = Names(packed[:8] + damaged)
        assert all(-1 <= names.find(name) < len(NAMES) for name in NAMES)
