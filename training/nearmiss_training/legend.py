"""What the networks' numbers stand for, as the engine wrote it down."""

import json
from itertools import accumulate
from pathlib import Path

import torch
from torch import Tensor

# The features that tell one name from another. With them, a network could learn its examples by heart.
NAMING_FEATURES = ("spelling", "prefix", "suffix", "shape")
NAMELESS_SHARE = 0.2
LOST_FEATURE_SHARE = 0.05
TEXTLESS_SHARE = 0.05
UNTOLD = "untold"


class Legend:
    def __init__(self, file: Path) -> None:
        written = json.loads(file.read_text(encoding="utf8"))
        features: dict[str, list[str]] = written["features"]
        # Each feature's numbers start with one for the values that it does not know.
        *starts, self.feature_values = accumulate((len(values) + 1 for values in features.values()), initial=0)
        self.terminals = len(written["terminals"])
        self.feature_count = len(features)
        self.unknown = torch.tensor(starts)
        self.is_naming = torch.tensor([feature in NAMING_FEATURES for feature in features])
        self.needs_text = torch.tensor([UNTOLD in values for values in features.values()])
        self.untold = self.unknown + torch.tensor(
            [values.index(UNTOLD) + 1 if UNTOLD in values else 0 for values in features.values()]
        )

    def blurred(self, places: Tensor) -> Tensor:
        """Hides some features. A few snippets lose their text, to be like the pairs that never had one."""
        features, ties = places[..., : self.feature_count], places[..., self.feature_count :]
        is_nameless = (torch.rand(*features.shape[:2], 1) < NAMELESS_SHARE) & self.is_naming
        is_lost = (torch.rand(features.shape) < LOST_FEATURE_SHARE) & self.needs_text
        is_textless = ((torch.rand(len(features), 1, 1) < TEXTLESS_SHARE) | (features == self.untold)) & self.needs_text
        features = torch.where(is_textless, self.untold, torch.where(is_nameless | is_lost, self.unknown, features))
        return torch.cat([features, ties], dim=-1)
