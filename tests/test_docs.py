import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(code, id=page.name)
    for page in PAGES
    for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_examples_run(code, tmp_path, monkeypatch):
    rows = [f"2026-03-02 08:{m:02}:00,{'AB'[m % 2]},{m / 4 + 1}" for m in (1, 2, 5, 8, 13, 21)]
    (tmp_path / "tickets.csv").write_text("\n".join(["opened,desk,wait", *rows]))
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    assert "vl" in names


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
