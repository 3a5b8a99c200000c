"""NetCDF and GRIB files, each made up here in the shape that a provider gives it."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from searoom.flows.errors import InputError
from searoom.flows.readers import metocean
from searoom.flows.readers.source import Source
from searoom.flows.study.options import InputOptions

TIMES = pd.date_range("2024-03-01", periods=4, freq="h")
METRES_A_SECOND = {"units": "m s**-1"}
COPERNICUS_FLAGS = {
    "flag_values": np.arange(5, dtype="i1"),
    "flag_meanings": "no_qc_performed good_data probably_good_data bad_data_that_are_correctable bad_data",
}


def parse(path, input_name="hindcast", area=None, **options):
    source = Source(input_name, path, path.name, "f", InputOptions(path=path.name, **options), area)
    return metocean.parse(source, path)


@pytest.fixture
def saved(tmp_path):
    def save(dataset, **options):
        dataset.to_netcdf(tmp_path / "made_up.nc", **options)
        return tmp_path / "made_up.nc"

    return save


def grid(lon=(3.0,), lat=(52.0,), time_name="time", units="m s**-1", **fields):
    axes = {time_name: TIMES, "latitude": list(lat), "longitude": list(lon)}
    shape = (len(TIMES), len(lat), len(lon))
    return xr.Dataset(
        {name: (tuple(axes), np.ones(shape) * values, {"units": units}) for name, values in fields.items()},
        axes,
    )


def station(**fields):
    return xr.Dataset(fields, {"TIME": TIMES, "LATITUDE": 52.5, "LONGITUDE": 4.5})


@pytest.mark.parametrize("time_name", ["time", "valid_time"])
@pytest.mark.parametrize(("u", "v", "from_deg"), [(0, -5, 0), (-5, 0, 90), (0, 5, 180), (5, 0, 270)])
def test_wind_components_give_where_it_comes_from(saved, time_name, u, v, from_deg):
    rows = parse(saved(grid(time_name=time_name, u10=u, v10=v, u100=9, v100=9))).rows
    assert list(rows["time"]) == list(TIMES)
    assert rows["wind_speed_m_s"].tolist() == [5] * 4
    assert rows["wind_from_deg"].tolist() == pytest.approx([from_deg] * 4)


def test_final_values_go_before_preliminary_ones_which_fill_the_end(saved):
    final = grid(u10=np.reshape([1, 2, np.nan, np.nan], (4, 1, 1)), v10=0)
    both = xr.concat([grid(u10=7, v10=0), final], pd.Index([5, 1], name="expver"))
    assert parse(saved(both)).rows["wind_speed_m_s"].tolist() == [1, 2, 7, 7]


def test_packed_values_are_unpacked_and_rain_is_no_wave_period(saved):
    dataset = grid(units="m", swh=np.reshape([1.25, np.nan, 3, 4], (4, 1, 1)), tp=0.002)
    dataset["tp"].attrs["long_name"] = "Total precipitation"
    packing = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 2, "_FillValue": -32767}
    parsed = parse(saved(dataset, encoding={"swh": packing}))
    assert parsed.rows["hs_m"].tolist() == pytest.approx([1.25, 3, 4])
    assert "tp_s" not in parsed.rows
    assert parsed.skipped == {"no_value": 1}


@pytest.mark.parametrize(
    ("area", "kept_lon"),
    [((-0.5, 51.5, 0.5, 52.5), [-1, 0, 1]), ((179.5, 51.5, -179.5, 52.5), [-180, -179, 179])],
)
def test_only_the_area_is_read_from_a_falling_grid_of_0_to_360(saved, area, kept_lon):
    lon = np.arange(360.0)
    parsed = parse(saved(grid(lon, np.arange(56.0, 48, -1), u10=lon, v10=0)), area=area)
    assert set(kept_lon) <= set(parsed.rows["lon"])
    assert parsed.rows["lon"].nunique() <= 5
    assert sorted(set(parsed.rows["lat"])) == [51, 52, 53]
    assert (parsed.rows["wind_speed_m_s"] == parsed.rows["lon"] % 360).all()
    assert len(parsed.rows) + parsed.skipped["outside_area"] == 4 * 8 * 360


def test_a_dry_area_takes_the_nearest_wet_nodes_and_a_far_grid_is_refused(saved):
    lon = np.arange(20) / 10
    path = saved(grid(lon, (52.0, 52.1), uo=np.where(lon < 0.65, 0.4, np.nan), vo=0))
    parsed = parse(path, "currents", area=(1.0, 52.0, 1.1, 52.1))
    assert parsed.rows["lon"].max() == 0.6
    assert "km off" in parsed.warnings[0]
    with pytest.raises(InputError, match=r"spans 0 to 1.9° E"):
        parse(path, "currents", area=(20, 52, 21, 53))


def test_a_stations_current_runs_towards_and_flagged_values_are_left_out(saved):
    column = ("TIME", "DEPTH")
    dataset = station(
        HCSP=(column, [[50], [50], [13000], [50]], {"units": "cm s-1", "ancillary_variables": "HCSP_QC"}),
        HCSP_QC=(column, [[1], [2], [4], [0]], COPERNICUS_FLAGS),
        HCDT=(column, [[0], [90], [180], [270]], {"units": "degree"}),
        DEPH=("DEPTH", [2.0], {"positive": "down"}),
    )
    parsed = parse(saved(dataset), "currents")
    assert parsed.rows["u_east_m_s"].tolist() == pytest.approx([0, 0.5, -0.5])
    assert parsed.rows["v_north_m_s"].tolist() == pytest.approx([0.5, 0, 0])
    assert parsed.skipped == {"flagged": 1}


def test_an_older_station_has_its_wind_and_waves_on_different_levels(saved):
    column = ("TIME", "DEPTH")
    dataset = xr.Dataset(
        {
            "WSPD": (column, [[8, np.nan]] * 4, METRES_A_SECOND),
            "WDIR": (column, [[200, np.nan]] * 4, {"units": "degree"}),
            "VHM0": (column, [[np.nan, 2]] * 4, {"units": "m"}),
            "DEPH": (column, [[-29, 0]] * 4, {"positive": "down"}),
        },
        {"TIME": TIMES, "LATITUDE": [52.5, 52.501, 52.5, 52.499], "LONGITUDE": [4.5] * 4},
    )
    parsed = parse(saved(dataset))
    wanted = ["lon", "lat", "wind_speed_m_s", "wind_from_deg", "hs_m"]
    assert parsed.rows[wanted].values.tolist() == [[4.5, 52.5, 8, 200, 2]] * 4
    assert "at 29 m" in parsed.warnings[0]


def test_a_profile_gives_its_top_level_that_has_data_whatever_the_calendar_is_called(saved):
    by_level = np.array([[0.1] * 4, [0.2] * 4, [0.9, np.nan, np.nan, np.nan]])
    seconds = {"units": "seconds since 1970-01-01 00:00:00+0:00", "calendar": "julian"}
    attributes = {"units": "m/s", "standard_name": "sea_water_speed"}
    dataset = xr.Dataset(
        {"VX": (("z", "time"), by_level, attributes), "VY": (("z", "time"), -by_level, attributes)},
        {
            "time": ("time", 1709251200 + 3600 * np.arange(4), seconds),
            "z": ("z", [-9, -3, -1], {"positive": "up"}),
        },
    )
    rows = parse(saved(dataset), "currents").rows
    assert list(rows["time"]) == list(TIMES)
    assert rows["u_east_m_s"].tolist() == [0.2] * 4
    assert "lon" not in rows
    assert parse(saved(dataset), "currents", filter={"z": [-9]}).rows["u_east_m_s"].tolist() == [0.1] * 4


def test_a_day_that_only_a_models_calendar_has_is_set_aside(saved):
    days = ("time", [57, 58, 59, 60], {"units": "days since 2024-01-01", "calendar": "360_day"})
    parsed = parse(saved(grid(u10=1, v10=1).assign_coords(time=days)))
    assert parsed.rows["time"].dt.strftime("%m-%d").tolist() == ["02-28", "02-29", "03-01"]
    assert parsed.set_aside[["line", "reason"]].values.tolist() == [[3, "bad_time"]]


def test_options_name_a_variable_its_unit_and_the_clock(saved):
    towards = {"units": "degrees", "standard_name": "wind_to_direction"}
    path = saved(station(Blow=("TIME", [10] * 4), heading=("TIME", [90] * 4, towards)))
    options = {"columns": {"wind_speed_m_s": "blow"}, "units": {"wind_speed_m_s": "knots"}}
    first = parse(path, timezone="Europe/Amsterdam", **options).rows.iloc[0]
    assert first["time"] == pd.Timestamp("2024-02-29 23:00")
    assert first["wind_speed_m_s"] == pytest.approx(5.14444)
    assert first["wind_from_deg"] == 270


@pytest.mark.parametrize(("name", "sign"), [("elevation", -1), ("deptho", 1)])
def test_depth_is_positive_down_and_land_stays_negative(saved, name, sign):
    depths = (("lat", "lon"), sign * np.array([[12.0, -3.0]]), {"units": "m"})
    path = saved(xr.Dataset({name: depths}, {"lat": [55.0], "lon": [12.0, 12.1]}))
    assert parse(path, "bathymetry").rows["depth_m"].tolist() == [12, -3]
    assert metocean.inputs_in(path) == ["bathymetry"]


@pytest.mark.parametrize(
    ("dataset", "message"),
    [
        (grid(si10=5), "nothing gives wind_from_deg"),
        (grid(t2m=280), "It holds: t2m"),
        (grid(u10=1, v10=1, units="K"), "'K' is no unit for u10"),
        (grid(u10=1, v10=1).expand_dims(number=3), "3 values along 'number'"),
    ],
)
def test_what_cannot_be_read_is_named(saved, dataset, message):
    with pytest.raises(InputError, match=message):
        parse(saved(dataset))


@pytest.mark.parametrize("layout", ["NETCDF3_64BIT", "NETCDF4"])
def test_a_truncated_file_is_refused(saved, layout):
    path = saved(grid(np.arange(50.0), u10=1, v10=1), format=layout)
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="cut short"):
        parse(path)


def test_a_member_of_an_archive_may_hold_nothing_of_use(saved, tmp_path):
    source = Source("hindcast", tmp_path / "era5.zip", "era5.zip", "f", InputOptions(path="era5.zip"))
    parsed = metocean.parse(source, saved(grid(t2m=280)))
    assert parsed.rows.empty
    assert "t2m" in parsed.warnings[0]


def test_an_error_page_is_not_recognised(tmp_path):
    (tmp_path / "wind.nc").write_text("<html>403 Forbidden</html>")
    assert not metocean.recognises(tmp_path / "wind.nc")


def test_grib_gives_the_10_m_wind_beside_other_levels(tmp_path):
    eccodes = pytest.importorskip("eccodes")
    with (tmp_path / "made_up.grib").open("wb") as file:
        for short_name, value in {"2t": 280, "100u": 20, "100v": 20, "10u": 3, "10v": 4}.items():
            message = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2")
            eccodes.codes_set(message, "shortName", short_name)
            eccodes.codes_set_values(message, np.full(eccodes.codes_get_size(message, "values"), float(value)))
            eccodes.codes_write(message, file)
    rows = parse(tmp_path / "made_up.grib", area=(3, 51, 5, 53)).rows
    assert set(rows["wind_speed_m_s"]) == {5}
    assert sorted(set(rows["lat"])) == [50, 52, 54]
