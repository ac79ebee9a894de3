"""Turn observed data into random variates.

The public names are listed in `__init__.pyi`. Each loads on first use, so that the command line
can print its help without importing pandas.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
