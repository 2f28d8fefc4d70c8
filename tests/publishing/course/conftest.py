import pytest

from qtheory.publishing.course.starting import start_course


@pytest.fixture
def folder(tmp_path):
    """A new course. Its name has a space and an accent, as people's folders do."""
    start_course(tmp_path / "mon cours é")
    return tmp_path / "mon cours é"
