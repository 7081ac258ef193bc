"""Compares sequential elimination with Tables 1 to 3 of Gendron, Hertz and St-Louis."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import harness

# Each base, with its average improvement in Table 3.
BASES = {"size": 50, "degree": 43, "linear": 55, "dsatur": 60, "tabucol": 64}
LOWER = ["min", "penalty", "improved-penalty"]

# The lower bounds are compared on the graphs of up to this many vertices.
LOWER_UP_TO = 400


@dataclass(frozen=True)
class Entry:
    """One graph under one base. The pairs are h and h*."""

    name: str
    clique: int
    ours: tuple[int, int]
    paper: tuple[int, int]
    finished: bool
    seconds: float

    def cell(self) -> str:
        cut = "" if self.finished else "†"
        return f"{self.ours[0]} → {self.ours[1]}{cut} ({self.paper[0]} → {self.paper[1]})"


def measure(binary: Path, graphs: Path, row: dict[str, str], base: str, limit: float) -> Entry:
    result, run = harness.solve(binary, "bound", graphs / row["file"], "--base", base, "--time-limit", limit)
    if result["eliminated"] < int(row["W"]):
        raise SystemExit(f"{row['file']}: the bound by {base} is below a known clique")
    name = re.sub(r"(\.(clq|col|b|gz))+$", "", Path(row["file"]).name)
    ours, paper = (result["base"], result["eliminated"]), (int(row[base]), int(row[f"{base}*"]))
    return Entry(name, int(row["W"]), ours, paper, result["finished"], run.seconds)


def improvement(entries: list[Entry], *, ours: bool) -> str:
    """The paper's ratio, in percent, over the graphs on which h is above the largest known clique."""
    bounds = [(*(entry.ours if ours else entry.paper), entry.clique) for entry in entries]
    ratios = [(h - eliminated) / (h - clique) for h, eliminated, clique in bounds if h > clique]
    return f"{100 * mean(ratios):.1f}" if ratios else "none"


def summary(results: dict[str, list[Entry]], limit: float) -> str:
    rows = []
    for base, entries in results.items():
        done = [entry for entry in entries if entry.finished]
        same = [sum(entry.ours[i] == entry.paper[i] for entry in among) for i, among in enumerate((entries, done))]
        ratios = [improvement(done, ours=True), improvement(done, ours=False), BASES[base]]
        brock = next((f"{entry.seconds:.2f}" for entry in done if entry.name == "brock800_1"), "")
        seconds = f"{sum(entry.seconds for entry in entries):.1f}"
        rows.append([f"`{base}`", f"{len(done)} of {len(entries)}", *same, *ratios, seconds, brock])
    header = ["Base", f"Finished in {limit:g} s", "h equal", "h\\* equal", "Ratio", "Paper's ratio", "Table 3"]
    return harness.table([*header, "Seconds in all", "brock800_1"], rows)


def lower_bounds(binary: Path, graphs: Path, rows: list[dict[str, str]]) -> str:
    table = []
    for method in LOWER:
        results = [harness.solve(binary, "bound", graphs / row["file"], "--lower", method)[0] for row in rows]
        pairs = [(result["lower_on_graph"], result["lower_on_subgraph"]) for result in results]
        reached = [sum(pair[i] >= int(row["W"]) for pair, row in zip(pairs, rows, strict=True)) for i in (0, 1)]
        better = [sum(pair[i] > pair[1 - i] for pair in pairs) for i in (0, 1)]
        table.append([f"`{method}`", len(rows), *reached, *better])
    return harness.table(["Method", "Graphs", "W on G", "W on G\\*", "Better on G", "Better on G\\*"], table)


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--limit", type=float, default=5, help="seconds for each graph and base")
    parser.add_argument("--only", default="", help="a regular expression that picks graphs")
    parser.add_argument("--bases", nargs="+", default=list(BASES), choices=list(BASES))
    arguments = parser.parse_args()
    with Path(__file__).with_suffix(".tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if re.search(arguments.only, row["file"])]
    binary, graphs, limit = arguments.binary, arguments.graphs, arguments.limit
    results = {base: [measure(binary, graphs, row, base, limit) for row in rows] for base in arguments.bases}

    by_graph = zip(*results.values(), strict=True)
    cells = [[entries[0].name, entries[0].clique, *map(Entry.cell, entries)] for entries in by_graph]
    blocks = {
        "graphs": harness.table(["Graph", "W", *(f"`{base}`" for base in results)], cells),
        "summary": summary(results, limit),
        "lower": lower_bounds(binary, graphs, [row for row in rows if int(row["size"]) <= LOWER_UP_TO]),
    }
    for block, text in blocks.items():
        harness.publish("elimination.md", block, text, write=arguments.write)


if __name__ == "__main__":
    main()
