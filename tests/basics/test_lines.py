import gzip

import pytest

from basics.errors import UserError
from basics.files import read_lines


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_lines_keep_their_numbers(tmp_path, encoding, pack):
    path = tmp_path / "lines"
    path.write_bytes(pack("a\r\n \r\nb\r\n\x1a".encode(encoding)))
    assert list(read_lines(path, 100, pytest.fail)) == [(1, "a\n"), (3, "b\n")]


@pytest.mark.parametrize("unit", [b"\n", b" " * 1000 + b"\n", b"\n" * 5000 + b"{}\n", b"x"], ids=len)
def test_a_bomb_is_refused(tmp_path, unit):
    path = tmp_path / "bomb.gz"
    path.write_bytes(gzip.compress(unit * (2**20 // len(unit))) * 1000)
    with pytest.raises(UserError, match="than the limit"):
        list(read_lines(path, 2**20, pytest.fail))


def test_a_cut_off_file_is_read_as_far_as_it_goes(tmp_path):
    path, warnings = tmp_path / "cut.gz", []
    path.write_bytes(gzip.compress(b"a\nb\n")[:-6])
    assert len(list(read_lines(path, 100, warnings.append))) == 2
    assert "cut off" in warnings[0]
