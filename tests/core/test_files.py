import pytest

from mecajoints import files
from mecajoints.errors import InputError

pytestmark = pytest.mark.pure


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_text_reads_alike_in_every_encoding(encoding):
    assert files.decode("gorge é 5 €\r\nà\r".encode(encoding)) == "gorge é 5 €\nà\n"


@pytest.mark.parametrize(
    "data", [b"PK\x03\x04\x00\x00\x00\x00\x81\x8d", "tôle".encode() + b" \xe9", b"name,Fx [N]\nLi\0ft,10"]
)
def test_a_binary_or_damaged_file_is_refused(data):
    with pytest.raises(InputError, match="not a text file"):
        files.decode(data)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (path := tmp_path / "note.html").write_text("old")
    with pytest.raises(RuntimeError), files.replacing(path, bool) as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]
