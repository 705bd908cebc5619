"""What a call tells beside its result: the report, exceptions and warnings."""

import sys
import warnings
from dataclasses import dataclass
from typing import Any, Self

from ._generated.header import Status, tfq_report


@dataclass(frozen=True)
class Report:
    """The record of a call. On many cells, `residual` and `mended` are the largest, and the others are sums."""

    residual: float = 0.0
    volume: float = 0.0
    mended: float = 0.0
    assumed_cavities: int = 0
    rounds: tuple[dict[str, float], ...] = ()

    @classmethod
    def of(cls, raw: tfq_report) -> Self:
        rounds = ({name: getattr(each, name) for name, _ in each._fields_} for each in raw.rounds[: raw.round_count])
        return cls(raw.residual, raw.volume, raw.mended, raw.assumed_cavities, tuple(rounds))

    def warn(self) -> None:
        if self.mended:
            doubt = f"up to {self.mended:.2g} of a volume or an area in doubt"
            _warn(MendedWarning(f"slits or folds were mended, which puts {doubt}; mend=0 refuses them"))
        if self.assumed_cavities:
            text = "a body that lies in another and turns the same way was taken as a cavity"
            advice = "turn its faces the other way if it is one, and leave them out if it is an inclusion"
            _warn(AssumedCavityWarning(f"{text} ({self.assumed_cavities} in all); {advice}"))


class Error(Exception):
    """A call that failed. `status` has the kind of cause, and the message names the place."""

    def __init__(self, message: str, status: Status = Status.BAD_ARGUMENT, report: Report | None = None) -> None:
        super().__init__(message)
        self.status, self.report = status, report or Report()


class SomeFailed(Error):
    """Some cells or faces failed. `result` is complete, and valid for all the others."""

    result: Any


class MendedWarning(UserWarning):
    """Small defects of the geometry were mended."""


class AssumedCavityWarning(UserWarning):
    """A body inside another was taken as a cavity, though it may be an inclusion."""


def _warn(warning: Warning) -> None:
    """Names the user's line, which also decides whether Python shows a warning again."""
    level = 1
    while sys._getframe(level).f_globals.get("__name__", "").startswith(f"{__package__}."):
        level += 1
    warnings.warn(warning, stacklevel=level + 1)
