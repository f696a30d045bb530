import pytest

from fsmt.alignment.links import format_links, read_links
from fsmt.errors import FsmtError


def test_links_survive_a_file(tmp_path):
    path = tmp_path / "links"
    path.write_text(f"{format_links([(10, 2), (0, 1)])}\n{format_links([])}\n3-3\n")
    assert path.read_text() == "0-1 10-2\n\n3-3\n"
    assert read_links(path) == [[(0, 1), (10, 2)], [], [(3, 3)]]


@pytest.mark.parametrize("field", ["1", "1-", "-1-2", "a-b", "1-2-3"])
def test_a_bad_link_names_its_line(tmp_path, field):
    path = tmp_path / "links"
    path.write_text(f"0-0\n0-0 {field}\n")
    with pytest.raises(FsmtError, match=r"line 2: .* is not a link"):
        read_links(path)
