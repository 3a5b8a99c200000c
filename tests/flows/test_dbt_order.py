import networkx
import pytest

from searoom.flows.warehouse.dbt_order import chain_costs, in_order


@pytest.mark.parametrize(
    ("running", "expected"),
    [
        (["other"], ["layout_call", "weights", "drift_call", "a", "mart"]),
        (["other_call"], ["layout_call", "weights", "a", "mart", "drift_call"]),
    ],
)
def test_long_chains_go_first_and_small_models_run_beside_a_call(running, expected):
    graph = networkx.DiGraph([("layout_call", "threat_call"), ("weights", "ram_call")])
    graph.add_nodes_from(["drift_call", "mart"])
    networkx.add_path(graph, "abcdefgh")

    assert in_order(sorted(expected), running, chain_costs(graph)) == expected
