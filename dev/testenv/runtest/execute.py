"""Run notebook argv[1] on the kernel "gonb" and save it as argv[2], timing each cell.

The kernel's own time stamps are in whole seconds, so the clock is read here.
"""

import json
import sys
import time
from pathlib import Path

from nbclient import NotebookClient
from nbformat import NotebookNode, reads


def start(cell: NotebookNode, **_: object) -> None:
    cell.metadata["seconds"] = -time.perf_counter()


def stop(cell: NotebookNode, **_: object) -> None:
    cell.metadata["seconds"] += time.perf_counter()


source, target = Path(sys.argv[1]), Path(sys.argv[2])
executed = NotebookClient(
    reads(source.read_text(encoding="utf-8"), as_version=4),
    kernel_name="gonb",
    timeout=900,
    allow_errors=True,
    on_cell_execute=start,
    on_cell_executed=stop,
).execute(cwd=source.parent)
target.write_text(json.dumps(executed), encoding="utf-8")
