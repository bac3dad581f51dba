"""Reads a broken snippet once, and gives the odds of every edit at every place."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .examples import DELETE, INSERT, TIES, Batch
from .layers import MASKED, Layer

WIDTH = 128
HEADS = 4
LAYERS = 4
HIDDEN = 320
# Places further apart than this are all alike to the attention.
REACH = 12
# Most edits are never made, so all start unlikely.
FIRST_ODDS = -8.0
RELATIONS = 5


class Localizer(nn.Module):
    def __init__(self, feature_values: int, terminals: int) -> None:
        super().__init__()
        self.terminals = terminals
        self.features = nn.Embedding(feature_values, WIDTH)
        nn.init.normal_(self.features.weight, std=0.05)
        self.after_features = nn.LayerNorm(WIDTH)
        self.neighbours = nn.Linear(3 * WIDTH, WIDTH)
        # Each head starts out attending over a wider range than the one before.
        nearness = -(torch.arange(2 * REACH + 1) - REACH).abs()[:, None] * 0.4 ** torch.arange(HEADS)
        self.by_distance = nn.Parameter(nearness)
        self.by_relation = nn.Parameter(torch.eye(RELATIONS, HEADS).flip(1) * 2)
        self.layers = nn.ModuleList(Layer(WIDTH, HEADS, HIDDEN) for _ in range(LAYERS))
        self.after_layers = nn.LayerNorm(WIDTH)
        self.edits = nn.Linear(WIDTH, 2 * terminals + 1)
        nn.init.constant_(self.edits.bias, FIRST_ODDS)

    def forward(self, places: Tensor, is_place: Tensor) -> tuple[Tensor, Tensor]:
        """The states, and for each place the log odds of each insertion, each substitution and the deletion."""
        states = self.after_features(self.embed(places[..., :-TIES])) * is_place[..., None]
        padded = functional.pad(states, (0, 0, 1, 1))
        states = states + functional.gelu(self.neighbours(torch.cat([padded[:, :-2], states, padded[:, 2:]], dim=-1)))
        bias = self.attention_bias(places[..., -TIES:]) + MASKED * ~is_place[:, None, None, :]
        for layer in self.layers:
            states = layer(states, bias)
        states = self.after_layers(states)
        with torch.autocast("cpu", enabled=False):
            return states, self.edits(states.float())

    def embed(self, features: Tensor) -> Tensor:
        if not self.training:
            return self.features(features).sum(dim=2)
        # The same sum, several times faster, but it cannot be exported to ONNX.
        return functional.embedding_bag(features.flatten(0, 1), self.features.weight, mode="sum").unflatten(
            0, features.shape[:2]
        )

    def attention_bias(self, ties: Tensor) -> Tensor:
        line, opener, twin = ties.unbind(-1)
        index = torch.arange(ties.shape[1])
        related = [
            line[:, :, None] == line[:, None, :],
            (opener[:, :, None] == opener[:, None, :]) & (opener[:, :, None] >= 0),
            twin[:, :, None] == twin[:, None, :],
            opener[:, :, None] == index,
            index[:, None] == opener[:, None, :],
        ]
        distance = (index[None, :] - index[:, None]).clamp(-REACH, REACH) + REACH
        bias = torch.stack(related, dim=-1).float() @ self.by_relation + functional.embedding(
            distance, self.by_distance
        )
        return bias.permute(0, 3, 1, 2)

    def costs(self, odds: Tensor) -> Tensor:
        """Negative log chances. A place may have any number of insertions, but its token has just one outcome."""
        insertions, fates = odds[..., : self.terminals], odds[..., self.terminals :]
        return torch.cat([functional.softplus(-insertions), normalizer(fates)[..., None] - fates], dim=-1)

    def loss(self, odds: Tensor, batch: Batch) -> Tensor:
        """For each snippet, the negative log chance of exactly its edits."""
        insertions, fates = odds[..., : self.terminals], odds[..., self.terminals :]
        untouched = ((functional.softplus(insertions).sum(-1) + normalizer(fates)) * batch.is_place).sum(-1)
        snippet, kind, at, terminal = batch.edits.unique(dim=0).unbind(-1)
        return untouched.index_add(0, snippet, -odds[snippet, at, self.arc_of(kind, terminal)])

    def arc_of(self, kind: Tensor, terminal: Tensor) -> Tensor:
        return torch.where(kind == DELETE, 2 * self.terminals, terminal + self.terminals * (kind != INSERT))


def normalizer(fates: Tensor) -> Tensor:
    """Keeping a token has log odds 0."""
    return functional.softplus(torch.logsumexp(fates, dim=-1))
