"""Colours, and clusters as a solver asks for them."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import lockstep


@pytest.mark.parametrize("k", [1, 2, 3])
def test_colours_are_those_of_networkx_in_the_same_order(k):
    G = nx.relabel_nodes(nx.barabasi_albert_graph(150, 2, seed=k), "n{}".format)
    order = sorted(G, key=lambda node: (-G.degree[node], node))
    assert lockstep.color(G, k, scores=G.degree) == nx.greedy_color(
        nx.power(G, k), lambda *_: order)


def test_only_a_subset_is_coloured():
    assert list(lockstep.color("path:4", 2, scores=[0] * 4,
                               subset=[0, 2, 3])) == [0, -1, 1, 0]
    assert lockstep.color(nx.path_graph("ab"), subset=["b"]) == {
        "a": None, "b": 0}


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil"])
@pytest.mark.parametrize("shape", [(30, 70), (70, 30), (1, 2), (0, 3), (3, 0)])
def test_columns_that_share_a_row_differ(shape, layout):
    dense = np.random.default_rng(0).random(shape) < 0.1 + (shape == (1, 2))
    matrix = sparse.csr_matrix(dense).asformat(layout)
    shared = dense.T.astype(int) @ dense > 0
    expected = []
    for column in range(shape[1]):
        taken = np.array(expected)[shared[column, :column]]
        expected.append(min(set(range(column + 1)) - set(taken)))
    assert list(lockstep.color_columns(
        matrix, scores=[0] * shape[1])) == expected
    colors = lockstep.color_columns(matrix, seed=5)
    assert all(len(set(colors[row])) == row.sum() for row in dense)


def test_a_stored_zero_keeps_columns_apart():
    matrix = sparse.csr_matrix(([0., 1.], [0, 1], [0, 2]), (1, 2))
    assert list(lockstep.color_columns(matrix, scores=[1, 2])) == [1, 0]


def test_what_color_columns_refuses():
    matrix = sparse.eye(2, 3, format="csr")
    with pytest.raises(TypeError, match="sparse"):
        lockstep.color_columns(np.eye(2))
    with pytest.raises(TypeError, match="no k"):
        lockstep.color_columns(matrix, k=3)
    with pytest.raises(lockstep.InputError, match="3 columns"):
        lockstep.color_columns(matrix, scores=[1, 2])
    matrix.indices[0] = 7
    with pytest.raises(lockstep.InputError, match="damaged"):
        lockstep.color_columns(matrix)


def test_compact_clusters_of_a_path():
    # The first pass takes 0 and 5. Of the two nodes that it leaves, neither has
    # enough neighbours for the second, so each joins the cluster beside it.
    assert list(lockstep.aggregate("path:6", scores=[9, 0, 0, 0, 0, 8],
                                   compact=True)) == [0, 0, 0, 5, 5, 5]
    with pytest.raises(lockstep.InputError, match="compact needs k to be 2"):
        lockstep.aggregate("path:8", 3, compact=True)


@pytest.mark.parametrize("compact", [False, True])
def test_nodes_that_are_left_out(compact):
    for out in ["b"], [False, True, False]:
        assert lockstep.aggregate(
            nx.path_graph("abc"), 2, compact=compact, leave_out=out) == {
                "a": "a", "b": None, "c": "c"}
    assert list(lockstep.aggregate([(0, 1)], 2, nodes=3, compact=compact,
                                   leave_out=[0])) == [-1, 1, 2]
    with pytest.raises(lockstep.InputError, match="leave_out: .* no node 9"):
        lockstep.aggregate("path:3", leave_out=[9])
    for wrong in {"leave_out": [0], "subset": [1]}, {"leave_out": "file"}:
        with pytest.raises(TypeError, match="leave_out"):
            lockstep.aggregate("path:3", **wrong)


@pytest.mark.parametrize("labelled", [False, True])
def test_numbers_members_and_summed_weights_agree(labelled):
    G = nx.gnm_random_graph(60, 150, seed=1)
    nx.set_edge_attributes(G, {(a, b): a * b - 7 for a, b in G.edges}, "weight")
    matrix = nx.to_scipy_sparse_array(G)
    # The labels' ranks are not in the order of the nodes.
    source = nx.relabel_nodes(G, "n{}".format) if labelled else matrix
    graph = lockstep.Graph(source, weights="auto")
    nodes = list(graph.nodes)
    options = {"compact": True, "leave_out": nodes[:5]}
    member_of = lockstep.aggregate(graph, **options)
    numbers, members = clusters = lockstep.aggregate(graph, numbered=True,
                                                     **options)
    spread = np.zeros((60, len(members)))
    for place, node in enumerate(nodes):
        if place < 5:
            assert numbers[node] == (None if labelled else -1)
        else:
            assert members[numbers[node]] == member_of[node]
            spread[place, numbers[node]] = 1
    expected = spread.T @ matrix.toarray() @ spread
    np.fill_diagonal(expected, 0)
    for coarse in (lockstep.coarse_graph(graph, clusters),
                   lockstep.coarse_graph(source, member_of, weights="auto")):
        assert (coarse.to_scipy(weights=True).toarray() == expected).all()
        assert set(coarse.to_scipy().data) == {1}
    with pytest.raises(lockstep.InputError, match="no weights"):
        lockstep.coarse_graph(source, clusters).to_scipy(weights=True)
    with pytest.raises(lockstep.InputError, match="a number"):
        lockstep.coarse_graph(graph, lockstep.Clusters(numbers, members[:1]))
