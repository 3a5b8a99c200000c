"""Ram contact and powered grounding: SAMSON's seven course changes (7.2), or the geometric model (7.1)."""

import numpy as np

from searoom.udfs.contact.arguments import ContactSettings, CourseChanges, RamSettings, RamStreams, Targets
from searoom.udfs.contact.integration import edge_rays, ram_bodies
from searoom.udfs.contact.integration.ram_bodies import MAX_DECAYS, Ram
from searoom.udfs.contact.integration.tally import BY_CLASS, BY_ENERGY, Tally, energy_bin_of
from searoom.udfs.contact.scene import ContactScene, class_nos_of, make_scene, ray_counts, strip_jobs
from searoom.udfs.contact.sources import Sources, shifted_share, strip_of_stream
from searoom.udfs.drifting.energy import kinetic_energy_mj
from searoom.udfs.parallel import map_on_cores
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.records import records
from searoom.udfs.runtime.tables import join_tables
from searoom.udfs.runtime.types import Floats, Ints, Record, Table
from searoom.udfs.units import M_S_PER_KN

_WEIGHTS = ("weight", "shifted_weight", "aground_weight")
_BY_LINK = {"link_no": "integer", **dict.fromkeys(_WEIGHTS, "double"), "is_deepened": "boolean"}
_NO_BARRIERS = {"geometry": np.empty(0, object), "stop_share": np.empty(0)}
_SLICES_PER_SCALE = 4.0


@table_udf(by_class=BY_CLASS, by_energy=BY_ENERGY, by_link=_BY_LINK)
def ram_contacts(
    *, targets: Targets, streams: RamStreams, changes: CourseChanges, settings: RamSettings, contact: ContactSettings
) -> Record:
    """Yearly contacts of ships under power, by target. A key may repeat, and SQL sums it.

    contacts = errors × Σ P(course change) × meets × exp(-a r / L)          MARIN, SAMSON, Eq. 7-4 to 7-7

    a is `danger_measure` [-], r the range to the target [m] and L the ship's length [m]. Under the geometric model,
    contacts = ships × causation × the share of the lane that lies on the target. Past the end of a leg that is
    multiplied by exp(-distance past the end / (`check_time_s` × speed)).

    Args:
        targets: The objects and shoals.
        streams: Their weights are the errors, or the ships times the causation factor. [1/year]
        changes: The course changes [°] and their probabilities (Table 7-1).
        settings, contact: `[ram]` and `[contact]`.

    Returns:
        The contacts `by_class` and `by_energy`. `by_link` says how much of a link's weight the passing distance
        shifts, how much starts aground, and whether a contoured shoal had to be deepened for it.
    """
    parts: list[dict[str, Table]] = []
    if len(targets["target_no"]) and len(streams["class_no"]):
        scene = make_scene(targets, _NO_BARRIERS, streams, by_course=True)
        for as_given, kept_clear in zip(scene.as_given, scene.kept_clear, strict=True):
            parts.append(_shifts(scene, kept_clear))
            if len(scene.bodies.rows):
                sources = as_given if settings["model"] == "geometric" else kept_clear
                parts += _onto_bodies(scene, sources, _make_ram(sources, changes, settings, contact))
            if scene.has_edge_targets:
                parts += _onto_edges(scene, as_given, _make_ram(as_given, changes, settings, contact), contact)
    return join_tables(parts, by_class=BY_CLASS, by_energy=BY_ENERGY, by_link=_BY_LINK)


def _make_ram(sources: Sources, changes: Table, settings: Record, contact: Record) -> Ram:
    is_geometric, speed_m_s = settings["model"] == "geometric", sources.streams["speed_kn"] * M_S_PER_KN
    if is_geometric:
        table = records(change_rad=0.0, probability=1.0)
        decay_m = settings["check_time_s"] * speed_m_s
    else:
        table = records(change_rad=np.radians(changes["course_change_deg"]), probability=changes["probability"])
        decay_m = sources.streams["length_m"] / settings["danger_measure"]  # Eq. 7-7
    energy_mj = kinetic_energy_mj(sources.streams["displacement_t"], speed_m_s)
    responses = records(decay_m=decay_m, energy_mj=energy_mj, energy_bin=energy_bin_of(energy_mj))
    return Ram(
        table, responses, is_geometric, float(MAX_DECAYS * decay_m.max()), _SLICES_PER_SCALE * contact["resolution"]
    )


def _shifts(scene: ContactScene, sources: Sources) -> dict[str, Table]:
    weight = sources.streams["shoal_weight"]
    link_no = sources.strips["link_no"][strip_of_stream(sources)]
    return _by_link(scene, link_no, weight=weight, shifted_weight=weight * shifted_share(sources))


def _by_link(scene: ContactScene, link_no: Ints, **weights: Floats) -> dict[str, Table]:
    columns = dict.fromkeys(_WEIGHTS, np.zeros(len(link_no))) | weights
    return {"by_link": {"link_no": link_no, **columns, "is_deepened": np.isin(link_no, scene.deepened_link_nos)}}


def _onto_bodies(scene: ContactScene, sources: Sources, ram: Ram) -> list[dict[str, Table]]:
    def job(strips: Ints) -> dict[str, Table]:
        tally = Tally.of(len(scene.target_nos), class_nos_of(sources, strips))
        scratch = ram_bodies.RamScratch.allocate(scene.bodies, scene.edges)
        ram_bodies.ram_onto_bodies(strips, scene.bodies, scene.edges, sources, ram, scratch, tally)
        return tally.tables(scene.target_nos)

    return map_on_cores(job, strip_jobs(sources, np.arange(len(sources.strips))))


def _onto_edges(scene: ContactScene, as_given: Sources, ram: Ram, contact: Record) -> list[dict[str, Table]]:
    sources, bands = scene.in_bands(as_given)
    counts = ray_counts(sources, scene.edges, 3, contact) / (4 if ram.is_geometric else 1)

    def job(strips: Ints) -> dict[str, Table]:
        rays = edge_rays.make_rays(sources, bands, strips, counts[strips], ram.changes["probability"])
        if ram.is_geometric:
            rays["along_m"] = 0
        tally = Tally.of(len(scene.target_nos), class_nos_of(sources, strips))
        scratch = edge_rays.RayScratch.allocate(scene.edges, sources)
        aground = edge_rays.ram_onto_edges(rays, scene.bodies, scene.edges, sources, bands, ram, scratch, tally)
        link_no = sources.strips["link_no"][strips[:1]]
        return tally.tables(scene.target_nos) | _by_link(scene, link_no, aground_weight=np.array([aground]))

    return map_on_cores(job, strip_jobs(sources, np.arange(len(sources.strips))))
