"""An anytime, incremental MaxSAT solver.

`solve` answers one problem. A `Solver` keeps one that changes, and can stand in for PySAT's RC2.
"""

from ._formula import Problem
from ._helper import SolverError
from ._results import Conflict, Result, SolverWarning, Status
from ._solve import solve
from ._solver import Solver

__all__ = ["Conflict", "Problem", "Result", "Solver", "SolverError", "SolverWarning", "Status", "solve"]
__version__ = "0.1.0"
