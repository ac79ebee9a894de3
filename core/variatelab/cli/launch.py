"""Start the web app."""

import runpy
import sys
from pathlib import Path


def app_path() -> Path:
    """Locate app.py: inside the package when installed, else in the checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_web" / "app.py"
    return bundled if bundled.is_file() else package.parents[1] / "app.py"


def launch(options: list[str]) -> None:
    """Become `streamlit run app.py`, so that stopping the command stops the server."""
    sys.argv = ["streamlit", "run", str(app_path()), *options]
    runpy.run_module("streamlit", run_name="__main__")
