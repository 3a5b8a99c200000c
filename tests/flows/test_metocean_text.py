"""Weather stations' tables, each made up here in the shape that its provider gives it."""

import numpy as np
import pandas as pd
import pytest

from searoom.flows.errors import InputError
from searoom.flows.readers import metocean
from searoom.flows.readers.source import Source
from searoom.flows.study.options import InputOptions

KNMI = """# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 901         3.100       51.700      0.00        Made up
# STN,YYYYMMDD,   HH,   DD,   FH,   FF

  901,20240229,   22,  360,   50,   60
  901,20240229,   23,  990,   10,   10
  901,20240229,   24,    0,    0,    0
  901,20240301,    1,     ,     ,
  901,20240301,    2,   9
"""
SMHI_PREAMBLE = """Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)
Påhittad A;1;SMHIs stationsnät;24.0

Parameternamn;Beskrivning;Enhet
Vindhastighet;medelvärde 10 min, 1 gång/tim;meter per sekund

Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (m);Latitud (decimalgrader);Longitud (decimalgrader)
1990-01-01 00:00:00;2009-12-31 23:59:59;2.0;55.1000;12.1000
2010-01-01 00:00:00;2025-01-01 00:00:00;2.0;55.2000;12.2000

"""
SMHI = """Datum;Tid (UTC);Vindriktning;Kvalitet;Vindhastighet;Kvalitet;;Tidsutsnitt:
2024-03-13;00:00:00;198;G;7.5;G;;Kvalitetskontrollerade historiska data
2024-03-13;01:00:00;186;Y;6.3;Y
2024-03-13;02:00:00;179;R;70.0;R
"""
NDBC = """#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD  TIDE
#yr  mo dy hr mn degT m/s  m/s     m   sec   sec deg    ft
2019 08 01 00 00  99  1.6 99.0 99.00 99.00 99.00 999 10.00
2019 08 01 00 10 999 99.0 99.0  1.07  8.30    MM  99 99.00
"""


@pytest.fixture
def parse(tmp_path):
    def read(text, input_name="hindcast", saved_as="utf-8", **options):
        path = tmp_path / "made_up.txt"
        path.write_bytes(text.encode(saved_as))
        assert input_name in metocean.inputs_in(path)
        return metocean.parse(Source(input_name, path, path.name, "f", InputOptions(path="x", **options)), path)

    return read


def test_knmi_has_tenths_hour_24_and_codes_for_no_direction(parse):
    parsed = parse(KNMI)
    assert parsed.rows["time"].iloc[-1] == pd.Timestamp("2024-03-01 00:00")
    np.testing.assert_allclose(
        parsed.rows[["lon", "lat", "wind_speed_m_s", "wind_from_deg"]],
        [[3.1, 51.7, 6, 360], [3.1, 51.7, 1, np.nan], [3.1, 51.7, 0, np.nan]],
    )
    assert parsed.skipped == {"no_value": 1}
    assert parsed.set_aside[["line", "reason"]].values.tolist() == [[9, "bad_row"]]


def test_knmi_stations_without_positions_are_not_mixed(parse):
    two = "# STN,YYYYMMDD,HH,DD,FF\n901,20240101,1,90,50\n902,20240101,1,90,70\n"
    with pytest.raises(InputError, match="several stations"):
        parse(two)
    assert parse(two, filter={"STN": [902]}).rows["wind_speed_m_s"].tolist() == [7]


def test_smhi_preamble_gives_the_last_position_and_the_height(parse):
    parsed = parse(SMHI_PREAMBLE + SMHI)
    assert parsed.rows[["lon", "lat", "wind_speed_m_s"]].values.tolist() == [
        [12.2, 55.2, 7.5],
        [12.2, 55.2, 6.3],
    ]
    assert parsed.skipped == {"flagged": 1}
    assert "at 24 m" in parsed.warnings[0]


@pytest.mark.parametrize(
    ("text", "saved_as"),
    [
        (SMHI, "utf-8-sig"),
        (SMHI.replace(";", "\t"), "utf-16"),
        (SMHI_PREAMBLE + SMHI.replace("\n", "\r\n"), "cp1252"),
        (SMHI.replace(";", ",").upper(), "utf-8"),
        (SMHI.replace(".", ","), "utf-8"),
        (SMHI.replace("2024-03-13", "13.03.2024"), "utf-8"),
        (SMHI.replace("2024-03-13", "45364"), "utf-8"),
        (SMHI.replace("Tid (", "Tid\u00a0("), "utf-8"),
        (SMHI.replace("2024-03-13", "3/13/2024"), "utf-8"),
    ],
)
def test_smhi_saved_again_reads_the_same(parse, text, saved_as):
    rows = parse(text, saved_as=saved_as).rows
    assert rows["time"].astype(str).tolist() == ["2024-03-13 00:00:00", "2024-03-13 01:00:00"]
    assert rows[["wind_from_deg", "wind_speed_m_s"]].values.tolist() == [[198, 7.5], [186, 6.3]]


def test_an_ambiguous_date_needs_its_format(parse):
    text = SMHI.replace("2024-03-13", "03/04/2024")
    with pytest.raises(InputError, match="date_format"):
        parse(text)
    assert parse(text, date_format="%d/%m/%Y").rows["time"][0] == pd.Timestamp("2024-04-03")


def test_smhi_sea_level_is_in_centimetres(parse):
    text = "Datum Tid (UTC);Havsvattenstånd;Kvalitet;Mätdjup (m)\n2024-03-13 00:00:00;-35.0;G;0\n"
    assert parse(text, "water_levels").rows["level_m"].tolist() == pytest.approx([-0.35])


def test_ndbc_codes_for_missing_go_by_column(parse):
    np.testing.assert_allclose(
        parse(NDBC).rows[["wind_from_deg", "wind_speed_m_s", "hs_m", "tp_s", "wave_from_deg"]],
        [[99, 1.6, np.nan, np.nan, np.nan], [np.nan, np.nan, 1.07, 8.3, 99]],
    )
    assert parse(NDBC, "water_levels").rows["level_m"].tolist() == pytest.approx([3.048])


def test_ndbc_before_1999_has_short_years_and_no_minutes(parse):
    rows = parse("YY MM DD hh WD WSPD\n97 12 31 23 270 11.5\n").rows
    assert rows[["time", "wind_from_deg"]].values.tolist() == [[pd.Timestamp("1997-12-31 23:00"), 270]]
