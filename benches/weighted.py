"""Weighted graphs from applications: the default method on one thread, without a time limit and with one."""

from auto import Outcome, attempt
from harness import parser, publish, references, table
from structured import is_proven

PAGE = "weighted.md"


def percent(outcome: Outcome, key: str) -> float:
    """How far the weight or the bound is above the reference."""
    return 100 * outcome.excess(outcome.result[key]) / outcome.graph.value


def summary(label: str, outcomes: list[Outcome]) -> list[object]:
    provable = [outcome for outcome in outcomes if outcome.graph.proven]
    return [
        label,
        f"{sum(outcome.reached for outcome in outcomes)} of {len(outcomes)}",
        f"{-min(percent(outcome, 'weight') for outcome in outcomes):.2f}%",
        f"{sum(map(is_proven, provable))} of {len(provable)}",
        f"{max(percent(outcome, 'bound') for outcome in outcomes):.2f}%",
        f"{max(outcome.seconds for outcome in outcomes):.1f}",
    ]


def row(plain: Outcome, timed: Outcome) -> list[object]:
    proof = f"in {timed.seconds:.2f} s, by `{timed.result['bound_by']}`" if is_proven(timed) else ""
    weights = [f"{percent(outcome, 'weight'):+.3f}%" for outcome in (plain, timed)]
    return [plain.graph.name, weights[0], f"{plain.seconds:.2f}", weights[1], f"{percent(timed, 'bound'):+.2f}%", proof]


def main() -> None:
    arguments = parser(__doc__).parse_args()
    graphs = references(arguments.graphs, "weighted")
    plain = [attempt(arguments.binary, graph, "--threads", 1) for graph in graphs]
    timed = [attempt(arguments.binary, graph, "--threads", 1, "--time-limit", 10) for graph in graphs]
    header = ["Run", "Reference reached", "Most short", "Proven, of the known optima", "Loosest bound", "Longest, s"]
    publish(PAGE, "summary", table(header, [summary("No limit", plain), summary("10 s", timed)]), write=arguments.write)
    header = ["Graph", "No limit", "Seconds", "In 10 s", "Its bound", "Proven"]
    publish(PAGE, "graphs", table(header, map(row, plain, timed)), write=arguments.write)


if __name__ == "__main__":
    main()
