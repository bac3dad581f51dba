"""The training loop. It saves its state as it goes, and takes up from there if it is run again."""

import random
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn import functional

from .examples import Batch, Example, batch_of, in_batches
from .legend import Legend
from .localizer import Localizer
from .reranker import Reranker

CHECKPOINT_SECONDS = 120
# Only the differences between a list's scores matter, so this small penalty keeps the scores near 0.
ANCHORING = 1e-4
WARMUP_SHARE = 0.03
EVALUATION_BATCH = 32


class Networks(nn.Module):
    def __init__(self, legend: Legend) -> None:
        super().__init__()
        self.legend = legend
        self.localizer = Localizer(legend.feature_values, legend.terminals)
        self.reranker = Reranker(legend.terminals)

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
        """For each snippet: the localizer's loss, the listwise loss, and the rank of the fix, if it was found."""
        places = self.legend.blurred(batch.places) if self.training else batch.places
        states, odds = self.localizer(places, batch.is_place)
        local = self.localizer.loss(odds, batch)
        is_found = batch.winners >= 0
        if not is_found.any():
            return local, torch.zeros_like(local), torch.full_like(local, torch.inf)
        scores = self.reranker.score_lists(states, odds, batch.is_place, batch.rows * is_found[:, None, None, None])
        listwise = functional.cross_entropy(scores, batch.winners, ignore_index=-1, reduction="none")
        listwise = listwise + ANCHORING * (scores.logsumexp(dim=1) * is_found) ** 2
        ranks = (scores > scores.gather(1, batch.winners.clamp(min=0)[:, None])).sum(dim=1)
        return local, listwise, torch.where(is_found, ranks, torch.inf)


@dataclass(frozen=True)
class Schedule:
    batch_size: int
    rate: float
    """The localizer's learning rate. It decays linearly to 0."""
    reranker_rate: float = 0.0
    list_weight: float = 0.0
    decay: float = 0.05


def fit(
    networks: Networks,
    examples: Sequence[Example],
    held_out: Sequence[Example],
    schedule: Schedule,
    checkpoint: Path,
    seed: int,
) -> None:
    """One pass over the examples. One that is listed twice is seen twice."""
    batches = in_batches(examples, schedule.batch_size, random.Random(seed))
    groups = [
        {
            "params": [each for each in part.parameters() if (each.dim() > 1) == decays],
            "lr": rate,
            "weight_decay": schedule.decay * decays,
        }
        for part, rate in ((networks.localizer, schedule.rate), (networks.reranker, schedule.reranker_rate))
        for decays in (True, False)
    ]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
    warmup = max(WARMUP_SHARE * len(batches), 1)
    rates = torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: min((step + 1) / warmup, 1 - step / len(batches)))
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        networks.load_state_dict(saved["networks"])
        optimizer.load_state_dict(saved["optimizer"])
        rates.load_state_dict(saved["rates"])

    saved_at = time.monotonic()
    for step in range(rates.last_epoch, len(batches)):
        # Seeded by the step, so that a resumed run is the same run.
        torch.manual_seed(seed * len(batches) + step)
        batch = batch_of(batches[step])
        with torch.autocast("cpu", torch.bfloat16, enabled=has_fast_bfloat16()):
            local, listwise, _ = networks.train()(batch)
        optimizer.zero_grad()
        ((local + schedule.list_weight * listwise) * batch.weights).mean().backward()
        nn.utils.clip_grad_norm_(networks.parameters(), 1.0)
        optimizer.step()
        rates.step()
        if step + 1 == len(batches) or time.monotonic() - saved_at > CHECKPOINT_SECONDS:
            state = {
                "networks": networks.state_dict(),
                "optimizer": optimizer.state_dict(),
                "rates": rates.state_dict(),
            }
            draft = checkpoint.with_suffix(".part")
            torch.save(state, draft)
            draft.replace(checkpoint)
            print(f"{checkpoint.stem} {step + 1}/{len(batches)}: {evaluate(networks, held_out)}", flush=True)
            saved_at = time.monotonic()


def has_fast_bfloat16() -> bool:
    return bool(torch.ops.mkldnn._is_mkldnn_bf16_supported())


@torch.no_grad()
def evaluate(networks: Networks, examples: Sequence[Example]) -> str:
    batches = map(batch_of, in_batches(examples, EVALUATION_BATCH, random.Random(0)))
    results = [(*networks.eval()(batch), batch.weights) for batch in batches]
    local, listwise, ranks, weights = (torch.cat(column) for column in zip(*results, strict=True))
    figures = {"loss": local}
    if ranks.isfinite().any():
        figures |= {"list loss": listwise, "first": ranks < 1, "top 10": ranks < 10, "found": ranks.isfinite()}
    return "held-out " + ", ".join(
        f"{name} {(values * weights).sum() / weights.sum():.3f}" for name, values in figures.items()
    )
