"""The worker for HiGHS.

HiGHS counts in floating point, and takes a value near 0 or 1 for whole. So each
solution is rounded and priced exactly, and is optimal only if the bound reaches that.
Tighter tolerances are no help: with them, it cuts optima off.
"""

from collections import defaultdict
from collections.abc import Iterable

import highspy

from protocol import (
    Clause,
    Constraint,
    Relaxation,
    Request,
    Status,
    Sum,
    is_true,
    report,
    serve,
)

# Costs are whole, so a gap below 1 proves the optimum. The rest allows for rounding.
PROVING_GAP = 0.75

Terms = Iterable[tuple[int, int]]


def by_column(terms: Terms) -> tuple[dict[int, int], int]:
    """Turn coefficients of literals into those of columns, and a constant."""
    coefs: dict[int, int] = defaultdict(int)
    constant = 0
    for coef, lit in terms:
        coefs[abs(lit) - 1] += coef if lit > 0 else -coef
        constant += coef if lit < 0 else 0
    return coefs, constant


class Program:
    """A relaxation as an integer program."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.column_limits: list[float] = [1] * relaxation.num_vars
        self.hint = [float(value) for value in relaxation.hint]
        self.starts = [0]
        self.columns: list[int] = []
        self.coefs: list[float] = []
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.objective = zip(relaxation.weights, relaxation.paid, strict=True)
        for constraint, lifted in relaxation.constraints:
            self.add(constraint, lifted, relaxation.hint)

    def add(self, constraint: Constraint, lifted: int, hint: list[bool]) -> None:
        lits = [*constraint.lits, lifted] if lifted else constraint.lits
        if isinstance(constraint, Clause):
            self.add_row([(1, lit) for lit in lits], 1, highspy.kHighsInf)
        elif isinstance(constraint, Sum):
            self.add_sum(constraint, lifted)
        else:  # a new column counts the pairs of true literals
            self.column_limits.append(len(lits) // 2)
            if hint:
                self.hint.append(sum(is_true(lit, hint) for lit in lits) // 2)
            terms = [(-2, len(self.column_limits)), *((1, lit) for lit in lits)]
            self.add_row(terms, constraint.odd, constraint.odd)

    def add_sum(self, s: Sum, lifted: int) -> None:
        terms, total = list(zip(s.coefs, s.lits, strict=True)), sum(s.coefs)
        least = s.least if s.least > 0 else -highspy.kHighsInf
        most = s.most if s.most < total else highspy.kHighsInf
        if not lifted:
            self.add_row(terms, least, most)
            return
        if s.least > 0:
            self.add_row([*terms, (s.least, lifted)], least, highspy.kHighsInf)
        if s.most < total:
            self.add_row([*terms, (s.most - total, lifted)], -highspy.kHighsInf, most)

    def add_row(self, terms: Terms, least: float, most: float) -> None:
        coefs, constant = by_column(terms)
        self.columns += coefs.keys()
        self.coefs += coefs.values()
        self.starts.append(len(self.columns))
        self.lower.append(least - constant)
        self.upper.append(most - constant)

    def load(self, highs: highspy.Highs) -> None:
        lp, width = highspy.HighsLp(), len(self.column_limits)
        costs, lp.offset_ = by_column(self.objective)
        lp.num_col_, lp.num_row_ = width, len(self.lower)
        lp.col_cost_ = [costs.get(column, 0) for column in range(width)]
        lp.col_lower_, lp.col_upper_ = [0] * width, self.column_limits
        lp.integrality_ = [highspy.HighsVarType.kInteger] * width
        lp.row_lower_, lp.row_upper_ = self.lower, self.upper
        matrix = lp.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_ = self.starts, self.columns
        matrix.value_ = self.coefs
        if highs.passModel(lp) == highspy.HighsStatus.kError:
            raise ValueError("HiGHS refuses the model")
        if self.hint:
            start = highspy.HighsSolution()
            start.col_value = self.hint
            highs.setSolution(start)


def solve(request: Request) -> Status:
    """Solve on one thread, with no gap."""

    def offer(columns: Iterable[float]) -> int | None:
        values = [x > 0.5 for x in columns][: request.num_vars]
        if (cost := request.cost(values)) is not None:
            report(values)
        return cost

    def on_improvement(event: highspy.highs.HighsCallbackEvent) -> None:
        offer(event.data_out.mip_solution)

    program, highs = Program(Relaxation(request)), highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("random_seed", request.seed)
    highs.setOptionValue("mip_rel_gap", 0.0)
    program.load(highs)
    highs.cbMipImprovingSolution.subscribe(on_improvement)
    highs.setOptionValue("time_limit", float(request.seconds_left()))
    highs.run()

    status, solution = highs.getModelStatus(), highs.getSolution()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Status.UNSATISFIABLE
    cost = offer(solution.col_value) if solution.value_valid else None
    if status != highspy.HighsModelStatus.kOptimal or cost is None:
        return Status.UNKNOWN
    if cost - highs.getInfo().mip_dual_bound > PROVING_GAP:
        return Status.UNKNOWN
    print("o", cost)
    return Status.OPTIMAL


def main() -> None:
    """Answer requests until standard input ends."""
    serve(solve)
