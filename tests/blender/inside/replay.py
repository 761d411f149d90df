"""A quick engine. It gives the results in recorded/, or goes wrong in the way that the model's name says."""

import json
import shutil
import sys
import time
from pathlib import Path

model, out = Path(sys.argv[2]), Path(sys.argv[sys.argv.index("--out") + 1])
(model.parent / "arguments.json").write_text(json.dumps(sys.argv[1:]))
print("Reading the model", file=sys.stderr, flush=True)  # noqa: T201
if model.stem == "slow":
    time.sleep(600)
if model.stem == "broken":
    sys.exit("ModuleNotFoundError: No module named 'scipy'")
shutil.rmtree(out, ignore_errors=True)
shutil.copytree(model.parent / "recorded", out, copy_function=shutil.copy)
sys.exit(1)
