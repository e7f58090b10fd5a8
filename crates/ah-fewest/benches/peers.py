"""Compare the crate with OR-Tools' CP-SAT and the binpacking package, on the same files.

Usage: peers.py PROGRAM DATA, where PROGRAM is a release build of the example `solve`, and DATA has
the folders `packingsolver` and `bpplib/sample`. It takes the real order and the first file of each
BPPLIB set. Each contestant runs alone, in a process of its own, and its CPU time is counted.
"""

import csv
import math
import multiprocessing
import resource
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import binpacking
from ortools.sat.python import cp_model

# CP-SAT is asked to stop after this much CPU time. Whoever runs on past the grace is ended.
SECONDS = 6
GRACE = 4


@dataclass(frozen=True)
class Instance:
    name: str
    capacity: int
    # Sizes from the largest down, each with its count.
    demands: list[tuple[int, int]]


# The bins of a packing, if one was found, and whether they are proved fewest.
Answer = tuple[int | None, bool]


def instances(data: Path) -> Iterator[Instance]:
    saw_cut = 4
    order = csv.DictReader((data / "packingsolver/2024-04-21_items.csv").read_text().splitlines())
    demands = [(int(row["X"]) + saw_cut, int(row["COPIES"])) for row in order]
    yield Instance("the real order", 6000 + saw_cut, sorted(demands, reverse=True))
    sample = data / "bpplib/sample"
    first: dict[str, str] = {}
    for row in csv.DictReader((sample / "bounds.csv").read_text().splitlines()):
        first.setdefault(row["set"], row["file"])
    for file in first.values():
        _, capacity, *numbers = map(int, (sample / file).read_text().split())
        demands = sorted(zip(numbers[::2], numbers[1::2], strict=True), reverse=True)
        yield Instance(Path(file).stem, capacity, demands)


def fewest(program: str, instance: Instance) -> Answer:
    rows = [(len(instance.demands), instance.capacity), *instance.demands]
    text = "".join(f"{first} {second}\n" for first, second in rows)
    bins, bound = map(int, subprocess.check_output([program], input=text, text=True).split())
    return bins, bins == bound


def package(instance: Instance) -> Answer:
    items = [size for size, count in instance.demands for _ in range(count)]
    return len(binpacking.to_constant_volume(items, instance.capacity)), False


def assignment(instance: Instance) -> Answer:
    """A variable for how many of each size go into each bin. First Fit Decreasing is the hint."""
    model = cp_model.CpModel()
    sizes = [size for size, _ in instance.demands]
    used: list[cp_model.IntVar] = []
    bins = []
    for hints in first_fit_decreasing(instance):
        is_used = model.new_bool_var("")
        held = [model.new_int_var(0, count, "") for _, count in instance.demands]
        model.add(cp_model.LinearExpr.weighted_sum(held, sizes) <= instance.capacity * is_used)
        if used:
            model.add_implication(is_used, used[-1])
        for variable, hint in zip([is_used, *held], [1, *hints], strict=True):
            model.add_hint(variable, hint)
        used.append(is_used)
        bins.append(held)
    for kind, (_, count) in enumerate(instance.demands):
        model.add(cp_model.LinearExpr.sum([held[kind] for held in bins]) == count)
    total = sum(size * count for size, count in instance.demands)
    model.add(cp_model.LinearExpr.sum(used) >= math.ceil(total / instance.capacity))
    model.minimize(cp_model.LinearExpr.sum(used))
    return cp_sat(model)


def first_fit_decreasing(instance: Instance) -> Iterator[list[int]]:
    left = [count for _, count in instance.demands]
    while any(left):
        room, held = instance.capacity, []
        for kind, (size, _) in enumerate(instance.demands):
            held.append(min(left[kind], room // size))
            left[kind] -= held[-1]
            room -= held[-1] * size
        yield held


def arc_flow(instance: Instance) -> Answer:
    """Valério de Carvalho's model: a bin is a path through its levels, an arc for each item."""
    model = cp_model.CpModel()
    levels = {0}
    into, out_of = defaultdict(list), defaultdict(list)
    for size, count in instance.demands:
        most = min(count, instance.capacity // size)
        starts = {level + size * before for level in levels for before in range(most)}
        arcs = []
        for start in sorted(start for start in starts if start + size <= instance.capacity):
            arcs.append(model.new_int_var(0, count, ""))
            out_of[start].append(arcs[-1])
            into[start + size].append(arcs[-1])
            levels.add(start + size)
        model.add(cp_model.LinearExpr.sum(arcs) >= count)
    for level in sorted(levels - {0}):
        model.add(cp_model.LinearExpr.sum(out_of[level]) <= cp_model.LinearExpr.sum(into[level]))
    model.minimize(cp_model.LinearExpr.sum(out_of[0]))
    return cp_sat(model)


def cp_sat(model: cp_model.CpModel) -> Answer:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    # Or else presolve reorders the bins, and the hint no longer holds.
    solver.parameters.keep_symmetry_in_presolve = True

    # Its own limit goes by the clock, which would be unfair on a busy machine.
    def watch() -> None:
        while True:
            time.sleep(0.05)
            if time.process_time() > SECONDS:
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    status = solver.solve(model)
    is_found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if is_found else None, status == cp_model.OPTIMAL


def cell(contestant: Callable[[Instance], Answer], instance: Instance) -> str:
    """The bins, bold if they are proved fewest, and the seconds."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS + GRACE, SECONDS + GRACE))
        sender.send(contestant(instance))

    start, process = children_time(), context.Process(target=run)
    process.start()
    process.join()
    if process.exitcode == 1:
        sys.exit(f"a contestant failed on {instance.name}")
    bins, is_proved = receiver.recv() if receiver.poll() else (None, False)
    if bins is None:
        return "none"
    mark = "**" if is_proved else ""
    return f"{mark}{bins:,}{mark} in {children_time() - start:.2f}"


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    contestants: dict[str, Callable[[Instance], Answer]] = {
        "`fewest`": partial(fewest, sys.argv[1]),
        "CP-SAT, assignment": assignment,
        "CP-SAT, arc flow": arc_flow,
        "`binpacking`": package,
    }
    print("| file |", " | ".join(contestants), "|")
    print("|---" * (1 + len(contestants)) + "|")
    for instance in instances(Path(sys.argv[2])):
        cells = (cell(contestant, instance) for contestant in contestants.values())
        print(f"| {instance.name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
