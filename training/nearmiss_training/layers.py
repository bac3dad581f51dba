"""The transformer layer that both networks are made of."""

import torch
from torch import Tensor, nn

MASKED = -1e4


class Layer(nn.Module):
    """Attention with a bias from outside, then a feed-forward step. Both normalize first."""

    def __init__(self, width: int, heads: int, hidden: int) -> None:
        super().__init__()
        self.heads = heads
        self.head_width = width // heads
        self.before_attention = nn.LayerNorm(width)
        self.project = nn.Linear(width, 3 * width)
        self.merge = nn.Linear(width, width)
        self.feed_forward = nn.Sequential(
            nn.LayerNorm(width), nn.Linear(width, hidden), nn.GELU(), nn.Linear(hidden, width)
        )

    def forward(self, states: Tensor, bias: Tensor) -> Tensor:
        projected = self.project(self.before_attention(states)).unflatten(-1, (3, self.heads, self.head_width))
        queries, keys, values = projected.permute(2, 0, 3, 1, 4).unbind(0)
        attention = torch.softmax((queries * self.head_width**-0.5) @ keys.transpose(-1, -2) + bias, dim=-1)
        states = states + self.merge((attention @ values).transpose(1, 2).flatten(2))
        return states + self.feed_forward(states)
