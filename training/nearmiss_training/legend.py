"""What the networks' numbers stand for, as the engine wrote it down."""

import json
from itertools import accumulate
from pathlib import Path

import torch
from torch import Tensor

# The clues that tell one name from another. With them, a network could learn its examples by heart.
NAMING_CLUES = ("spelling", "prefix", "suffix", "shape")
NAMELESS_SHARE = 0.2
LOST_CLUE_SHARE = 0.05
TEXTLESS_SHARE = 0.05
UNTOLD = "untold"


class Legend:
    def __init__(self, file: Path) -> None:
        written = json.loads(file.read_text(encoding="utf8"))
        clues: dict[str, list[str]] = written["clues"]
        # Each clue's numbers start with one for the values that it does not know.
        *starts, self.clue_values = accumulate((len(values) + 1 for values in clues.values()), initial=0)
        self.terminals = len(written["terminals"])
        self.clue_count = len(clues)
        self.unknown = torch.tensor(starts)
        self.is_naming = torch.tensor([clue in NAMING_CLUES for clue in clues])
        self.needs_text = torch.tensor([UNTOLD in values for values in clues.values()])
        self.untold = self.unknown + torch.tensor(
            [values.index(UNTOLD) + 1 if UNTOLD in values else 0 for values in clues.values()]
        )

    def blurred(self, places: Tensor) -> Tensor:
        """Hides some clues. A few snippets lose their text, to be like the pairs that never had one."""
        clues, ties = places[..., : self.clue_count], places[..., self.clue_count :]
        is_nameless = (torch.rand(*clues.shape[:2], 1) < NAMELESS_SHARE) & self.is_naming
        is_lost = (torch.rand(clues.shape) < LOST_CLUE_SHARE) & self.needs_text
        is_textless = ((torch.rand(len(clues), 1, 1) < TEXTLESS_SHARE) | (clues == self.untold)) & self.needs_text
        clues = torch.where(is_textless, self.untold, torch.where(is_nameless | is_lost, self.unknown, clues))
        return torch.cat([clues, ties], dim=-1)
