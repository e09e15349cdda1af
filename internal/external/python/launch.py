"""Start the one worker that slimsat has put beside this file."""

import importlib
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    folder = Path(__file__).parent
    sys.path.insert(0, str(folder))  # which python -I does not do
    sys.dont_write_bytecode = True
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # or NumPy starts a thread for each core
    (worker,) = folder.glob("*_worker.py")
    importlib.import_module(worker.stem).main()
