"""What OpenStreetMap's tags say that a thing is. Files that are exported from it, and Overture's, have them too."""

from collections.abc import Container, Mapping

Tags = Mapping[str, object]

# An element with none of these is of no use, unless it is picked by name.
WANTED_KEYS = (
    *("building", "building:part", "man_made", "parking", "bridge", "leisure", "barrier", "entrance"),
    *("attraction", "roller_coaster", "aerialway", "railway"),
)
# Those that people can be in or on.
_STRUCTURES = (
    *("tower", "water_tower", "communications_tower", "cooling_tower", "chimney", "lighthouse", "windmill"),
    *("storage_tank", "silo", "gasometer", "observatory"),
)
# The lifts that carry people through the air, and don't drag them over the ground.
_CABLE_CARS = ("cable_car", "gondola", "chair_lift", "mixed_lift", "zip_line")
# Overture's names for OpenStreetMap's tags, where they differ.
_OVERTURE_CLASSES = {"communication_tower": "communications_tower"}
_NOT_THERE = (None, "no", "proposed", "razed", "dismantled")
_FENCES = ("fence", "wall", "gate", "sliding_gate")
# What anyone can walk through, over or around.
_PASSAGES = (
    *("entrance", "stile", "kissing_gate", "turnstile", "cycle_barrier", "bollard", "lift_gate", "swing_gate"),
    *("cattle_grid", "chain", "block", "horse_stile", "motorcycle_barrier", "kerb"),
)
_OPEN_TO_ALL = ("yes", "permissive", "public", "designated", "customers")


def may_be_wanted(keys: Container[str]) -> bool:
    return any(key in keys for key in WANTED_KEYS)


def is_built(tags: Tags) -> bool:
    """A building, or a tower, tank, car park or big wheel that is not tagged as one. A dish is mapped as a tower."""
    if tags.get("building", "no") != "no" or tags.get("building:part", "no") != "no":
        return True
    if tags.get("attraction") == "big_wheel":
        return True
    is_tower = tags.get("man_made") in _STRUCTURES and tags.get("tower:construction") != "dish"
    return is_tower or (tags.get("parking") == "multi-storey" and tags.get("amenity") != "parking_entrance")


def is_above_ground(tags: Tags) -> bool:
    return tags.get("location") != "underground"


def is_stand(tags: Tags) -> bool:
    return tags.get("leisure") in ("stadium", "bleachers")


def is_bridge(tags: Tags) -> bool:
    """One that carries people, and not only a pipe or a cable."""
    if tags.get("man_made") == "bridge" or tags.get("subtype") == "bridge":
        return True
    if tags.get("railway") == "monorail":
        return tags.get("tunnel") in _NOT_THERE
    if tags.get("bridge") in _NOT_THERE:
        return False
    return any(tags.get(key) not in _NOT_THERE for key in ("highway", "railway")) or tags.get("waterway") == "canal"


def is_ride(tags: Tags) -> bool:
    """Return whether it is a roller coaster or a cable car, whose riders may be at any height along it."""
    is_coaster = tags.get("attraction") == "roller_coaster" or tags.get("roller_coaster") == "track"
    return is_coaster or tags.get("aerialway") in _CABLE_CARS


def is_deck(tags: Tags) -> bool:
    """A bridge, a stand or a ride that is no building."""
    return (is_bridge(tags) or is_stand(tags) or is_ride(tags)) and tags.get("building") in (None, "no")


def tags_of_overture(subtype: str, class_name: str) -> dict[str, str]:
    """Return the tags from which Overture made a piece of infrastructure or a land use, if it can hold people."""
    if subtype == "bridge":
        return {} if class_name == "bridge_support" else {"man_made": "bridge"}
    name = "tower" if subtype == "tower" else _OVERTURE_CLASSES.get(class_name, class_name)
    candidates = ({key: name} for key in ("man_made", "leisure", "aerialway"))
    return next((tags for tags in candidates if is_built(tags) or is_deck(tags)), {})


def is_barrier(tags: Tags) -> bool:
    return tags.get("barrier") in _FENCES


def is_open_to_all(tags: Tags) -> bool:
    return tags.get("foot", tags.get("access")) in _OPEN_TO_ALL or tags.get("locked") == "no"


def is_opening(tags: Tags) -> bool:
    """Of a node: whether it lets people through a fence. A plain gate doesn't."""
    if tags.get("locked") == "yes":
        return False
    if "barrier" not in tags:
        return tags.get("entrance", "no") != "no"
    return tags["barrier"] in _PASSAGES or is_open_to_all(tags)
