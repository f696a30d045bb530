import pytest

from fsmt.pipeline.post_editor import PostEditor


@pytest.fixture(scope="session")
def editor():
    return PostEditor.load()
