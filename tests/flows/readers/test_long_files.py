"""A long file takes a quicker way into the lake, which must give just what the way of a short one gives."""

import random
import sqlite3
import threading
import warnings
from concurrent.futures import CancelledError
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyogrio.raw
import pytest
import shapely

from searoom.flows.errors import InputError
from searoom.flows.lake import store
from searoom.flows.lake.plan import file_stamp
from searoom.flows.lake.store import Lake
from searoom.flows.readers import delimited, dispatch
from searoom.flows.readers.coding import decoded, is_coded
from searoom.flows.readers.long_delimited import MOST_CODES, CodingSplitter
from searoom.flows.readers.source import Source
from searoom.flows.readers.text import Block
from searoom.flows.study.options import InputOptions

FORMATS = Path("/work/shared/data/ais/formats")
HEADER = "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,SOG,Name,Ship type,Length,Draught"
CELLS = ["", "", "a", "1.5", "12345678", "123456789", "12345678 and more", "12345678 and mare", "Ærø", " ", "\0", "a\0"]
QUOTED = ['""', '"a"', '"a,b"', '"a""b"', 'a"b', '""""', '"Ærø, and a name that runs on past a stride of 64 bytes, so"']


def split(text, width, wanted):
    return CodingSplitter(",", width, wanted).split(Block(1, text.count("\n"), text.encode()))


@pytest.mark.parametrize("seed", range(12))
def test_cells_are_those_that_arrow_finds(seed):
    draw = random.Random(seed)
    width, line_count = draw.randint(2, 30), draw.choice([8, 511, 512, 513, 1500])
    choices = CELLS + QUOTED * (seed % 2)
    text = "".join(",".join(draw.choices(choices, k=width)) + "\n" for _ in range(line_count))
    wanted, names = sorted(draw.sample(range(width), 2)), [str(at) for at in range(width)]
    expected = pyarrow.csv.read_csv(
        pa.BufferReader(text.encode()),
        pyarrow.csv.ReadOptions(column_names=names),
        convert_options=pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), null_values=[""], strings_can_be_null=True
        ),
    )
    columns = split(text, width, wanted)
    for at in wanted:
        columns[at].validate(full=True)
        assert decoded(columns[at]).to_pylist() == expected[at].to_pylist()
        assert sorted(columns[at].dictionary.to_pylist()) == sorted(set(expected[at].drop_null().to_pylist()))


def test_a_column_with_too_many_values_stays_plain():
    numbers = [str(at) if at % 100 else None for at in range(2 * MOST_CODES)]
    columns = split("".join(f"{number or ''},same\n" for number in numbers), 2, [0, 1])
    assert columns[0].to_pylist() == numbers and not is_coded(columns[0])
    assert columns[1].dictionary.to_pylist() == ["same"]


@pytest.mark.parametrize("line", ['"a\nb",c', '"a"b,c', 'a,"b'])
@pytest.mark.parametrize("lines_after", [0, 600])
def test_an_irregular_block_is_left_to_arrow(line, lines_after):
    assert split("one,two\n" * 511 + line + "\n" + "one,two\n" * lines_after, 2, [0, 1]) is None


@pytest.mark.parametrize("line", ["a", "", "a,b,c", '"a,b"', "," * 5000])
@pytest.mark.parametrize("lines_before", [0, 511, 512, 600])
def test_a_line_with_the_wrong_count_of_cells_is_empty(line, lines_before):
    columns = split("one,two\n" * lines_before + line + "\n" + "one,two\n" * (600 - lines_before), 2, [0, 1])
    for at, word in enumerate(["one", "two"]):
        assert columns[at].to_pylist() == [word] * lines_before + [None] + [word] * (600 - lines_before)


def feed(seed, row_count=3000, odd_lines=()):
    draw = random.Random(seed)

    def mostly(usual, *others):
        return draw.choice(others) if draw.random() < 0.01 else usual

    lines = [
        ",".join([
            mostly(f"13/04/2024 00:{at // 60 % 60:02}:{at % 60:02}", "", "noon", "2024-04-13T01:00:00Z"),
            mostly("Class A", "Class B", "Base Station", ""),
            mostly(f"2190000{at % 20:02}", "", "2190068", "2.19E+08", '"219000001"', "992190001"),
            mostly(f"{55 + at / 1e5:.6f}", "91.0", "", "95", "north", "55°30'N"),
            mostly(f"{11 + at / 1e5:.6f}", "181", "", '"11.5"'),
            mostly("Under way using engine", "Moored", "Unknown value", ""),
            mostly(f"{at % 200 / 10}", "102.3", "", "NULL", "fast", "12 kn"),
            "NET BUOY 7" if at % 20 == 7 else mostly('"MADE, UP"', "", '"THE ""SECOND"""'),
            mostly("Cargo", "Tanker", "Undefined", "Submarine", ""),
            mostly("25", "0", "", "1e9"),
            mostly("2.5", "25.5", "", " " if odd_lines else ""),
        ])
        for at in range(row_count)
    ]  # fmt: skip
    for line in odd_lines:
        lines.insert(draw.randrange(300, row_count), line)
    return "\n".join([HEADER, *lines]) + "\n"


