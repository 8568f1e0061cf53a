import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("page", ["README.md", "python/README.md", "docs/python.md"])
def test_first_example_finds_the_maxwell_stress_without_dotnet(page, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("DOTNET_ROOT", raising=False)
    code = re.search(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)[1]
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert "outer(E,E)" in printed
    assert "dot(E,E)" in printed


def test_example_notebook(tmp_path):
    notebook = nbformat.read(ROOT / "python/example.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    first, *_, last = (cell.outputs[-1].data for cell in notebook.cells if cell.get("outputs") and "data" in cell.outputs[-1])
    assert r"\mathbf{E}" in first["text/latex"]
    assert "Predicted against true" in last["text/html"]
