"""The package as its users see it. The check of the paper computes through nothing else.

``exactapp`` exports ``verify``, so nothing here can import it in turn. It is this package's
parent and is therefore loaded already. Each call is looked up on it when it is made.
"""

import sys

ea = sys.modules[__name__.partition(".")[0]]
