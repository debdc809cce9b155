"""Reading a corpus folder. docs/engineering/measurements.md gives its format."""

import csv
from dataclasses import dataclass
from pathlib import Path

from oscfollower.rehearsal.measures import Arrival


@dataclass(frozen=True)
class Case:
    """One row of a set's cases.tsv."""

    set_name: str
    name: str
    files: dict[str, Path]  # by column
    row: int = 0

    @property
    def score(self) -> Path:
        return self.files["score"]

    @property
    def performance(self) -> Path:
        return self.files["performance"]

    @property
    def speakers(self) -> Path | None:
        """What the loudspeakers were sent, in a set that has it."""
        return self.files.get("speakers")

    def truth(self) -> list[Arrival]:
        """Each played note of a set with scores, in order of time."""
        rows = read_table(self.files["truth"])
        return sorted(Arrival(float(r["time"]), float(r["beat"]), int(r.get("take", 0))) for r in rows)


def read_table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t"))


def read_cases(corpus: Path, set_name: str) -> list[Case]:
    folder = corpus / set_name
    return [
        Case(set_name, row.pop("case"), {column: folder / name for column, name in row.items()}, number)
        for number, row in enumerate(read_table(folder / "cases.tsv"), 1)
    ]


def is_held_out(case: Case) -> bool:
    """Every third case of a set is kept out of tuning."""
    return case.row % 3 == 0
