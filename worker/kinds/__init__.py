"""The kinds of job. A new kind is a request in schemas/, a module here, and a route."""

from typing import Any

from worker.kinds.base import Work
from worker.kinds.critical_values import CriticalValuesWork
from worker.kinds.diagnostics import DiagnosticsWork
from worker.kinds.distributions import DistributionsWork
from worker.kinds.dominance_test import DominanceWork
from worker.kinds.simulation import SimulationWork
from worker.kinds.sweep import SweepWork

_ALL: tuple[type[Work[Any]], ...] = (
    DominanceWork,
    CriticalValuesWork,
    SweepWork,
    DistributionsWork,
    DiagnosticsWork,
    SimulationWork,
)
KINDS = {work.request_type.kind: work for work in _ALL}


def work_for(kind: str, request: dict[str, Any], sample: dict[str, Any] | None) -> Work[Any]:
    """From a stored request, and the summary of its sample if it has one."""
    work = KINDS[kind]
    return work(work.request_type.model_validate(request), sample or {})
