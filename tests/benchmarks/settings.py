"""What every part is given, and the two ways in which it can end without figures."""

import json
import re
from dataclasses import dataclass
from pathlib import Path


class NoInputError(Exception):
    """The part has nothing to run on."""


class WrongAnswerError(Exception):
    """Two answers differ, so their times mean nothing."""


@dataclass(frozen=True)
class Settings:
    folder: Path | None
    match: str = ""
    cap: float = 5.0
    paper_source: Path | None = None

    def wants(self, name):
        return re.search(self.match, name) is not None

    def answers(self, kind):
        """Return the wanted objects of this kind in the folder's answers.json."""
        if self.folder is None:
            return []
        answers = json.loads((self.folder / "answers.json").read_text(encoding="utf-8"))
        return [answer for answer in answers if answer["kind"] == kind and self.wants(answer["file"])]
