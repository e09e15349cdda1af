"""The worker for CP-SAT, from Google's OR-Tools."""

from ortools.sat.python import cp_model

from protocol import Clause, Relaxation, Request, Status, Sum, report, serve


class Model:
    """A relaxation in CP-SAT's terms."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.model = model = cp_model.CpModel()
        self.variables = [model.new_bool_var("") for _ in range(relaxation.num_vars)]
        for constraint, lifted in relaxation.constraints:
            lits = constraint.lits
            if isinstance(constraint, Clause):
                model.add_bool_or(self.literals([*lits, lifted] if lifted else lits))
            elif isinstance(constraint, Sum):
                value = self.weighted(constraint.coefs, lits)
                added = model.add_linear_constraint(
                    value, constraint.least, constraint.most
                )
                if lifted:
                    added.only_enforce_if(self.literals([-lifted]))
            else:  # its XOR asks for an odd number
                inputs = self.literals([*lits, lifted] if lifted else lits)
                model.add_bool_xor([*inputs, not constraint.odd])
        model.minimize(self.weighted(relaxation.weights, relaxation.paid))
        for variable, hinted in zip(self.variables, relaxation.hint, strict=False):
            model.add_hint(variable, hinted)

    def literals(self, lits: list[int]) -> list[cp_model.LiteralT]:
        variables = self.variables
        return [variables[n - 1] if n > 0 else ~variables[-n - 1] for n in lits]

    def weighted(self, coefs: list[int], lits: list[int]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(self.literals(lits), coefs)


class Reporter(cp_model.CpSolverSolutionCallback):
    """Reports the first num_vars values of each solution."""

    def __init__(self, num_vars: int) -> None:
        super().__init__()
        self.num_vars = num_vars

    def on_solution_callback(self) -> None:
        report(list(self.response_proto.solution)[: self.num_vars])


def solve(request: Request) -> Status:
    """Solve on one thread, with no tolerance on the optimum."""
    model = Model(Relaxation(request)).model
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.random_seed = request.seed
    parameters.absolute_gap_limit = 0
    parameters.linearization_level = 2  # or else its LP leaves the clauses out
    parameters.max_time_in_seconds = request.seconds_left()
    status = solver.solve(model, Reporter(request.num_vars))
    if status == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refuses the model: {model.validate()[:200]}")
    if status == cp_model.INFEASIBLE:
        return Status.UNSATISFIABLE
    if status != cp_model.OPTIMAL:
        return Status.UNKNOWN
    print("o", round(solver.objective_value))
    return Status.OPTIMAL


def main() -> None:
    """Answer requests until standard input ends."""
    serve(solve)
