"""Fits the network for glyphs, for mark cells or for lines.

Samples arrive on standard input from `fit feed-glyphs`, `feed-cells` or
`feed-lines`, already prepared by the code that the station runs. The weights
leave as JSON for `fit`, which quantizes them and trains the classifiers.
"""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any, Optional

import torch

from networks.batches import Batch, read_all, read_batch
from networks.network import Network, blend, has_bfloat16
from networks.optimisers import optimisers_of
from networks.tasks import TASKS, Task
from networks.validation import validate

FRESH_RATE, TUNING_RATE = 2e-3, 1.5e-3
CHECKPOINT_STEPS = 250


def rate_at(done: float) -> float:
    """Warms up, then falls to nothing along half a cosine."""
    return min(done / 0.03, 1) * (1 + math.cos(math.pi * done)) / 2


def fit(task: Task, steps: int, rate: float, checkpoint: Path,
        start: Optional[dict[str, Any]],
        held: dict[str, list[Batch]]) -> Network:
    torch.manual_seed(1)
    network = Network(task)
    if start:
        images, _ = read_batch(sys.stdin.buffer, task.channels)
        network.restore(start, images)
    first, mean_loss, halved = 1, 0.0, has_bfloat16()
    optimisers = optimisers_of(network)
    if checkpoint.exists():
        first, weights, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        for optimiser, state in zip(optimisers, moments):
            optimiser.load_state_dict(state)
    for step in range(first, steps + 1):
        images, labels = read_batch(sys.stdin.buffer, task.channels)
        with torch.autocast("cpu", enabled=halved):
            scores = network(images)
        loss = task.loss(scores.float(), labels)
        network.zero_grad(set_to_none=True)
        loss.backward()
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * rate_at(step / steps)
            optimiser.step()
        mean_loss += loss.item() / CHECKPOINT_STEPS
        if step % CHECKPOINT_STEPS == 0:
            print(f"step {step}/{steps}: loss {mean_loss:.4f}",
                  *(f"{name} {validate(network, batches)}"
                    for name, batches in held.items()), sep="; ", flush=True)
            mean_loss, partial = 0.0, checkpoint.with_suffix(".partial")
            torch.save((step + 1, network.state_dict(),
                        [o.state_dict() for o in optimisers]), partial)
            partial.replace(checkpoint)
    return network


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--rate", type=float, help="the peak learning rate")
    parser.add_argument("--start", type=Path, help="weights to tune")
    parser.add_argument("--blend", action="store_true",
                        help="average the result with --start")
    parser.add_argument("--validate", type=Path, nargs="*", default=[],
                        help="files of held-out batches, for cells or lines")
    parser.add_argument("--commit", default="",
                        help="of this code, for the model's history")
    parser.add_argument("--command", default="",
                        help="that started this run, for the same")
    parser.add_argument("--out", type=Path, required=True)
    args = parser.parse_args()
    if args.blend and not args.start:
        parser.error("--blend needs --start")
    return args


def main() -> None:
    args = arguments()
    torch.set_num_threads(args.threads)
    torch.set_flush_denormal(True)
    task, checkpoint = TASKS[args.task], args.out.with_suffix(".checkpoint")
    start = json.loads(args.start.read_text()) if args.start else {}
    rate = args.rate or (TUNING_RATE if start else FRESH_RATE)
    held = {path.stem: read_all(path, task.channels) for path in args.validate}
    fitted = fit(task, args.steps, rate, checkpoint, start, held).export()
    if args.blend:
        blend(fitted, start)
    fitted["history"] = [*(start.get("history") or []),
                         {"commit": args.commit, "command": args.command}]
    args.out.write_text(json.dumps(fitted))
    checkpoint.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
