"""Why each operation of a finished plan starts when it does, whichever search or release made that plan.

The plan is laid on a board as it is. The core then places one operation again, with all the others where they are, and
its record of waits is the answer. Importing this package loads numba.
"""

from solver.explaining.explanation import Explanation, Wait, explain

__all__ = ["Explanation", "Wait", "explain"]
