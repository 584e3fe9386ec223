"""One NSGA-II run of a peer library, as a `kind: command` variant.

Usage: peer.py LIBRARY MODEL SEED LOG. Each peer has population 100, 500 generations, two-point
crossover, a chance of 0.01 that a gene flips, and vectorised fitness. It prints its feasible
portfolios, and logs the CPU time of the search alone, without Python's start-up and the imports.
"""

import json
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

POPULATION, GENERATIONS, FLIP = 100, 500, 0.01
Matrix = NDArray[np.float64]
Search = Callable[[int], Matrix]


class Knapsack:
    def __init__(self, model: dict[str, Any]) -> None:
        self.ids: list[str] = model["ids"]
        self.gains: Matrix = np.array(model["objectives"]).T
        self.rows: Matrix = np.array(model["constraints"]).T
        self.bounds: Matrix = np.array(model["bounds"])

    def losses(self, genes: Matrix) -> Matrix:
        return -(genes @ self.gains)

    def excesses(self, genes: Matrix) -> Matrix:
        return genes @ self.rows - self.bounds - 1e-6

    def penalised(self, genes: Matrix) -> Matrix:
        """The violation stands in for the objectives of an infeasible portfolio."""
        violation = np.maximum(self.excesses(genes), 0).sum(axis=1, keepdims=True)
        return np.where(violation > 0, violation, self.losses(genes))


def with_pygmo(knapsack: Knapsack) -> Search:
    import pygmo

    size, objectives = knapsack.gains.shape

    class Problem:
        """pygmo's NSGA-II takes no constraints."""

        def batch_fitness(self, flat: Matrix) -> Matrix:
            return knapsack.penalised(flat.reshape(-1, size)).ravel()

        fitness = batch_fitness

        def get_bounds(self) -> tuple[list[int], list[int]]:
            return [0] * size, [1] * size

        def get_nobj(self) -> int:
            return int(objectives)

        def get_nix(self) -> int:
            return int(size)

    def search(seed: int) -> Matrix:
        # Its mutation draws a gene anew, which flips it half of the time.
        nsga2 = pygmo.nsga2(gen=GENERATIONS, cr=0.999, m=2 * FLIP, seed=seed)
        nsga2.set_bfe(pygmo.bfe(pygmo.member_bfe()))
        start = pygmo.population(Problem(), POPULATION, b=pygmo.member_bfe(), seed=seed)
        return np.array(pygmo.algorithm(nsga2).evolve(start).get_x())

    return search


def with_pymoo(knapsack: Knapsack) -> Search:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.pntx import TwoPointCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling
    from pymoo.optimize import minimize

    class Portfolios(Problem):
        def _evaluate(self, x: Matrix, out: dict[str, Matrix], *_: object, **__: object) -> None:
            out["F"], out["G"] = knapsack.losses(x), knapsack.excesses(x)

    def search(seed: int) -> Matrix:
        size, objectives = knapsack.gains.shape
        problem = Portfolios(n_var=size, n_obj=objectives, n_ieq_constr=len(knapsack.bounds), xl=0, xu=1, vtype=bool)
        nsga2 = NSGA2(
            pop_size=POPULATION,
            sampling=BinaryRandomSampling(),
            crossover=TwoPointCrossover(prob=1.0),
            mutation=BitflipMutation(prob_var=FLIP),
            eliminate_duplicates=True,
        )
        return np.array(minimize(problem, nsga2, ("n_gen", GENERATIONS), seed=seed).pop.get("X"), dtype=float)

    return search


def with_pymoors(knapsack: Knapsack) -> Search:
    import pymoors

    def search(seed: int) -> Matrix:
        nsga2 = pymoors.Nsga2(
            sampler=pymoors.RandomSamplingBinary(),
            crossover=pymoors.TwoPointBinaryCrossover(),
            mutation=pymoors.BitFlipMutation(gene_mutation_rate=FLIP),
            duplicates_cleaner=pymoors.ExactDuplicatesCleaner(),
            # Given as constraints, the limits leave it without one feasible portfolio.
            fitness_fn=knapsack.penalised,
            num_vars=len(knapsack.ids),
            population_size=POPULATION,
            num_offsprings=POPULATION,
            num_iterations=GENERATIONS,
            mutation_rate=1.0,
            crossover_rate=1.0,
            keep_infeasible=True,
            verbose=False,
            seed=seed,
        )
        nsga2.run()
        return np.array(nsga2.population.genes)

    return search


def main(library: str, model: str, seed: str, log: str) -> None:
    knapsack = Knapsack(json.loads(Path(model).read_text()))
    search = {"pygmo": with_pygmo, "pymoo": with_pymoo, "pymoors": with_pymoors}[library](knapsack)
    started = time.process_time()
    genes = search(int(seed) % 2**31)
    cpu = time.process_time() - started
    feasible = genes[(knapsack.excesses(genes) <= 0).all(axis=1)]
    for portfolio in feasible:
        print(";".join(knapsack.ids[project] for project in np.flatnonzero(portfolio)))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    with open(log, "a", encoding="utf-8") as file:
        print(
            json.dumps(
                {"library": library, "cpu": cpu, "megabytes": megabytes, "infeasible": len(genes) - len(feasible)}
            ),
            file=file,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
