"""The ships and where they sail."""

from searoom.flows.inputs.record import POSITION, TIME, Input, number, shape, short, text, whole

_MMSI = {"mmsi": text("The ship's MMSI of nine digits, or any other id.")}
_SHIP_TYPE = {"ship_type": text("One of IWRAP's fourteen types, or cargo, tanker or unknown. Files may use AIS codes.")}
_STATIC = {
    **_SHIP_TYPE,
    "length_m": short("Length overall [m]."),
    "beam_m": short("Beam [m]."),
    "draught_m": short("Draught [m]."),
    "gross_tonnage": short("Gross tonnage [-]."),
}
_OF_MESSAGES = {
    "to_bow_m": number("From the antenna to the bow. With to_stern_m it gives the length [m]."),
    "to_stern_m": number("From the antenna to the stern [m]."),
    "to_port_m": number("From the antenna to the port side. With to_starboard_m it gives the beam [m]."),
    "to_starboard_m": number("From the antenna to the starboard side [m]."),
    "station_type": text("The kind of sender, such as Class A or Class B. Shore stations and buoys are set aside."),
}

AIS = Input(
    "ais",
    domain="traffic",
    grain="AIS report",
    remark="A row with no position is a static report.",
    columns={
        **_MMSI,
        **TIME,
        **POSITION,
        "speed_kn": short("Speed over the ground [kn]."),
        "course_deg": short("Course over the ground [° true]."),
        "heading_deg": short("Heading [° true]."),
        "status": text("Navigational status, such as under_way or at_anchor."),
        **_STATIC,
        "message_type": short(
            "The AIS message's number. Those that no ship sends are set aside, and 27 is coarse. "
            "Where a file gives only the transponder's class, it is 1 for class A and 18 for class B."
        ),
    },
    required=("mmsi", "time", "lon", "lat"),
    may_be_blank=("lon", "lat"),
    extra={**_OF_MESSAGES, "ship_name": text("The sender's name, by which the markers of fishing nets are set aside.")},
    is_hand_made=False,
    staging="by_hand",
    providers="Free from the Danish Maritime Authority, MarineCadastre, Kystverket and Digitraffic; "
    "or from a coastguard, HELCOM or a vendor",
)

SHIPS = Input(
    "ships",
    domain="traffic",
    grain="entry in a list of ships",
    remark="It fills what AIS lacks.",
    columns={**_MMSI, **_STATIC},
    required=("mmsi",),
    one_of=(("ship_type",), ("length_m",), ("beam_m",), ("draught_m",), ("gross_tonnage",), ("to_bow_m", "to_stern_m")),
    extra={**_OF_MESSAGES, "message_type": number("The AIS message's number. Those that no ship sends are set aside.")},
    is_hand_made=False,
    refines=("ais",),
    providers="A ship register, or an AIS file with static reports",
)

LINKS = Input(
    "links",
    domain="traffic",
    grain="straight leg of a link",
    remark="A file may hold lines instead, of which each straight part is a leg.",
    columns={
        "link_id": text("The link."),
        "leg": whole("The leg's place in its link, from 1."),
        "from_lon": number("Longitude of the leg's start [° east]."),
        "from_lat": number("Latitude of the leg's start [° north]."),
        "to_lon": number("Longitude of the leg's end [° east]."),
        "to_lat": number("Latitude of the leg's end [° north]."),
        "width_m": number("Full width of the corridor in which AIS counts for the link [m]."),
        "causation": number("The link's own causation factor for collisions [-]."),
        "risk_reduction": number("A factor on the causation of collisions, such as 0.33 for a third [-]."),
        "extension_from_m": number("How far a ship that misses its turn sails on past the link's start [m]."),
        "extension_to_m": number("The same past the link's end [m]."),
    },
    required=("link_id", "from_lon", "from_lat", "to_lon", "to_lat"),
    key=("link_id", "leg"),
    id_column="link_id",
    refines=("link_traffic",),
    file_words=("link", "leg", "centreline"),
    telling_columns=("link_id", "from_lon"),
    marks_site=True,
    staging="by_hand",
    providers="Drawn over the tracks",
)

