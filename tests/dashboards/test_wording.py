import pytest

from searoom.dashboards import wording
from searoom.dashboards.spreadsheet_text import as_spreadsheet_text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (None, "–"),
        (float("nan"), "–"),
        (0.09996, "0.10"),
        (9.96, "10"),
        (1249, "1,200"),
        (999_999, "1.0 million"),
        (0.000123, "0.00012"),
        (4.56e-7, "4.6 × 10⁻⁷"),
        (3.21e12, "3.2 × 10¹²"),
        (-0.048, "−0.048"),
    ],
)
def test_a_figure_has_two_digits(value, text):
    assert wording.figure(value) == text


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (100, "100"), (2.0, "2"), (0.1, "0.1"), (1e-6, "10⁻⁶"), (2e6, "2 million")]
)
def test_a_round_figure_drops_only_empty_decimals(value, text):
    assert wording.round_figure(value) == text


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0 %"), (1e-9, "< 0.1 %"), (0.004, "0.4 %"), (0.457, "46 %"), (0.9999, "> 99 %"), (1, "100 %")],
)
def test_only_none_and_all_show_as_0_and_100_per_cent(share, text):
    assert wording.percent(share).replace("\u00a0", " ") == text


@pytest.mark.parametrize(
    ("per_year", "text"),
    [(0, "never in the model"), (0.0307, "once in 33 years"), (1, "once a year"), (4.32, "4.3 times a year")],
)
def test_a_frequency_in_words(per_year, text):
    assert wording.how_often(per_year) == text


def test_compass_points_are_centred():
    assert [wording.compass(bearing) for bearing in (350, 22, 23, 225)] == [
        "north",
        "north",
        "north-east",
        "south-west",
    ]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t=1"])
def test_a_formula_stays_text(text):
    assert as_spreadsheet_text(text) == f"'{text}"


@pytest.mark.parametrize("value", ["-", "-12.5", "a=1", -3, None])
def test_what_is_no_formula_is_left_alone(value):
    assert as_spreadsheet_text(value) == value
