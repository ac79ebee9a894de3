import re
import shlex
from pathlib import Path

import pytest

from tests.exporting.logs import desk
from variatelab.cli import main
from variatelab.data.examples import example_bytes
from variatelab.teaching.papers import judging, reporting
from variatelab.teaching.papers.catalogue import STUDIES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(code, id=page.name)
    for page in PAGES
    for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
]
COMMANDS = [
    line
    for page in PAGES
    for block in re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.S)
    for line in re.findall(r"^variatelab (.*)", block, re.M)
]


@pytest.fixture
def files(tmp_path, monkeypatch):
    rows = [f"2026-03-02 08:{m:02}:00,{'AB'[m % 2]},{m / 4 + 1}" for m in (1, 2, 5, 8, 13, 21)]
    (tmp_path / "tickets.csv").write_text("\n".join(["opened,desk,wait", *rows]))
    calls = [f"2026-03-02 09:{m}:00,9:{m}:10,9:{m + 1}:{m},AGENT,PS" for m in (11, 15, 22, 40, 47)]
    (tmp_path / "calls.csv").write_text("\n".join(["arrived,start,end,outcome,type", *calls]))
    (tmp_path / "visits.csv").write_bytes(example_bytes("service_times"))
    (tmp_path / "geyser.csv").write_bytes(example_bytes("geyser"))
    (tmp_path / "cafe.csv").write_bytes(example_bytes("cafe_arrivals"))
    (tmp_path / "help_desk.csv").write_bytes(example_bytes("help_desk"))
    desk()[1].save(tmp_path / "inputs.json")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("line", COMMANDS)
def test_commands_run(line, files):
    assert main(shlex.split(line, comments=True)) == 0


@pytest.mark.parametrize("code", EXAMPLES)
def test_examples_run(code, files):
    names = {}
    exec(code, names)
    assert "vl" in names


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_counts_of_what_reproduces_are_the_stored_ones():
    page, agreeing = (ROOT / "docs/studies.md").read_text("utf-8"), 0
    for name in STUDIES:
        verdicts = reporting.stored(name)["verdict"].tolist()
        counts = [verdicts.count(v) for v in (judging.AGREES, judging.KNOWN, judging.UNCHECKED)]
        assert re.search(rf"`{name}` \|[^|]*" + "".join(rf"\| {n} " for n in counts), page)
        agreeing += counts[0]
    assert f"{agreeing} reproduce" in (ROOT / "README.md").read_text("utf-8")
