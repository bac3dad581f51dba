"""Asks the engine for examples. It does all the lexing, replaying and searching."""

import subprocess
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
FEED = "training/feed/feed.ts"

Flags = Mapping[str, object]


class Engine:
    def __init__(self, pairs: Sequence[Path], common: Flags, processes: int) -> None:
        self.pairs = pairs
        self.common = common
        self.processes = processes

    def make(self, orders: Mapping[Path, Flags]) -> list[Path]:
        """Makes each file that is not there yet, several at a time."""
        missing = [{**flags, "output": file} for file, flags in orders.items() if not file.exists()]
        with ThreadPoolExecutor(self.processes) as pool:
            list(pool.map(self.run, missing))
        return list(orders)

    def run(self, flags: Flags) -> None:
        print(f"Making {flags['output']}", flush=True)
        arguments = [f"--{name}={value}" for name, value in {**self.common, **flags}.items()]
        subprocess.run(["node", "scripts/run.js", FEED, *arguments, *self.pairs], cwd=PROJECT, check=True)
