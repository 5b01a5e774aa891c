"""Each node's costs, sleep and faults."""

import pathlib

import pytest

import lockstep


def test_faults_give_the_record_of_the_command_line(same_record):
    result = lockstep.run("luby", "grid:20x20", loss=0.2, crash=0.1,
                          per_node=True, threads=1)
    assert result.verified is False
    assert result.record["result"]["violations"] > 0
    same_record(result, "luby", "grid:20x20", "--loss", 0.2, "--crash", 0.1,
                "--per-node", "--threads", 1)


def test_an_algorithm_may_refuse_faults():
    with pytest.raises(lockstep.InputError, match="cannot run with loss"):
        lockstep.run("det-ruling", "path:5", loss=0.1)


class Napper(lockstep.Program):
    """Node 1 calls in every step, and node 0 sleeps through most of that."""

    outputs = "whole"

    def budget(self, known):
        return 6

    def step(self, node):
        if node.id == 0:
            node.output = (node.output or 0) + len(node.inbox)
            if node.step == 0:
                node.sleep_until(4)
        elif node.step < 6:
            node.broadcast()
            node.wake_at(node.step + 1)


def test_a_program_sleeps_and_misses_its_mail():
    result = lockstep.run(Napper, "path:2", node_costs="costs.csv")
    assert result.output[0] == 2
    assert pathlib.Path("costs.csv").read_text().splitlines() == [
        "node,decided,awake,sent,received", "0,6,2,0,2", "1,6,6,6,0"]


def test_a_program_runs_under_faults():
    result = lockstep.run(Napper, "path:2", loss=1)
    assert result.output[0] == 0
    assert result.record["faults"] == {"lost": 6, "crashed": 0, "flipped": 0}
    assert lockstep.run(Napper, "path:2", crash=1).messages == 0
