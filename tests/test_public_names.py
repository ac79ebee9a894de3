import subprocess
import sys

import variatelab as vl


def test_every_public_name_loads():
    assert all(getattr(vl, name) is not None for name in vl.__all__)
    assert not hasattr(vl, "nothing")


def test_the_engine_imports_no_streamlit_or_plotly():
    code = "from variatelab import *; import sys; print({'streamlit', 'plotly'} & set(sys.modules))"
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == "set()"
