"""Reads the examples that the engine writes, and packs them into batches."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

TIES = 3
ROW_FIELDS = ("tag", "at", "anchor_at", "terminal", "before", "after", "anchor", "span", "commas", "step")
HEADER = 5
INSERT, SUBSTITUTE, DELETE = range(3)
# Batches are cut from a sorted run of this many, so that they need little padding.
BATCHES_SORTED = 50
# A kernel is compiled for each new shape, so shapes are rounded up to a few.
PLACES_STEP = 6
ROWS_STEP = 4

Numbers = NDArray[np.int16]


@dataclass(frozen=True, slots=True)
class Example:
    """On disk: its size as two numbers, then the header, places, edits, candidates' sizes and their rows."""

    numbers: Numbers
    feature_count: int

    def __len__(self) -> int:
        return int(self.numbers[0])

    @property
    def winner(self) -> int:
        return int(self.numbers[3])

    @property
    def weight(self) -> float:
        return int(self.numbers[4]) / 100

    def parts(self) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        """The places, the edits, how many rows each candidate has, and all their rows."""
        width = self.feature_count + TIES
        ends = np.cumsum([HEADER, len(self) * width, 3 * int(self.numbers[1]), int(self.numbers[2])])
        _, places, edits, sizes, rows = np.split(self.numbers, ends)
        return (
            places.reshape(-1, width),
            edits.reshape(-1, 3),
            sizes // len(ROW_FIELDS),
            rows.reshape(-1, len(ROW_FIELDS)),
        )


def read_examples(files: Sequence[Path], feature_count: int) -> list[Example]:
    examples = []
    for file in files:
        numbers = np.asarray(np.memmap(file, dtype=np.int16, mode="r"))
        start = 0
        while start < len(numbers):
            end = start + 2 + (int(numbers[start]) << 15) + int(numbers[start + 1])
            examples.append(Example(numbers[start + 2 : end], feature_count))
            start = end
    return examples


@dataclass(frozen=True)
class Batch:
    places: Tensor
    """Snippets, places, features and ties."""
    is_place: Tensor
    edits: Tensor
    """For each edit: its snippet, kind, place and terminal."""
    weights: Tensor
    rows: Tensor
    """Snippets, candidates, rows and their fields."""
    winners: Tensor


def rounded_up(size: int, step: int) -> int:
    return -(-size // step) * step


def batch_of(examples: Sequence[Example]) -> Batch:
    parts = [example.parts() for example in examples]
    longest = rounded_up(max(map(len, examples)), PLACES_STEP)
    places = np.zeros((len(examples), longest, parts[0][0].shape[1]), dtype=np.int64)
    most_rows = rounded_up(max(int(sizes.max(initial=0)) for _, _, sizes, _ in parts), ROWS_STEP)
    most_candidates = max(len(sizes) for _, _, sizes, _ in parts)
    rows = np.zeros((len(examples), most_candidates, most_rows, len(ROW_FIELDS)), dtype=np.int64)
    for index, (own_places, _, sizes, own_rows) in enumerate(parts):
        places[index, : len(own_places)] = own_places
        rows[index, : len(sizes)][np.arange(most_rows) < sizes[:, None]] = own_rows
    edits = [np.column_stack([np.full(len(part[1]), index), part[1]]) for index, part in enumerate(parts)]
    return Batch(
        places=torch.from_numpy(places),
        is_place=torch.arange(longest) < torch.tensor([len(example) for example in examples])[:, None],
        edits=torch.from_numpy(np.concatenate(edits)),
        weights=torch.tensor([example.weight for example in examples]),
        rows=torch.from_numpy(rows),
        winners=torch.tensor([example.winner for example in examples]),
    )


def in_batches(examples: Sequence[Example], size: int, chance: random.Random) -> list[list[Example]]:
    shuffled = chance.sample(examples, len(examples))
    batches = []
    for start in range(0, len(shuffled), size * BATCHES_SORTED):
        run = sorted(shuffled[start : start + size * BATCHES_SORTED], key=len)
        batches += [run[first : first + size] for first in range(0, len(run), size)]
    chance.shuffle(batches)
    return batches
