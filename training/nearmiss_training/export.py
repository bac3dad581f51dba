"""Writes the networks as ONNX files, and records what PyTorch makes of a few examples."""

import json
import warnings
from collections.abc import Sequence
from pathlib import Path

import torch
from torch import Tensor, nn

from .examples import Example, batch_of
from .fitting import Networks

RECORDED_CANDIDATES = 6


class LocalizerFile(nn.Module):
    """One snippet at a time, with no padding."""

    def __init__(self, networks: Networks) -> None:
        super().__init__()
        self.localizer = networks.localizer

    def forward(self, places: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        batch = places.long()[None]
        states, odds = self.localizer(batch, batch[..., 0] >= 0)
        return states[0], odds[0], self.localizer.costs(odds)[0]


class RerankerFile(nn.Module):
    def __init__(self, networks: Networks) -> None:
        super().__init__()
        self.reranker = networks.reranker

    def forward(self, states: Tensor, odds: Tensor, rows: Tensor) -> Tensor:
        is_place = torch.ones_like(states[None, :, 0], dtype=torch.bool)
        owners = torch.zeros_like(rows[:, 0, 0], dtype=torch.long)
        return self.reranker(states[None], odds[None], is_place, rows.long(), owners)


def places_of(example: Example) -> Tensor:
    return torch.tensor(example.parts()[0], dtype=torch.int32)


def rows_of(example: Example) -> Tensor:
    rows = batch_of([example]).rows[0, :RECORDED_CANDIDATES].int()
    return rows[:, : int((rows[..., 0] > 0).sum(dim=1).max())]


def write_localizer(networks: Networks, example: Example, file: Path) -> None:
    axes = {name: {0: "places"} for name in ("places", "states", "odds", "costs")}
    write(LocalizerFile(networks), {"places": places_of(example)}, axes, file)


def write_reranker(networks: Networks, example: Example, file: Path) -> None:
    states, odds, _ = LocalizerFile(networks).eval()(places_of(example))
    axes = {
        "states": {0: "places"},
        "odds": {0: "places"},
        "rows": {0: "candidates", 1: "rows"},
        "scores": {0: "candidates"},
    }
    write(RerankerFile(networks), {"states": states, "odds": odds, "rows": rows_of(example)}, axes, file)


def write(network: nn.Module, inputs: dict[str, Tensor], axes: dict[str, dict[int, str]], file: Path) -> None:
    """Uses the tracing exporter, since the newer one writes the paths of the source into the file."""
    outputs = [name for name in axes if name not in inputs]
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(
            network.eval(),
            tuple(inputs.values()),
            file,
            input_names=list(inputs),
            output_names=outputs,
            dynamic_axes=axes,
            dynamo=False,
        )


@torch.no_grad()
def record_scores(networks: Networks, examples: Sequence[Example], file: Path) -> None:
    """The outputs as training computes them, in one padded batch, so that the export's wrappers are checked too."""
    batch = batch_of(examples)
    states, odds = networks.localizer.eval()(batch.places, batch.is_place)
    costs = networks.localizer.costs(odds)
    scores = networks.reranker.eval().score_lists(states, odds, batch.is_place, batch.rows)
    records = [
        {
            "places": places_of(example).tolist(),
            "rows": rows_of(example).tolist(),
            "leastCosts": rounded(costs[index, : len(example)].amin(dim=1)),
            "scores": rounded(scores[index, : len(rows_of(example))]),
        }
        for index, example in enumerate(examples)
    ]
    file.write_text(json.dumps(records, separators=(",", ":")) + "\n", encoding="utf8")


def rounded(values: Tensor) -> list[float]:
    return [round(value, 4) for value in values.tolist()]
