"""How many of the 80 DIMACS graphs the exact solver proves within a time limit, on one thread."""

from concurrent.futures import ThreadPoolExecutor

from harness import Reference, parser, publish, references, solve, table


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--limit", type=float, default=30)
    options.add_argument("--jobs", type=int, default=2, help="graphs at a time")
    arguments = options.parse_args()

    def is_proven(graph: Reference) -> bool:
        limits = ["--method", "exact", "--threads", 1, "--time-limit", arguments.limit]
        result, _ = solve(arguments.binary, graph.path, *graph.options(), *limits)
        if result["bound"] < graph.value or (graph.proven and result["weight"] > graph.value):
            raise SystemExit(f"{graph.name} contradicts its reference: {result}")
        return bool(result["status"] == "optimal")

    rows = []
    for weights in ("unit", "mod200"):
        graphs = references(arguments.graphs, "dimacs", weights)
        with ThreadPoolExecutor(arguments.jobs) as pool:
            left = [graph.name for graph, proven in zip(graphs, pool.map(is_proven, graphs), strict=True) if not proven]
        rows.append([weights, f"{len(graphs) - len(left)} of {len(graphs)}", ", ".join(left)])
    header = ["Weights", f"Proven in {arguments.limit:g} s", "Not proven"]
    publish("exact.md", "proofs", table(header, rows), write=arguments.write)


if __name__ == "__main__":
    main()
