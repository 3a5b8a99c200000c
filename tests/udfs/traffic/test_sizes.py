"""Made-up fleets, in which some ships hide their size."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from searoom.udfs.traffic.habits import measure_habits
from searoom.udfs.traffic.sizes import guess_lengths, pool_lengths
from support.tracks import SEAS, clean, sailing

# Length, speed, turning, share of the time still, and the length of the ships around.
KINDS = {"ocean": (230, 7.5, 10, 0, 130), "coaster": (90, 5, 20, 0.1, 100), "trawler": (22, 2.6, 200, 0.4, 30)}
UNTOLD = {"ais_group": "unknown", "transponder": "", "length_per_beam": 6.0, "draught_m": np.nan, "ballast_share": 0.0}
TYPICAL = {"typical_length_m": 100.0, "typical_length_per_beam": 6.3, "draught_per_length": 0.05, "draught_base_m": 1.0}
TRAITS = ["length_m", "speed_m_s", "turn_deg_per_h", "still_share", "company_m"]


def fleet(seed, count=150):
    random = np.random.default_rng(seed)
    values = np.repeat(list(KINDS.values()), count, axis=0) * random.lognormal(
        0, [0.2, 0.08, 0.4, 0.3, 0.1], (3 * count, 5)
    )
    ships = pd.DataFrame(values, columns=TRAITS).assign(**UNTOLD, **TYPICAL)
    return ships.assign(mmsi=[f"{seed} {no}" for no in ships.index]).set_index(np.repeat(list(KINDS), count))


def guess(known, unknown, *, is_trial=False, table="ships"):
    hidden = unknown.assign(length_m=np.nan)
    ships, blind = (known, hidden) if is_trial else (pd.concat([known, hidden]), hidden[:0])
    tables = [
        {
            name: frame[name].to_numpy(float if name not in ("mmsi", "ais_group", "transponder") else object)
            for name in frame
        }
        for frame in (ships, blind)
    ]
    found = pd.DataFrame(guess_lengths(ships=tables[0], blind=tables[1])[table])
    return found.set_index(unknown.index) if table == "ships" else found


def test_hidden_sizes_come_back_without_falling_short_and_within_their_range():
    hidden = fleet(2)
    found = guess(fleet(1), hidden)
    errors = np.log(found.length_m / hidden.length_m)

    assert errors.std() < 0.25 < 1 < np.log(100 / hidden.length_m).std() + 0.1
    assert (found.length_m.groupby(level=0).sum() / hidden.length_m.groupby(level=0).sum()).between(0.97, 1.15).all()
    assert (errors.abs() < 1.645 * found.spread).mean() > 0.9


@pytest.mark.parametrize("range_m", [500, 4000, 10_000])
def test_the_bands_keep_the_reach_of_a_ram_where_ships_of_many_lengths_sail_alike(range_m):
    known, hidden = (
        fleet(seed, 400).loc["coaster"].assign(length_m=np.random.default_rng(seed).uniform(60, 260, 400))
        for seed in (1, 2)
    )
    length_m, bands = guess(known, hidden).length_m.to_numpy(), guess(known, hidden, table="bands")
    true, by_one_length = (np.exp(-0.1 * range_m / one_m).sum() for one_m in (hidden.length_m, length_m))
    by_bands = (bands.share * np.exp(-0.1 * range_m / (bands.factor * length_m.repeat(5)))).sum()

    assert by_bands == pytest.approx(true, rel=0.15)
    assert range_m < 10_000 or by_one_length < 0.7 * true


def test_with_no_known_ship_the_bands_are_those_of_the_fallbacks_range():
    bands = guess(fleet(1)[:0], fleet(2)[:1], table="bands")
    sample = np.sort(np.minimum(np.random.default_rng(0).lognormal(0, 0.67, 100_000), 4))

    assert [bands.share @ bands.factor**power for power in range(4)] == pytest.approx(
        [np.mean(sample**power) for power in range(4)], rel=0.06
    )


@pytest.mark.parametrize("range_m", [500, 5000, 10_000])
def test_the_pooled_lengths_ram_as_far_as_all_those_behind_them(range_m):
    factors = np.minimum(np.random.default_rng(1).lognormal(0, 0.4, 2000), 3)
    bands = {"class_no": np.r_[np.zeros(2000, int), 1], "factor": np.r_[factors, 1.5], "weight": np.ones(2001)}
    pooled = pd.DataFrame(pool_lengths(bands=bands)["bands"])
    many, lone = pooled[:5], pooled[5:]

    def reach(factor):
        return factor * np.exp(-0.1 * range_m / (120 * factor))

    assert many.share @ reach(many.factor) == pytest.approx(reach(factors).mean(), rel=0.03)
    assert list(lone.factor[lone.share > 0].unique()) == [1.5]


def test_a_ship_is_in_ballast_as_often_as_the_ships_like_it():
    known = fleet(1).assign(ballast_share=lambda ships: np.where(ships.index == "trawler", 0, 0.5))
    found = guess(known, fleet(2)).ballast_share.groupby(level=0).mean()

    assert found.to_dict() == pytest.approx({"ocean": 0.5, "coaster": 0.5, "trawler": 0}, abs=0.03)


def test_large_ships_are_not_taken_for_the_small_craft_that_alone_are_known():
    found = guess(fleet(1).loc["trawler"], fleet(2).loc[["ocean", "coaster"]])

    assert found.length_m.min() > 60
    assert found.length_m.median() == 100
    assert (found.alike_share.max(), found.spread.min()) == (0, 0.67)


def test_one_known_ship_and_the_fallback_make_a_weighted_mean_of_squares():
    known = fleet(1)[:1].assign(length_m=200.0, draught_m=7.0)
    found = guess(known, known.assign(mmsi="other", draught_m=np.nan, speed_m_s=known.speed_m_s * np.exp(0.15)))

    weight = np.exp(-0.5)
    assert found.draught_m.item() == pytest.approx(np.sqrt((weight * 7**2 + 0.3 * 6**2) / (weight + 0.3)), abs=0.05)
    assert found.length_m.item() == pytest.approx(np.sqrt((weight * 200**2 + 0.3 * 100**2) / (weight + 0.3)), abs=0.05)


@pytest.mark.parametrize(
    ("evidence", "length_m"),
    [
        ({}, 100),
        ({"speed_m_s": 3.0}, 40.8),
        ({"speed_m_s": np.nan}, 100),
        ({"transponder": "B"}, 20),
        ({"speed_m_s": 3.0, "ais_group": "tanker", "typical_length_m": 160.0}, 160),
        ({"speed_m_s": 3.0, "draught_m": 12.0}, 72),
    ],
)
def test_with_no_known_ship_the_type_the_transponder_the_speed_and_the_draught_decide(evidence, length_m):
    assert guess(fleet(1)[:0], fleet(2)[:1].assign(**evidence)).length_m.item() == length_m


def test_only_ships_of_its_own_type_and_class_stand_in_for_a_ship():
    one = fleet(1)[:1]
    others = [
        one.assign(mmsi="b", length_m=10.0, transponder="B"),
        one.assign(mmsi="p", length_m=30.0, ais_group="fishing"),
    ]

    assert guess(pd.concat(others), one.assign(transponder="A", ais_group="cargo")).length_m.item() == 100


def test_a_trial_never_draws_on_the_ship_itself():
    known = fleet(1, 10)
    tried = guess(known, known, is_trial=True)

    assert tried.iloc[3].equals(guess(known[known.mmsi != known.mmsi.iloc[3]], known[3:4]).iloc[0])


@pytest.mark.parametrize("sea", SEAS)
def test_habits_do_not_depend_on_how_often_a_ship_reports(sea):
    corners_m = [(0, 0), (0, 18_000), (18_000, 18_000)]
    lists = [clean(sailing(sea, corners_m, step_s))["points"] for step_s in (10, 600)]
    dense, sparse, none = measure_habits(pa.array([*lists, []])).to_pylist()

    assert dense == sparse
    assert (dense["under_way_s"], dense["turned_deg"]) == (7200, 90)
    assert (dense["powered_m"], dense["speed_m2_s"]) == pytest.approx((36_000, 5 * 36_000), rel=1e-4)
    assert 30 <= len(dense["cell_ids"]) <= 36
    assert (none["heard_s"], none["cell_ids"]) == (0, [])
