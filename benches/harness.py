"""What the benchmarks share: running and timing whole processes, reference values, and tables."""

import argparse
import csv
import json
import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    """One finished process."""

    output: str
    errors: str
    code: int
    seconds: float
    cpu_seconds: float
    peak_mb: float
    timed_out: bool


@dataclass(frozen=True)
class Reference:
    """The best known value for one graph, problem and weighting."""

    path: Path
    problem: str
    weights: str
    value: float
    proven: bool

    @property
    def name(self) -> str:
        return re.sub(r"(\.(clq|wclq|grf|col|mis|mwvc|b|gz|gr|xz))+$", "", self.path.name)

    def options(self) -> list[str]:
        rule = [] if self.weights == "file" else ["--weight-rule", self.weights]
        return ["--problem", self.problem, *rule]


def parser(description: str | None, *, graphs: bool = True) -> argparse.ArgumentParser:
    """The options that every benchmark takes."""
    result = argparse.ArgumentParser(description=description)
    if graphs:
        result.add_argument("graphs", type=Path, help="the folder of public graphs")
    result.add_argument("--binary", type=Path, default=ROOT / "target/release/qualex-ms")
    result.add_argument("--write", action="store_true", help="also put the tables into docs/benchmarks")
    return result


def run(command: Sequence[object], *, limit: float | None = None, env: Mapping[str, str] | None = None) -> Run:
    """Runs a command, killing it after `limit` seconds."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        environment = {**os.environ, **(env or {})}
        started = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=output, stderr=errors, env=environment)
        timer = threading.Timer(limit or 0, os.kill, [process.pid, signal.SIGKILL])
        if limit is not None:
            timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        timed_out = limit is not None and process.returncode == -signal.SIGKILL
        cpu, peak = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
        return Run(output.read(), errors.read(), process.returncode, seconds, cpu, peak, timed_out)


def checked(command: Sequence[object]) -> Run:
    """Runs a command that must succeed."""
    result = run(command)
    if result.code != 0:
        raise SystemExit(f"{' '.join(map(str, command))} exited with {result.code}: {result.errors}")
    return result


def solve(binary: Path, *arguments: object) -> tuple[dict[str, Any], Run]:
    """The JSON result of a qualex-ms command, and its process."""
    result = checked([binary, *arguments, "--format", "json"])
    return json.loads(result.output), result


def references(graphs: Path, folder: str, weights: str | None = None) -> list[Reference]:
    """The rows of reference.tsv for one folder of graphs."""
    with (ROOT / "benches/reference.tsv").open() as file:
        return [
            Reference(graphs / row["file"], row["problem"], row["weights"], float(row["value"]), row["proven"] == "yes")
            for row in csv.DictReader(file, delimiter="\t")
            if row["file"].startswith(f"{folder}/") and weights in (None, row["weights"])
        ]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish(page: str, block: str, text: str, *, write: bool) -> None:
    """Prints `text`; with `write`, also puts it between `<!-- block -->` and `<!-- /block -->` in the page."""
    print(f"{text}\n", flush=True)
    if write:
        path = ROOT / "docs/benchmarks" / page
        opening, closing = f"<!-- {block} -->", f"<!-- /{block} -->"
        before, rest = path.read_text().split(opening)
        path.write_text(f"{before}{opening}\n{text}\n{closing}{rest.split(closing)[1]}")
