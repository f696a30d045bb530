import pytest

from fsmt.postedit.post_editor import PostEditor


@pytest.fixture(scope="session")
def editor():
    return PostEditor.load()
