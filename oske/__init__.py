"""Online knapsack with size estimates, run by the code that is proved.

``__init__.pyi`` lists the public names. Each is imported on first use, so that ``import oske`` is
quick and loads no solver.
"""

import lazy_loader

__version__ = "0.2.0"

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)

# ``from oske import *`` leaves out the two modules, since importing them takes time.
__all__ = [name for name in _names if name not in ("proofkit", "strategies")]
