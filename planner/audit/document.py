"""A whole plan as one JSON document."""

import json
from collections.abc import Mapping

from pydantic import TypeAdapter

from planner.line_plan import LinePlan

FORMAT = 1
_PLAN = TypeAdapter(LinePlan)


def to_document(content: LinePlan, versions: Mapping[str, str]) -> str:
    plan = _PLAN.dump_python(content, mode="json", warnings=False, fallback=lambda value: value.item())
    return json.dumps({"format": FORMAT, "versions": versions, **plan}, separators=(",", ":"))


def from_document(text: str) -> LinePlan:
    return _PLAN.validate_python(json.loads(text))
