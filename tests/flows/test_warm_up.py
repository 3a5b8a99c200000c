from shapely import LineString

from searoom.flows.run import smallest_inputs
from searoom.flows.run.warm_up import KERNELS
from searoom.udfs.contact.integration import drift_bodies, edge_rays, ram_bodies
from support.contact_case import Case


def test_the_warm_up_compiles_the_very_kernels_that_a_study_uses():
    assert min(getattr(smallest_inputs, name)() for name in KERNELS) > 0

    case = Case([{"at": (900, 0), "diameter_m": 8}, {"shape": LineString([(2000, 0), (2000, 9000)]), "depth_m": 1}])
    assert case.drifted()[0].min() > 0
    assert case.rammed()[0].min() > 0

    kernels = (
        drift_bodies._sum_patches,
        ram_bodies.ram_onto_bodies,
        edge_rays.drift_onto_edges,
        edge_rays.ram_onto_edges,
    )
    assert [len(kernel.signatures) for kernel in kernels] == [1] * 4
