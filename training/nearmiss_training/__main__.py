"""Trains the neural ranker. Run it again with the same work folder, and it goes on from where it stopped."""

import argparse
import subprocess
import sys
from pathlib import Path

import torch

from . import export
from .corpus import write_corpus
from .engine import PROJECT, Engine
from .examples import Example, read_examples
from .fitting import Networks, Schedule, fit
from .legend import Legend

LANGUAGE = "python"
# Replayed errors in each file, for the localizer alone and then with candidates.
PRETRAINING_SHARDS = (250_000, 100_000)
CONTEST_SHARDS = (36_000, 36_000)
PRETRAINING = Schedule(batch_size=48, rate=2.5e-3)
RERANKING = Schedule(batch_size=24, rate=5e-4, reranker_rate=2e-3, list_weight=1)
TUNING = Schedule(batch_size=24, rate=3e-4, reranker_rate=5e-4, list_weight=1)
TEXTLESS_PASSES = 3
EASY_ONE_IN = 4
TUNING_PASSES = 2
RECORDED_EXAMPLES = 3


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m nearmiss_training", description=__doc__)
    parser.add_argument("pairs", nargs="+", type=Path, help="JSON lines of broken code and its fixes")
    parser.add_argument("--work", type=Path, default=Path("work"), help="the folder for examples and checkpoints")
    parser.add_argument("--output", type=Path, default=PROJECT, help="where assets/ and test/ are written")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=torch.get_num_threads())
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of replayed errors")
    flags = parser.parse_args()
    for file in flags.pairs:
        if not file.is_file():
            parser.error(f"{file} is not a file")
    torch.set_num_threads(flags.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(flags.seed)
    pairs = [file.resolve() for file in flags.pairs]
    run = Run(pairs, flags.work.resolve(), flags.seed, flags.threads, flags.scale)
    run.pretrain()
    run.teach_reranker()
    run.ship(flags.output.resolve())


class Run:
    def __init__(self, pairs: list[Path], work: Path, seed: int, threads: int, scale: float) -> None:
        self.work = work
        self.seed = seed
        self.scale = scale
        work.mkdir(parents=True, exist_ok=True)
        corpus, self.legend_file = work / "corpus.jsonl", work / "legend.json"
        if not corpus.exists():
            write_corpus(self.fetch_packages(), corpus, seed)
        common = {"language": LANGUAGE, "corpus": corpus, "legend": self.legend_file, "seed": seed}
        self.engine = Engine(pairs, common, threads)
        self.engine.make({self.legend_file: {"make": "legend"}})
        legend = Legend(self.legend_file)
        self.feature_count = legend.feature_count
        self.networks = Networks(legend)

    def fetch_packages(self) -> Path:
        """Installs the packages that the corpus is taken from. Their code is only read, and never run."""
        folder, wanted = self.work / "packages", PROJECT / "training" / "requirements-corpus.txt"
        options = ["--quiet", "--upgrade", "--no-deps", "--no-compile", "--only-binary=:all:", f"--target={folder}"]
        subprocess.run([sys.executable, "-m", "pip", "install", *options, "-r", wanted], check=True)
        return folder

    def replayed(self, name: str, shards: tuple[int, ...], first_seed: int, **flags: object) -> list[Example]:
        orders = {
            self.work / f"{name}-{index}.bin": {
                "make": "replayed",
                "count": round(count * self.scale),
                "seed": first_seed + index,
                **flags,
            }
            for index, count in enumerate(shards)
        }
        return read_examples(self.engine.make(orders), self.feature_count)

    def real(self, suffix: str = "", **flags: object) -> tuple[list[Example], list[Example]]:
        orders = {self.work / f"{part}{suffix}.bin": {"make": part, **flags} for part in ("learning", "held-out")}
        learning, held_out = (read_examples([file], self.feature_count) for file in self.engine.make(orders))
        return learning, held_out

    def pretrain(self) -> None:
        """Trains the localizer alone, on replayed errors and on the real pairs that have no text to replay."""
        learning, held_out = self.real()
        legend = self.networks.legend
        textless = [each for each in learning if each.parts()[0][0, 0] == legend.untold[0]]
        examples = self.replayed("replayed", PRETRAINING_SHARDS, 10 * self.seed + 1)
        fit(
            self.networks,
            examples + TEXTLESS_PASSES * textless,
            held_out,
            PRETRAINING,
            self.work / "pretraining.pt",
            self.seed,
        )
        export.write_localizer(self.networks, held_out[0], self.work / "pretrained.onnx")

    def teach_reranker(self) -> None:
        """Trains both networks on the pretrained localizer's candidates: for replayed errors, then for real ones."""
        finder = self.work / "pretrained.onnx"
        learning, held_out = self.real("-contests", localizer=finder)
        contests = self.replayed("contests", CONTEST_SHARDS, 10 * self.seed + 6, localizer=finder)
        # The localizer alone gets most of these right, and those have little to teach.
        telling = [each for index, each in enumerate(contests) if each.winner != 0 or index % EASY_ONE_IN == 0]
        fit(self.networks, telling, held_out, RERANKING, self.work / "reranking.pt", self.seed)
        # Mix as many replayed errors with the real ones, so that kinds that are rare in the real pairs are not
        # forgotten.
        mixed = TUNING_PASSES * learning + contests[: len(learning)]
        fit(self.networks, mixed, held_out, TUNING, self.work / "tuning.pt", self.seed)

    def ship(self, output: Path) -> None:
        _, held_out = self.real("-contests")
        shown = sorted((each for each in held_out if len(each) >= 12 and each.winner > 0), key=len)[:RECORDED_EXAMPLES]
        models, fixtures = output / "assets" / "models", output / "test" / "fixtures"
        for folder in (models, fixtures):
            folder.mkdir(parents=True, exist_ok=True)
        export.write_localizer(self.networks, shown[0], models / f"{LANGUAGE}.localizer.onnx")
        export.write_reranker(self.networks, shown[0], models / f"{LANGUAGE}.reranker.onnx")
        export.record_scores(self.networks, shown, fixtures / f"{LANGUAGE}.scores.json")
        self.engine.run({"make": "card", "output": models / f"{LANGUAGE}.neural.json"})
        # Calibration needs counts that have not seen the held-out pairs.
        self.engine.make({self.work / "counts.json": {"make": "counts"}})


if __name__ == "__main__":
    main()
