import pytest

from basics.errors import UserError
from basics.user_code import load_user_file


def test_a_file_from_windows_with_a_dataclass_loads(tmp_path):
    path = tmp_path / "my task.py"
    source = "from dataclasses import dataclass\r\n@dataclass\r\nclass A:\r\n    x: 'int' = 3\r\nTASK = A()\r\n"
    path.write_bytes(source.encode("utf-16"))
    assert load_user_file(path).TASK.x == 3


@pytest.mark.parametrize(
    ("line", "told"), [("1 / 0", "ZeroDivisionError"), ("def", "SyntaxError"), ("raise SystemExit", "SystemExit")]
)
def test_a_failure_names_its_line(tmp_path, line, told):
    with pytest.raises(UserError, match=rf"task\.py, line 2: {told}"):
        load_user_file(tmp_path / "task.py", f"x = 1\n{line}\n")
