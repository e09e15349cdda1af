"""The examples in the docs run, and print what the page shows after them."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


def test_the_python_page(capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    examples = EXAMPLE.findall((ROOT / "docs/python.md").read_text())
    assert any(output for _, output in examples)
    names: dict[str, object] = {}
    for code, output in examples + EXAMPLE.findall((ROOT / "README.md").read_text()):
        exec(re.sub(r"time=\d+", "max_work=30_000_000", code), names)
        printed = capsys.readouterr().out
        assert not output or printed == output