def assert_both_ways_agree(read, monkeypatch, content, **options):
    short = read("ais", content, **options)
    blocks, real_split = [], CodingSplitter.split
    monkeypatch.setattr(CodingSplitter, "split", lambda *given: blocks.append(1) or real_split(*given))
    monkeypatch.setattr(delimited, "LONG_FILE_BYTES", 0)
    long = read("ais", content, **options)
    assert blocks and long.report == short.report and long.report.rows_kept
    pd.testing.assert_frame_equal(long.rows, short.rows, check_exact=True)
    pd.testing.assert_frame_equal(long.set_aside, short.set_aside)


@pytest.mark.parametrize(
    ("odd_lines", "options"),
    [
        ([], {}),
        ([HEADER, "," * 10, "# A note" + "," * 10], {}),
        (["a cut line,", "", "," * 20], {}),
        (['a cut line,"in quotes'], {}),
        ([], {"filter": {"Ship type": ["Cargo"]}, "fill": {"ship_type": "tanker", "draught_m": 4}}),
    ],
)
def test_a_long_file_gives_the_same_lake_and_account(read, monkeypatch, odd_lines, options):
    assert_both_ways_agree(read, monkeypatch, feed(len(odd_lines), odd_lines=odd_lines), **options)


def test_so_does_one_with_decimal_commas(read, monkeypatch):
    text = feed(5).replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    assert_both_ways_agree(read, monkeypatch, text)


@pytest.mark.skipif(not FORMATS.exists(), reason="The providers' files are not beside the checkout.")
@pytest.mark.parametrize(
    "name",
    [
        "aisdk-2024-04-12_head.csv",
        "aisdk_20180601_head_22col.csv",
        "dma_ferry_2024-02-11.csv.gz",
        "helcom_2018.csv",
        "marinecadastre_2020.csv",
        "marinetraffic_2021.csv",
        "spire_20210701.csv",
    ],
)
def test_so_do_the_providers_files(read, monkeypatch, name):
    assert_both_ways_agree(read, monkeypatch, FORMATS / name)


def files_of(folder, *contents):
    lake, files = Lake(folder / "lake"), []
    lake.prepare(())
    for at, content in enumerate(contents):
        path = folder / f"day{at}.csv"
        path.write_text(content, encoding="utf-8")
        files.append((Source("ais", path, path.name, f"id{at}", InputOptions(path=path.name)), file_stamp(path)))
    return lake, files


def test_of_files_read_at_once_the_first_fault_is_told(tmp_path):
    lake, files = files_of(tmp_path, feed(1, 400), feed(2, 400).replace(",55.", ",155."), "")
    turns = []
    with pytest.raises(InputError, match=r"day1\.csv"):
        lake.read_all(files, turns.append)
    assert turns == [0, 1] and [lake.holds(source) for source, _ in files] == [True, False, False]


def test_geopackages_among_them_leave_the_terminal_and_the_filters_of_warnings_alone(tmp_path, capfd):
    lake, files = files_of(tmp_path, feed(1, 400))
    points = shapely.to_wkb(shapely.points([11, 11.01], [55, 55]))
    columns = [np.full(2, 219_000_001), np.array(["2024-01-01T00:00", "2024-01-01T00:01"], "datetime64[ms]")]
    for at in range(3):
        path = tmp_path / f"day{at}.gpkg"
        pyogrio.raw.write(
            path,
            points,
            columns,
            ["mmsi", "time"],
            layer="ais",
            geometry_type="Point",
            crs="EPSG:4326",
            SPATIAL_INDEX="NO",
        )
        with closing(sqlite3.connect(path, isolation_level=None)) as package:
            package.execute("update ais set time = replace(substr(time, 1, 19), 'T', ' ')")  # GDAL remarks on this.
        files.append((Source("ais", path, path.name, f"shapes{at}", InputOptions(path=path.name)), file_stamp(path)))
    filters = list(warnings.filters)

    lake.read_all(files, lambda _: None)

    assert [lake.report(source).rows_kept for source, _ in files[1:]] == [2, 2, 2]
    assert not capfd.readouterr().err and warnings.filters == filters


def test_an_interrupt_calls_off_the_files_that_are_being_read(tmp_path, monkeypatch):
    lake, files = files_of(tmp_path, *[feed(1, 400)] * 4)
    started, ends, real_members = threading.Semaphore(0), [], dispatch._read_members

    def read_when_called_off(source, *others):
        started.release()
        source.is_called_off.__self__.wait(30)
        try:
            real_members(source, *others)
        except CancelledError:
            ends.append(source.label)
            raise

    def interrupt(_):
        assert started.acquire(timeout=30) and started.acquire(timeout=30)
        raise KeyboardInterrupt

    monkeypatch.setattr(store, "core_count", lambda: 2)
    monkeypatch.setattr(dispatch, "_read_members", read_when_called_off)
    with pytest.raises(KeyboardInterrupt):
        lake.read_all(files, interrupt)
    assert {"day0.csv", "day1.csv"} <= set(ends)
    assert [path.name for path in (lake.folder / "ais").iterdir()] == ["schema.parquet"]
