"""The project as a whole: its settings, what it leaves out, and the file."""

import re
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, indent, tostring

import pyarrow.parquet as pq

from searoom.flows.advice.last_run import LastRun, last_run
from searoom.flows.errors import InputError
from searoom.flows.hazards import ADRIFT
from searoom.flows.iwrap.detail import detail_comment
from searoom.flows.iwrap.document import MAX_FILE_BYTES, Omissions
from searoom.flows.iwrap.export.elements import add, as_text, guid
from searoom.flows.iwrap.export.network import Network
from searoom.flows.iwrap.export.surroundings import write_areas, write_drifting
from searoom.flows.iwrap.export.traffic import Traffic
from searoom.flows.iwrap.hazard_names import iwrap_name
from searoom.flows.iwrap.network import MAX_FLOWS
from searoom.flows.lake.store import Lake
from searoom.flows.run.output import output_of
from searoom.flows.study import sections

Row = dict[str, Any]

UNTRIED = "IWRAP itself has not opened a project that Searoom wrote. Check it there before you hand it in."
_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- Exported by Searoom.'
_OUR_RULES = ("min_angle_deg", "min_turn_deg", "max_bend_gap_m", "max_junction_gap_m")
_LAYERS = {"tug": "Tugs", "barrier": "Barriers", "wind_farm": "The farms' outlines, but not their turbines"}


