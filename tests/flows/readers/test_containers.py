"""Finding files, archives, damaged downloads and limits."""

import bz2
import gzip
import io
import lzma
import random
import tarfile
import zipfile

import pyarrow as pa
import pytest

from searoom.flows.errors import InputError
from searoom.flows.readers import limits
from searoom.flows.readers.discovery import find_files

_generator = random.Random(2)
LEVELS = [round(_generator.random(), 4) for _ in range(3000)]
TABLE = ("time,lon,lat,level_m\n" + "".join(f"2024-01-01,3,52,{level}\n" for level in LEVELS)).encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def tarred(data):
    content, entry = io.BytesIO(), tarfile.TarInfo("../a.csv")
    entry.size = len(data)
    with tarfile.open(fileobj=content, mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(data))
    return content.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zstd": lambda data: pa.compress(data, "zstd", asbytes=True),
    "zip": lambda data: zipped({"in/a.csv.gz": gzip.compress(data), "README.txt": "Hi", "__MACOSX/._a": "\0"}),
    "tar": tarred,
}


@pytest.mark.parametrize("kind", PACKERS)
def test_an_archive_is_known_by_its_bytes_and_a_cut_one_is_refused(read, kind):
    packed = PACKERS[kind](TABLE)
    assert read("water_levels", packed, name="download.nc")["level_m"] == LEVELS
    read.refuses("water_levels", packed[: len(packed) * 3 // 4], "download.nc", "cut short", name="download.nc")
    assert not (read.folder / "lake.parquet").exists()


def test_every_member_is_read_and_named(read):
    other = "lat;lon;time;level_m\n52;3;2024-01-02;0,5\n52;3;never;0,5\n"
    levels = read("water_levels", zipped({"a.csv": TABLE, "b.csv": other}), name="both.zip")
    assert levels["level_m"] == [*LEVELS, 0.5]
    assert "both.zip/b.csv, line 3" in levels.report.warnings[0]
    assert "b.csv" in levels.set_aside.detail[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("<!DOCTYPE html><html><title>404 Not Found</title></html>", "web page ('404 Not Found')"),
        ("Request failed: quota exceeded", "quota exceeded"),
        ('{"error": "no licence"}', "no licence"),
        ("<Error><Code>AccessDenied</Code></Error>", "AccessDenied"),
        ("", "empty"),
        (bytes(range(256)) * 9, "no table"),
        (b"PAR1 and no more", "cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"SQLite format 3\0" + bytes(99), "can't be read"),
        (zipped({"notes.pdf": "x"}), "no data file"),
    ],
)
def test_a_failed_download_gets_a_plain_message(read, content, words):
    read.refuses("hindcast", content, "era5.nc", words, name="era5.nc")


def test_limits(read, monkeypatch):
    read.refuses("water_levels", TABLE + b"9" * 1_000_001, "line 3002", "longer than")
    read.refuses("water_levels", gzip.compress(gzip.compress(gzip.compress(gzip.compress(TABLE)))), "nested")
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 100_000)
    for pack in (gzip.compress, lambda data: zipped({"a.csv": data})):
        read.refuses("water_levels", pack(b"time,lon,lat,level_m" + b"\n" * 3_000_000), "200 times")
    monkeypatch.setattr(limits, "MAX_VERTICES", 2)
    read.refuses("coastline", 'wkt\n"LINESTRING (0 0, 1 1, 2 0)"', "vertices")


def test_xml_entities_are_refused(read):
    kml = '<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY a "text">]><kml><Placemark><name>&a;</name></Placemark></kml>'
    for encoding in ("utf-8", "utf-16"):
        read.refuses("objects", kml.encode(encoding), "DOCTYPE", name="a.kml")


def test_finding_files(tmp_path):
    names = [
        "d/b.csv",
        "d/a.shp",
        "d/a.dbf",
        "d/.DS_Store",
        "d/~$x.xlsx",
        "d/README.md",
        "d/e/c.csv",
        "f[1].csv",
        "f1.csv",
    ]
    for name in names:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()

    def found(pattern):
        return [path.relative_to(tmp_path).as_posix() for path in find_files(pattern, tmp_path)]

    assert found("d") == found("d/*") == ["d/a.shp", "d/b.csv", "d/e/c.csv"]
    assert found("d/**/*.csv") == ["d/b.csv", "d/e/c.csv"]
    assert found("f[1].csv") == ["f[1].csv"]
    assert found("d\\b.csv") == found(str(tmp_path / "d" / "b.*")) == ["d/b.csv"]
    with pytest.raises(InputError, match=r"Did you mean 'b\.csv'"):
        found("d/bb.csv")
