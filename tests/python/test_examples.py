import doctest
import pathlib
import re

import batch
import jacobian
import networkx as nx
import numpy as np
import preconditioner
import pytest
from scipy import sparse

ROOT = pathlib.Path(__file__).resolve().parents[2]


def python_in(page):
    blocks = re.findall(r"^```py(?:thon|con)\n(.*?)^```",
                        (ROOT / page).read_text(), re.M | re.S)
    assert blocks
    return blocks


def test_the_preconditioner_makes_the_iterations_fall():
    counts = []
    for side in 40, 120:
        matrix = preconditioner.poisson(side)
        x, iterations = preconditioner.solve(matrix,
                                             preconditioner.multigrid(matrix))
        assert np.linalg.norm(matrix @ x - 1) < 1e-4 * side
        assert 4 * iterations < preconditioner.solve(matrix)[1]
        counts.append(iterations)
    assert counts[1] <= counts[0] + 4  # Smoothing alone would triple them.
    assert len(preconditioner.hierarchy(matrix, 0.08)[0]) >= 2


def test_the_preconditioner_follows_strong_connections():
    matrix = preconditioner.poisson(100, 1e-3)
    blind, filtered = (
        preconditioner.solve(matrix, preconditioner.multigrid(matrix, least))[1]
        for least in (0, 0.08))
    assert 3 * filtered < blind


def test_fixed_rows_do_not_stall_the_hierarchy():
    matrix = sparse.block_diag([preconditioner.poisson(40), sparse.eye(1000)],
                               format="csr")
    assert preconditioner.hierarchy(matrix, 0.08)[1].shape[0] <= 300


def test_the_jacobian_is_recovered_from_few_evaluations():
    evaluations, error = jacobian.demonstrate(30)
    assert evaluations < 20 and error < 1e-5


def test_a_batch_has_an_answer_for_each_graph():
    graphs = [nx.gnm_random_graph(size, size, seed=size)
              for size in (1, 30, 2, 17, 40)]
    found = batch.mis_of_each(list(map(nx.to_scipy_sparse_array, graphs)), 2)
    assert len(found) == len(graphs)
    for graph, members in zip(graphs, found):
        square = nx.power(graph, 2)
        assert nx.is_dominating_set(square, members)
        assert not square.subgraph(members).edges


def test_the_readme():
    names = {}
    exec("".join(python_in("README.md")), names)
    assert names["r"].verified
    assert set(names["clusters"].values()) == set(names["members"])


@pytest.mark.parametrize("page", ["docs/python.md", "docs/solvers.md"])
def test_the_manual(command_line, page):
    command_line("sweep", "--algorithm", "luby", "--graph", "path:9", "-o",
                 "runs.jsonl")
    names, runner = {}, doctest.DocTestRunner()
    for block in python_in(page):
        if not block.startswith(">>>"):
            exec(block, names)
            continue
        test = doctest.DocTestParser().get_doctest(block, names, "docs", "", 0)
        assert runner.run(test, clear_globs=False).failed == 0
        names = test.globs
