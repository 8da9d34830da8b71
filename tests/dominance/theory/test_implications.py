import re

import numpy as np
import pytest

from dominance import compare_weights, implications

# The arrows of the paper's figure on the relations that follow from 3 >= 2 >= 1.
FIGURE = [
    *[(2, 1), (3, 2), (4, 2), (6, 4), (6, 3), (8, 4), (9, 3), (9, 6), (10, 5), (12, 4), (12, 6)],
    *[(14, 7), (15, 10), (16, 8), (18, 9), (18, 12), (20, 10), (21, 14), (22, 11), (24, 16), (24, 12)],
]


def pairs(*arguments):
    return {(relation.larger, relation.smaller) for relation in implications(*arguments).relations}


def test_every_arrow_of_the_papers_figure():
    assert set(FIGURE) <= pairs([(3, 2), (2, 1)], 24)


def test_two_over_one_gives_powers_of_two_and_nothing_else():
    # St Petersburg losses have 2 >= 1 but not 3 >= 1.
    assert pairs([(2, 1)], 24) == {(t * 2**k, t) for t in range(1, 13) for k in range(1, 5) if t * 2**k <= 24}


def test_blocks_in_one_ratio_join():
    assert (10, 5) in pairs([(4, 2), (6, 3)], 10)
    assert (2, 1) not in pairs([(4, 2), (6, 3)], 10)


def test_a_chain_may_pass_through_a_premise_beyond_max_size():
    assert pairs([(3, 50), (50, 2)], 3) == {(3, 2)}
    assert implications([(2, 1), (10**9, 1)], 24).relations == implications([(2, 1)], 24).relations


@pytest.mark.parametrize("seed", range(20))
def test_against_a_naive_fixed_point_and_every_reason_is_a_valid_step(seed):
    premises = np.random.default_rng(seed).integers(1, 9, (3, 2)).tolist()
    known, size = {(s, t) for s, t in premises if s != t}, 0
    while len(known) > size:
        size = len(known)
        chained = {(a, d) for a, b in known for c, d in known if b == c and a != d}
        summed = {(a + c, b + d) for a, b in known for c, d in known if a * d == b * c}
        known |= {pair for pair in chained | summed if max(pair) <= 20}
    assert pairs(premises, 20) == known
    for relation in implications(premises, 20).relations:
        rule, numbers = relation.reason.split(":")[0], list(map(int, re.findall(r"\d+", relation.reason)))
        match rule, *numbers:
            case ["premise"]:
                assert [relation.larger, relation.smaller] in premises
            case "scaling", s, t, k:
                assert (s, t) in known
                assert (relation.larger, relation.smaller) == (k * s, k * t)
            case _, a, b, c, d:
                assert {(a, b), (c, d)} <= known
                assert b == c if rule == "transitivity" else a * d == b * c
                assert (relation.larger, relation.smaller) == (
                    (a, d) if rule == "transitivity" else (a + c, b + d)
                )
            case _:
                pytest.fail(relation.reason)


def test_relations_between_unequal_weights_by_hand():
    result = implications([(2, 1)], 4, kronecker=[0.3, 0, 0.7])
    assert [(r.reason.split(":")[0], r.larger, r.smaller) for r in result.weighted_relations] == [
        ("Kronecker product", (0.35, 0.35, 0.15, 0.15), (0.7, 0.3)),
        ("splitting", (1 / 2, 1 / 4, 1 / 4), (1 / 2, 1 / 2)),
        ("splitting", (1 / 3, 1 / 3, 1 / 6, 1 / 6), (1 / 3,) * 3),
        ("replacement", (1 / 3,) * 3, (2 / 3, 1 / 3)),
        ("replacement", (1 / 4,) * 4, (1 / 2, 1 / 4, 1 / 4)),
    ]


def test_a_dominant_pool_is_always_the_more_balanced():
    for relation in implications([(3, 2), (2, 1)], 12, kronecker=[1, 2]).weighted_relations:
        assert compare_weights(relation.larger, relation.smaller).majorization == "theta_more_balanced"


def test_a_long_list_is_cut_short_and_says_so():
    result = implications([(s + 1, s) for s in range(1, 300)], 300)
    assert (len(result.relations), result.relations_complete) == (10_000, False)
    assert implications([], 300).relations_complete
