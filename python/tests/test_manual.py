import re
import sys

import nbclient
import nbformat


def test_examples_of_the_manual(root):
    blocks = re.findall(r"(?s)```python\n(.*?)```", (root / "docs" / "python.md").read_text())
    assert len(blocks) >= 4
    # Without its short limits, so that a loaded machine gives the same answers.
    script = re.sub(r"time_limit=\d+", "time_limit=600", "\n".join(blocks))
    exec(script.replace("count=30", "count=30, grace=600, shrink_time=600"), {})


def test_notebook(root, monkeypatch):
    # The kernel is to be this Python, whichever others are installed.
    monkeypatch.setenv("JUPYTER_PATH", f"{sys.prefix}/share/jupyter")
    notebook = nbformat.read(root / "python" / "example.ipynb", as_version=4)
    nbclient.execute(notebook, timeout=None, startup_timeout=600)
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert any("Chair" in data.get("image/svg+xml", "") for data in shown)
    assert any("ZeroDivisionError" in data["text/plain"] for data in shown)
    assert any("<iframe" in data.get("text/html", "") for data in shown)
