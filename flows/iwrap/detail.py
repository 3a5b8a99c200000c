"""What IWRAP's format cannot hold of an exported study's flows, kept in a comment that only our import reads.

IWRAP gives all ships of a leg and direction one lateral distribution, and knows no spread of speeds and only classes
of length. The comment has each flow as it was. It holds only while the project's legs and traffic are as exported.
"""

import hashlib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

from defusedxml import DefusedXmlException, ElementTree

from searoom.flows.hazards import HAZARDS
from searoom.flows.iwrap.document import Omissions, Part, guid_in
from searoom.flows.seeds import read_seed

Row = dict[str, Any]

_TAG = "searoom_detail"
_REFINED = ("legs", "traffic_distributions", "manoeuvring_aspects_legs")
_INPUTS = {"traffic": "flow", "causation_factors": "factor"}
_NUMBERS = {
    "size_class", "ships_per_year", "speed_kn", "speed_sd_kn", "offset_mean_m", "offset_sd_m", "offset_min_m",
    "offset_max_m", "length_m", "beam_m", "draught_m", "air_draught_m", "ballast_share", "from_share", "to_share",
    "self_overtaking_share", "self_meeting_share", "pace_factor", "factor",
}  # fmt: skip


def detail_comment(project: Element, **rows_by_input: Iterable[Row]) -> str:
    """Each row names its `leg` by the GUID, so that no user's text stands in the comment."""
    detail = Element(_TAG, digest=_digest(project))
    for name, rows in rows_by_input.items():
        for row in rows:
            stated = {
                key: f"{value:.10g}" if key in _NUMBERS else value for key, value in row.items() if value is not None
            }
            SubElement(detail, _INPUTS[name], stated).tail = "\n"
    return f"<!-- {tostring(detail, encoding='unicode')} -->\n"


def read_detail(file: Path, root: Part, link_ids: dict[str, str], omissions: Omissions) -> dict[str, list[Row]] | None:
    """The rows of each input, where the file has them and they still hold. `link_ids` are by the legs' GUIDs."""
    found = re.search(f"<!-- (<{_TAG} .*) -->".encode(), file.read_bytes(), re.DOTALL)
    if not found:
        return None
    try:
        detail = Part(ElementTree.fromstring(found[1]), f"{file} > <{_TAG}>")
    except (ParseError, DefusedXmlException):
        root.refuse(f"the closing comment <{_TAG}> is damaged, and can be deleted")
    if detail.text("digest") != _digest(root.element):
        omissions.add("The exact flows in the closing comment: the legs or their traffic were changed since the export")
        return None
    omissions.add("The traffic is that of the closing comment, which has the exported study's exact flows")
    words = {
        "ship_type": {row["ship_type"] for row in read_seed("ship_types")},
        "direction": {"forward", "reverse"},
        "hazard": set(HAZARDS),
    }
    return {name: [_row(part, link_ids, words) for part in detail.all(tag)] for name, tag in _INPUTS.items()}


def _row(part: Part, link_ids: dict[str, str], words: dict[str, set[str]]) -> Row:
    row: Row = {"link_id": link_ids.get(guid_in(part, "leg")) or part.refuse("no <leg> has the guid in leg")}
    for key in part.element.attrib:
        if key in _NUMBERS:
            row[key] = part.number(key, -1e9, 1e9)
        elif key != "leg":
            row[key] = part.text(key) if part.text(key) in words.get(key, ()) else part.refuse(f"{key} is not known")
    return row


def _digest(project: Element) -> str:
    elements = (one for tag in _REFINED for found in project.iterfind(tag) for one in found.iter())
    return hashlib.sha256(repr([(one.tag, sorted(one.attrib.items())) for one in elements]).encode()).hexdigest()
