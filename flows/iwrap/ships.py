"""IWRAP's traffic distributions: ships by type and length class."""

import re
from dataclasses import dataclass, replace
from functools import cache

from searoom.flows.iwrap.document import Omissions, Part
from searoom.flows.readers.words import our_word
from searoom.flows.seeds import read_seed

_LENGTH_CLASS_M = 25
_LEAST_STATED = 0.01
"""IWRAP writes 0, or stray bits near it, for a value that it takes from its own tables."""


@dataclass(frozen=True)
class Category:
    """Ships of one type and length class. None stands for a value that the file does not give."""

    label: str
    ship_type: str
    ships_per_year: float
    length_m: float
    speed_kn: float | None
    beam_m: float | None
    draught_m: float | None
    air_draught_m: float | None
    ballast_share: float
    reduction: float


def read_categories(root: Part, distribution: Part, omissions: Omissions) -> list[Category]:
    name = distribution.text("name")
    if distribution.is_set("dont_use"):
        omissions.add("Traffic distributions that are switched off are left out", name)
        return []
    if distribution.is_set("only_uniform"):
        omissions.add("The switch only_uniform of a traffic distribution is not applied", name)
    scale = root.number("trafficAdjustmentFactor", default=1) * distribution.number("adjustment_factor", default=1)
    misc = root.first("global_settings/misc")
    by_type = {
        "passenger": misc.reduction("passengership_reductionfactor"),
        "fast_ferry": misc.reduction("fastferry_reduction_factor"),
    }
    categories = []
    for kind in distribution.all("shiptypes/shiptype"):
        for part in kind.all("categories/category"):
            ships_per_year = part.number("freq") * kind.number("freq_adjustment", default=1) * scale
            if ships_per_year > 1e6:
                part.refuse("freq, with its adjustment factors, is over a million ships a year")
            if ships_per_year == 0:
                continue
            ship_type = our_word("ship_type", kind.text("name"))
            if ship_type is None:
                omissions.add("Ship types that Searoom does not know become 'other'", kind.text("name"))
            own = [one for one in (part, kind) if one.number("causation_reduction_factor", default=0) > 0]
            reduction = own[0].reduction("causation_reduction_factor") if own else by_type.get(ship_type or "", 1)
            label = f"{name}: {kind.text('name')} {part.text('name')}"
            categories.append(_category(part, label, ship_type or "other", ships_per_year, reduction, omissions))
    return categories


def _category(
    part: Part, label: str, ship_type: str, ships_per_year: float, reduction: float, omissions: Omissions
) -> Category:
    def stated(attribute: str, most: float) -> float | None:
        value = part.number(attribute, 0, most, default=0)
        return value if value >= _LEAST_STATED else None

    length_m = _length_m(part)
    category = Category(
        label=label,
        ship_type=ship_type,
        ships_per_year=ships_per_year,
        length_m=length_m,
        speed_kn=stated("speed", 100),
        beam_m=stated("width", min(length_m, 130)),
        draught_m=stated("draught", 35),
        air_draught_m=stated("height_1", 250),
        ballast_share=part.number("p_ballast", 0, 1, default=0),
        reduction=reduction,
    )
    if None in (category.beam_m, category.draught_m, category.air_draught_m):
        omissions.add("IWRAP's own ship tables: a beam, draught or height of 0 is estimated from type and length")
    if stated("height_2", 250) or stated("height_3", 250):
        omissions.add("The second and third heights of a ship: the first is its air draught", label)
    return category


def _length_m(category: Part) -> float:
    """The middle of a class such as `25-50`, or of the open one at the top."""
    match = re.fullmatch(r">?(\d{1,3}) ?(?:[-+] ?(\d{1,4})?)?", category.text("name"))
    if not match or int(match[1]) > 450:
        category.refuse("the name is no length class, such as 25-50")
    low_m = int(match[1])
    high_m = int(match[2]) if match[2] and low_m < int(match[2]) <= 500 else low_m + _LENGTH_CLASS_M
    return (low_m + high_m) / 2


def with_speed(category: Category, project: list[Category], omissions: Omissions) -> Category | None:
    """A category with no speed takes the mean of the most alike in the project. None where no ship has a speed."""
    if category.speed_kn:
        return category
    omissions.add("A speed of 0 becomes the mean speed of the most alike ships in the project", category.label)
    known = [one for one in project if one.speed_kn]
    of_type = [one for one in known if one.ship_type == category.ship_type]
    alike = [one for one in of_type if one.length_m == category.length_m] or of_type or known
    if not alike:
        return None
    total = sum(one.ships_per_year for one in alike)
    return replace(category, speed_kn=sum(one.ships_per_year * (one.speed_kn or 0) for one in alike) / total)


@cache
def size_class(ship_type: str, length_m: float) -> int:
    """The class of the gross tonnage that the macro `gross_tonnage` estimates."""
    row = next(row for row in read_seed("ship_types") if row["ship_type"] == ship_type)
    constants = {row["name"]: float(row["value"]) for row in read_seed("hull_constants")}
    draught_m, depth_m = (
        float(row[f"{of}_per_length"]) * length_m + float(row[f"{of}_base_m"]) for of in ("draught", "depth")
    )
    side_m = max(depth_m, draught_m + constants["min_freeboard_per_length"] * length_m)
    side_m += float(row["topside_per_length"]) * length_m
    volume_m3 = float(row["block_coefficient"]) * length_m**2 / float(row["length_per_beam"]) * side_m
    tonnage = constants["gt_per_m3"] * volume_m3
    return max(int(row["size_class"]) for row in read_seed("size_classes") if float(row["from_gt"]) <= tonnage)
