"""The keys of `[[variants]]`."""

from typing import Annotated, Any

from pydantic import Field, NonNegativeFloat

from searoom.flows.study.options import Strict

Longitude = Annotated[float, Field(ge=-360, le=360)]
Latitude = Annotated[float, Field(ge=-90, le=90)]


class TrafficFactors(Strict):
    ship_type: dict[str, NonNegativeFloat] = {}
    link: dict[str, NonNegativeFloat] = {}


class LinkMove(Strict):
    """New ends for a link, or a shift to starboard of its forward direction."""

    from_lon: Longitude | None = None
    from_lat: Latitude | None = None
    to_lon: Longitude | None = None
    to_lat: Latitude | None = None
    starboard_m: float = 0


class Barrier(Strict):
    line: list[tuple[Longitude, Latitude]] = Field(min_length=2)
    stop_share: float = Field(ge=0, le=1)


class VariantEntry(Strict):
    """What one variant changes. Sections of settings may stand beside these keys."""

    name: str = Field(min_length=1)
    description: str = ""
    traffic_factor: NonNegativeFloat | TrafficFactors | dict[str, NonNegativeFloat] = 1.0
    inputs: dict[str, Any] = {}
    settings: dict[str, Any] = {}
    farms: list[str] | None = None
    without_farms: list[str] = []
    move_links: dict[str, LinkMove] = {}
    close_links: list[str] | dict[str, list[str]] = []
    barriers: list[Barrier] = []
    cost_per_year: NonNegativeFloat | None = None

    @property
    def detours(self) -> dict[str, list[str]]:
        """Each closed link, with the links that take its traffic. With none, it takes the shortest way."""
        return self.close_links if isinstance(self.close_links, dict) else {link: [] for link in self.close_links}
