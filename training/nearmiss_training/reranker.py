"""Scores a whole repair, from the snippet's states and the candidate's aligned tokens."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from . import localizer
from .examples import ROW_FIELDS, rounded_up
from .layers import MASKED, Layer

WIDTH = 96
HEADS = 3
LAYERS = 2
HIDDEN = 192
# Rows further apart than this are all alike to the attention.
REACH = 6
# The tags of a row. 0 is padding.
KEPT, INSERTED, SUBSTITUTED, DELETED = range(1, 5)
# Log odds are divided by this to match the scale of the other inputs.
ODDS_SCALE = 5
CANDIDATES_STEP = 16


class Reranker(nn.Module):
    """The query is encoded by the localizer. Its score is a correction to the localizer's odds."""

    def __init__(self, terminals: int) -> None:
        super().__init__()
        self.terminals = terminals
        sizes = dict.fromkeys(("terminal", "before", "after", "anchor"), terminals + 1)
        sizes |= {"tag": DELETED + 1, "span": 32, "commas": 5, "step": 16}
        self.fields: Tensor
        self.offsets: Tensor
        self.register_buffer("fields", torch.tensor([ROW_FIELDS.index(name) for name in sizes]))
        self.register_buffer("offsets", torch.tensor([0, *sizes.values()]).cumsum(0)[:-1])
        self.embedding = nn.Embedding(sum(sizes.values()), WIDTH)
        nn.init.normal_(self.embedding.weight, std=0.3)
        self.from_place = nn.Linear(localizer.WIDTH, WIDTH)
        self.from_anchor = nn.Linear(localizer.WIDTH, WIDTH)
        self.from_query = nn.Linear(localizer.WIDTH, WIDTH)
        self.from_odds = nn.Linear(1, WIDTH, bias=False)
        self.by_distance = nn.Parameter(torch.zeros(2 * REACH + 1, HEADS))
        self.layers = nn.ModuleList(Layer(WIDTH, HEADS, HIDDEN) for _ in range(LAYERS))
        self.after_layers = nn.LayerNorm(WIDTH)
        self.of_row = nn.Linear(WIDTH, 1)
        self.of_whole = nn.Sequential(nn.Linear(2 * WIDTH, WIDTH), nn.GELU(), nn.Linear(WIDTH, 1))
        nn.init.zeros_(self.of_row.weight)

    def forward(self, states: Tensor, odds: Tensor, is_place: Tensor, rows: Tensor, owners: Tensor) -> Tensor:
        """`rows` holds each candidate's rows, and `owners` the index of each candidate's snippet."""
        tag, at, anchor_at, terminal = rows[..., :4].unbind(-1)
        is_row = tag > 0
        first = owners[:, None] * states.shape[1]
        arc = torch.where(
            tag == DELETED, 2 * self.terminals, (terminal - 1).clamp(min=0) + self.terminals * (tag != INSERTED)
        )
        own_odds = odds.flatten()[(first + at) * odds.shape[2] + arc] * (tag > KEPT)

        tokens = (
            self.embedding(rows[..., self.fields] + self.offsets).sum(dim=2)
            + functional.embedding(first + at, self.from_place(states).flatten(0, 1))
            + functional.embedding(first + anchor_at, self.from_anchor(states).flatten(0, 1))
            + self.from_odds(own_odds[..., None] / ODDS_SCALE)
        )
        index = torch.arange(rows.shape[1])
        distance = (index[None, :] - index[:, None]).clamp(-REACH, REACH) + REACH
        bias = functional.embedding(distance, self.by_distance).permute(2, 0, 1) + MASKED * ~is_row[:, None, None, :]
        for layer in self.layers:
            tokens = layer(tokens, bias)
        tokens = self.after_layers(tokens)

        # A list's gradients cancel. In bfloat16 they would not quite, and all its scores would drift together.
        with torch.autocast("cpu", enabled=False):
            tokens = tokens.float()
            query = self.from_query(mean_over(states.float(), is_place))[owners]
            whole = self.of_whole(torch.cat([mean_over(tokens, is_row), query], dim=-1))[:, 0]
            by_row = (self.of_row(tokens)[..., 0] + own_odds) * is_row
        return whole + by_row.sum(dim=1)

    def score_lists(self, states: Tensor, odds: Tensor, is_place: Tensor, rows: Tensor) -> Tensor:
        """Scores a padded batch of lists. Candidates go in groups of like length, since most are short."""
        lengths = (rows[..., 0] > 0).sum(dim=-1)
        scores = torch.full(lengths.shape, MASKED)
        for shortest, longest in ((1, 6), (7, 9), (10, 13), (14, rows.shape[2])):
            owners, ranks = ((shortest <= lengths) & (lengths <= longest)).nonzero(as_tuple=True)
            if len(owners) > 0:
                padded = torch.arange(rounded_up(len(owners), CANDIDATES_STEP)) % len(owners)
                found = self(states, odds, is_place, rows[owners[padded], ranks[padded], :longest], owners[padded])
                scores = scores.index_put((owners, ranks), found[: len(owners)].float())
        return scores


def mean_over(states: Tensor, is_counted: Tensor) -> Tensor:
    return (states * is_counted[..., None]).sum(dim=1) / is_counted.sum(dim=1, keepdim=True).clamp(min=1)