TRAFFIC = Input(
    "traffic",
    domain="traffic",
    grain="flow of one class of ships, one way along a link",
    remark="A flow is normal or uniform across its link. Several rows of one class make a mixture.",
    columns={
        "link_id": text("The link."),
        "direction": text("forward (from the link's start to its end) or reverse."),
        **_SHIP_TYPE,
        "size_class": whole("SAMSON's class by gross tonnage, from 1 to 8."),
        "ships_per_year": number("Passages [1/year]."),
        "speed_kn": number("Mean speed [kn]."),
        "speed_sd_kn": number("Standard deviation of the speed [kn]."),
        "pace_factor": number(
            "The ships' time on the link, over that which their speeds alone give. It is over 1 where they wander or "
            "slow down on the way. Empty means 1 [-]."
        ),
        "offset_mean_m": number("Of a normal flow: mean offset from the link, to starboard of the flow's course [m]."),
        "offset_sd_m": number("Of a normal flow: standard deviation of the offset [m]."),
        "offset_min_m": number("Of a uniform flow: least offset [m]."),
        "offset_max_m": number("Of a uniform flow: greatest offset [m]."),
        "length_m": number("Length overall [m]."),
        "beam_m": number("Beam [m]."),
        "draught_m": number("Draught [m]."),
        "wind_area_m2": number("Side area above the water [m²]."),
        "air_draught_m": number("Height above the water [m]."),
        "ballast_share": number(
            "Share of the passages in ballast, for which the dimensions given are the laden ones. "
            "Empty means 0 where draught_m is given, and else the ship type's [-]."
        ),
        "from_share": number(
            "Where the flow's part of the link begins, from 0 at the link's start. Empty means 0 [-]."
        ),
        "to_share": number(
            "Where it ends, up to 1 at the link's end, whichever way the ships sail. Empty means 1 [-]."
        ),
        "self_overtaking_share": number(
            "Share of the pairs of passages of this class and direction that one ship makes. Empty means 0 [-]."
        ),
        "self_meeting_share": number("The same for its pairs of opposed passages, such as 1 for a lone ferry [-]."),
    },
    required=("link_id", "direction", "ship_type", "size_class", "ships_per_year", "speed_kn"),
    one_of=(("offset_mean_m", "offset_sd_m"), ("offset_min_m", "offset_max_m")),
    link_columns=("link_id",),
    staging="by_hand",
    providers="A traffic study",
)

ANCHORAGES = Input(
    "anchorages",
    domain="traffic",
    grain="class of ships in an anchorage",
    remark="Its ships lie evenly over the outline, and take the place of all that AIS shows at anchor there.",
    columns={
        "anchorage_id": text("The anchorage."),
        **_SHIP_TYPE,
        "size_class": whole("SAMSON's class by gross tonnage, from 1 to 8."),
        "ships_at_anchor": number("The mean number at any one time [-]."),
        "length_m": number("Length overall [m]."),
        "beam_m": number("Beam [m]."),
        "draught_m": number("Draught [m]."),
        "wind_area_m2": number("Side area above the water [m²]."),
        "geometry": shape("A polygon."),
    },
    required=("ship_type", "size_class", "ships_at_anchor", "geometry"),
    file_words=("anchorage",),
    providers="A port authority or a vessel traffic service",
)

TURNS = Input(
    "turns",
    domain="traffic",
    grain="pair of links that share a waypoint",
    remark="It says which way the ships go on.",
    columns={
        "from_link_id": text("The link on which ships arrive."),
        "to_link_id": text("The link on which they leave."),
        "share": number("The share of the arriving ships that leave this way [-]."),
    },
    required=("from_link_id", "to_link_id", "share"),
    key=("from_link_id", "to_link_id"),
    link_columns=("from_link_id", "to_link_id"),
    refines=("node_risk",),
)

CAUSATION_FACTORS = Input(
    "causation_factors",
    domain="traffic",
    grain="factor on the causation or the error rate",
    remark="Every row whose filled-in columns match is applied.",
    columns={
        "hazard": text("The hazard. Empty means every hazard of a ship under power."),
        "link_id": text("The link, off-route or at-anchor. Empty means all."),
        "ship_type": text("The ship type. Empty means all."),
        "factor": number("The factor [-]."),
    },
    required=("factor",),
    link_columns=("link_id",),
    refines=("link_risk",),
    file_words=("causation",),
    telling_columns=("hazard", "link_id", "ship_type"),
)
