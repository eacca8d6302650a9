import pytest

from cutplan_addin.reading import read_input


@pytest.fixture
def cut_list(tmp_path):
    """Reads text or bytes as a cut list."""

    def read(content, name="list.csv", panel="2750x1830", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_input(path, panel=panel, **options)

    return read
