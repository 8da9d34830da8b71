"""The sentences that the report shares with the page, and the names of pools."""

import json
from collections.abc import Sequence

from dominance._weights import Weights
from dominance._wording import name_pools
from service.web.assets import STATIC
from service.web.report.contents import Json

WORDING: Json = json.loads((STATIC / "wording.json").read_text(encoding="utf-8"))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def pool_names(test: Json) -> dict[str, str]:
    theta, eta = name_pools(Weights(tuple(test["theta"])), Weights(tuple(test["eta"])))
    return {"theta": theta, "eta": eta}


def warnings_of(rows: Sequence[Json]) -> list[str]:
    """Each warning once, with the pool sizes that it concerns unless it concerns all the rows."""
    concerned: dict[str, list[Json]] = {}
    for row in rows:
        for warning in row["warnings"]:
            concerned.setdefault(warning["message"], []).append(row)
    return [
        message if len(some) == len(rows) else f"Pool size {pool_sizes(some)}: {message}"
        for message, some in concerned.items()
    ]


def pool_sizes(rows: Sequence[Json]) -> str:
    return ", ".join(dict.fromkeys(str(row["pool_size"]) for row in rows)) or "none"
