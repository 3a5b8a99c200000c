"""Ram contact and powered grounding: SAMSON's seven course changes (7.2), or the geometric model (7.1)."""

import numpy as np

from searoom.udfs.contact.integration import edge_rays, ram_bodies
from searoom.udfs.contact.integration.ram_bodies import MAX_DECAYS, Ram
from searoom.udfs.contact.integration.tally import BY_CLASS, BY_ENERGY, Tally, energy_bin_of
from searoom.udfs.contact.scene import Scene, class_nos_of, make_scene, ray_counts, strip_jobs
from searoom.udfs.contact.sources import Sources, shifted_share, strip_of_hull
from searoom.udfs.drifting.energy import kinetic_energy_mj
from searoom.udfs.parallel import map_on_cores
from searoom.udfs.registry import table_udf
from searoom.udfs.runtime.records import records
from searoom.udfs.runtime.tables import join_tables
from searoom.udfs.runtime.types import Ints, Record, Table
from searoom.udfs.units import M_S_PER_KN

_BY_LINK = {"link_no": "integer", "weight": "double", "shifted_weight": "double", "aground_weight": "double"}
_DEEPENED = {"link_no": "integer"}
_NO_BARRIERS = {"geometry": np.empty(0, object), "stop_share": np.empty(0)}
_SLICES_PER_SCALE = 4.0


@table_udf(by_class=BY_CLASS, by_energy=BY_ENERGY, by_link=_BY_LINK, deepened=_DEEPENED)
def ram_contacts(*, targets: Table, streams: Table, changes: Table, settings: Record, contact: Record) -> Record:
    """Yearly contacts by target. A stream's weights are its errors per year, or under the geometric model its
    ships per year times the causation factor. `by_link` says how much traffic is shifted or starts aground, and
    `deepened` which links run over a contoured shoal.
    """
    parts: list[dict[str, Table]] = []
    if len(targets["target_no"]) and len(streams["class_no"]):
        scene = make_scene(targets, _NO_BARRIERS, streams, contact["min_passing_distance_nm"], by_course=True)
        parts.append({"deepened": {"link_no": scene.deepened_link_nos}})
        for as_given, kept_clear in zip(scene.as_given, scene.kept_clear, strict=True):
            ram = _make_ram(as_given, changes, settings, contact)
            parts.append(_shifts(kept_clear))
            if len(scene.bodies.rows):
                parts += _onto_bodies(scene, as_given if ram.is_geometric else kept_clear, ram)
            if scene.has_edge_targets:
                parts += _onto_edges(scene, as_given, ram, contact)
    return join_tables(parts, by_class=BY_CLASS, by_energy=BY_ENERGY, by_link=_BY_LINK, deepened=_DEEPENED)


def _make_ram(sources: Sources, changes: Table, settings: Record, contact: Record) -> Ram:
    is_geometric, speed_m_s = settings["model"] == "geometric", sources.hulls["speed_kn"] * M_S_PER_KN
    if is_geometric:
        table = records(change_rad=0.0, probability=1.0)
        decay_m = settings["check_time_s"] * speed_m_s
    else:
        table = records(change_rad=np.radians(changes["course_change_deg"]), probability=changes["probability"])
        decay_m = sources.hulls["length_m"] / settings["danger_measure"]  # Eq. 7-7
    energy_mj = kinetic_energy_mj(sources.hulls["displacement_t"], speed_m_s)
    responses = records(decay_m=decay_m, energy_mj=energy_mj, energy_bin=energy_bin_of(energy_mj))
    return Ram(
        table, responses, is_geometric, float(MAX_DECAYS * decay_m.max()), _SLICES_PER_SCALE * contact["resolution"]
    )


def _shifts(sources: Sources) -> dict[str, Table]:
    weight = sources.hulls["shoal_weight"]
    link_no = sources.strips["link_no"][strip_of_hull(sources)]
    return {"by_link": dict(zip(_BY_LINK, (link_no, weight, weight * shifted_share(sources), 0 * weight), strict=True))}


def _onto_bodies(scene: Scene, sources: Sources, ram: Ram) -> list[dict[str, Table]]:
    def job(strips: Ints) -> dict[str, Table]:
        tally = Tally.of(len(scene.target_nos), class_nos_of(sources, strips))
        room = ram_bodies.Room.for_bodies(scene.bodies, scene.edges)
        ram_bodies.ram_onto_bodies(strips, scene.bodies, scene.edges, sources, ram, room, tally)
        return tally.tables(scene.target_nos)

    return map_on_cores(job, strip_jobs(sources, np.arange(len(sources.strips))))


def _onto_edges(scene: Scene, as_given: Sources, ram: Ram, contact: Record) -> list[dict[str, Table]]:
    sources, bands = scene.in_bands(as_given)
    counts = ray_counts(sources, scene.edges, 3, contact) / (4 if ram.is_geometric else 1)

    def job(strips: Ints) -> dict[str, Table]:
        rays = edge_rays.make_rays(sources, bands, strips, counts[strips], ram.changes["probability"])
        if ram.is_geometric:
            rays["along_m"] = 0
        tally = Tally.of(len(scene.target_nos), class_nos_of(sources, strips))
        room = edge_rays.Room.for_rays(scene.edges, sources)
        aground = edge_rays.ram_onto_edges(rays, scene.bodies, scene.edges, sources, bands, ram, room, tally)
        by_link = (sources.strips["link_no"][strips[:1]], np.zeros(1), np.zeros(1), np.array([aground]))
        return {**tally.tables(scene.target_nos), "by_link": dict(zip(_BY_LINK, by_link, strict=True))}

    return map_on_cores(job, strip_jobs(sources, np.arange(len(sources.strips))))