def is_export(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.read(len(_HEAD)) == _HEAD.encode()


def write(study: str | Path, out: str | Path | None, variant: str, file: Path) -> list[str]:
    """Returns what the user must be told, which heads the file too."""
    omissions = Omissions()
    with last_run(study, out, "iwrap_export") as run:
        run.require_variant(variant)
        settings = _settings(Lake(output_of(study, out).lake), variant)
        collision = settings["collision"]
        network = Network(run, variant, collision["waypoint_tolerance_m"], omissions)
        traffic = Traffic(run, variant, network.legs, collision["causation"]) if network.legs else None
        if traffic is None or traffic.flows.empty:
            raise InputError(
                f"The variant '{variant}' has no traffic on any link, and an IWRAP project is made of legs. "
                "Give the study `links`, with `traffic` or `ais`, and run it again."
            )
        (about,) = run.rows("from marts.run_info")
        name = f"{'MADE UP: ' * bool(about['made_up'])}{about['study']} ({variant})"
        project = _root(name, settings["ram"])
        traffic.write(project, omissions)
        network.write_waypoints(project, traffic.sailed)
        network.write_legs(project, settings["ram"]["max_extension_m"])
        write_areas(project, run, variant)
        write_drifting(project, run, variant, settings["drift"], omissions)
        _write_causation(project, settings)
        _note_the_rest(run, variant, settings, omissions)
    indent(project, " ")
    body, flows = tostring(project, encoding="unicode") + "\n", list(traffic.exact_flows())
    detail = detail_comment(project, traffic=flows, causation_factors=traffic.exact_factors())
    if len(flows) > MAX_FLOWS or len(body) + len(detail) > 0.99 * MAX_FILE_BYTES:
        detail = ""
        omissions.add("The exact flows, which are too many for the closing comment that our own import reads")
    listed = "\n- ".join(["What the IWRAP project leaves out, or holds in another form:", *omissions.sentences()])
    # Two hyphens would end the comment.
    head = f"{_HEAD} {UNTRIED}\n{re.sub('-(?=-)', '- ', as_text(listed))}\n-->\n"
    file.write_text(head + body + detail, encoding="utf-8", newline="")
    return [listed, UNTRIED]


def _settings(lake: Lake, variant: str) -> dict[str, Row]:
    """As the variant was run. A setting that the run did not know has its default."""
    found = {}
    for section in ("collision", "contact", "drift", "ram"):
        path = lake.table_path(f"settings_{section}")
        if not path.exists():
            raise InputError(f"{lake.folder} is missing. Type `searoom run STUDY` to make it again.")
        (row,) = pq.read_table(path, filters=[("variant", "=", variant)]).to_pylist()
        found[section] = _defaults(section) | row
    return found


def _defaults(section: str) -> Row:
    return sections.section_models()[section](**sections.with_defaults(section, {})).model_dump()


def _root(name: str, ram: Row) -> Element:
    return add(
        Element(""), "riskmodel", name=name, guid=guid("project", name), fv=2, major=1, minor=20,
        seasons=0, current_season=-1, ship_type_version="1.0", use_built_in_shiptypes=True, trafficAdjustmentFactor=1,
        grounding_safety_margin=0, grounding_safety_margin_by_type=False, calc_squat=False, use_fixed_draught=False,
        use_leg_interaction=True, use_anchor_check=True, height_scale_factor=1,
        default_max_leg_extension_length=ram["max_extension_m"],
    )  # fmt: skip


def _write_causation(project: Element, settings: dict[str, Row]) -> None:
    collision, ram = settings["collision"], settings["ram"]
    # The format has no share of missed turns, so another share goes into the factor for bends.
    missed = collision["missed_turn_share"] / _defaults("collision")["missed_turn_share"]
    by_hazard = collision["causation"] | {"bend": min(collision["causation"]["bend"] * missed, 1)}
    factors = {f"p_{iwrap_name(hazard)}_causation": factor for hazard, factor in by_hazard.items()}
    factors |= {f"p_{iwrap_name(hazard)}_drifting_causation": 1 for hazard in ADRIFT}
    for kind, key in (("allision", "causation"), ("grounding", "grounding_causation")):
        factors |= dict.fromkeys((f"p_{kind}_causation", f"p_{kind}_no_turn_causation"), ram[key])
    element = add(project, "global_settings")
    add(element, "causation_factors", **factors)
    add(
        element, "misc", meantime_between_checks=ram["check_time_s"],
        passengership_reductionfactor=1, fastferry_reduction_factor=1,
    )  # fmt: skip


def _note_the_rest(run: LastRun, variant: str, settings: dict[str, Row], omissions: Omissions) -> None:
    (found,) = run.rows(
        """select
            (select sum(off_route_hours_per_year) from marts.traffic_density where variant = $1) as off_route_hours,
            (select sum(ship_hours_per_year) from marts.traffic_density where variant = $1) as hours,
            (select sum(frequency_per_year) from marts.off_route_collisions where variant = $1) as collisions,
            (select sum(ships_at_anchor) from marts.ships_at_anchor where variant = $1) as anchored,
            (select list(distinct layer) from marts.map_layers where variant = $1) as layers,
            (select max(hours_factor) from marts.shared_hours where variant = $1) as hours_factor,
            (select count(*) from marts.tide_table) as tide_steps""",
        [variant],
    )
    if found["off_route_hours"]:
        omissions.add(
            f"Off-route traffic: {100 * found['off_route_hours'] / found['hours']:.2g} % of the ship-hours under way, "
            f"with its contacts, its groundings and {found['collisions'] or 0:.3g} collisions a year"
        )
    if found["hours_factor"]:
        omissions.add(f"Shared hours, which make some ships collide up to {found['hours_factor']:.3g} times as often")
    if found["anchored"]:
        omissions.add(f"Ships at anchor: {found['anchored']:.3g} at a time, with their contacts and their groundings")
    changed = [key for key in _OUR_RULES if settings["collision"][key] != _defaults("collision")[key]]
    for key in changed:
        omissions.add("Settings that IWRAP lacks", f"collision.{key}")
    if settings["ram"]["model"] != "geometric":
        omissions.add("SAMSON's ram model: IWRAP has the geometric one, so powered contacts and groundings will differ")
    if settings["contact"]["min_passing_distance_nm"] and "object" in (found["layers"] or ()):
        omissions.add("The passing distance: in IWRAP, a lane's tails run through the structures")
    for what in [_LAYERS[layer] for layer in _LAYERS if layer in (found["layers"] or ())]:
        omissions.add(what)
    if found["tide_steps"]:
        omissions.add("Currents")
    omissions.add(
        "The force of the wind, waves, the longest drift, trajectories, channels, calibration and all results"
    )
