"""Execute notebooks in a temporary folder: run_notebooks.py NOTEBOOK...

A notebook fails if it is stored with outputs, raises an error, or draws no picture.
"""

import os
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def outputs(notebook: nbformat.NotebookNode) -> list[nbformat.NotebookNode]:
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def execute(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    if outputs(notebook):
        sys.exit(f"{path} is stored with its outputs: clear them.")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TMPDIR"] = folder  # so that the notebook's own temporary files go too
        NotebookClient(notebook, timeout=600, resources={"metadata": {"path": folder}}).execute()
    pictures = sum("image/png" in output.get("data", {}) for output in outputs(notebook))
    if pictures == 0:
        sys.exit(f"{path} drew no picture.")
    print(f"{path}: {pictures} pictures")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        execute(Path(name))
