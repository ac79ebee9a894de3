"""`python -m variatelab`, for when the `variatelab` command is not on the PATH."""

import sys

from variatelab.cli import main

if __name__ == "__main__":
    sys.exit(main())
