"""Fits the network for glyphs, for mark cells or for lines.

Samples arrive on standard input from `fit feed-glyphs`, `feed-cells` or
`feed-lines`, already prepared by the code that the station runs. The weights
leave as JSON for `fit`, which quantizes them and trains the classifiers.
"""

import argparse
import json
import math
import struct
import sys
from pathlib import Path
from typing import Any, BinaryIO, Callable, NamedTuple, Optional

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, ctc_loss, softplus

HEIGHT, FULL_INK, SCRIPTS, NO_LABEL = 48, 127, 3, 255
FRESH_RATE, TUNING_RATE, DECAY = 2e-3, 1.5e-3, 0.05
USUAL_WEIGHT, CHECKPOINT_STEPS = 0.07, 500
Size = tuple[int, int]


class Layer(NamedTuple):
    outputs: int
    kernel: Size = (3, 3)
    stride: Size = (1, 1)
    pad: Size = (1, 1)
    pool: Size = (1, 1)


def along(outputs: int) -> Layer:
    """Looks to each side, in a map that is one row high."""
    return Layer(outputs, (1, 5), pad=(0, 2))


class Task(NamedTuple):
    channels: int
    layers: list[Layer]
    heads: int
    classes: int
    dropout: float
    loss: Callable[[Tensor, Tensor], Tensor]


def glyph_loss(scores: Tensor, labels: Tensor) -> Tensor:
    """Each script has a head; two more name base letters and signs."""
    def summed(head: Tensor, label: Tensor) -> Tensor:
        return cross_entropy(head, label, ignore_index=NO_LABEL,
                             label_smoothing=0.05, reduction="sum")

    scores = scores[:, 0]
    script, glyph, base, sign = labels.unbind(1)
    main = summed(scores[torch.arange(len(scores)), script], glyph)
    parts = summed(scores[:, -2], base) + summed(scores[:, -1], sign)
    return (main + 0.5 * parts) / len(scores)


def cell_loss(scores: Tensor, labels: Tensor) -> Tensor:
    """The labels are the script, the count of symbols, and the symbols."""
    count, places = scores.shape[:2]
    own = scores[torch.arange(count), :, labels[:, 0]].log_softmax(2)
    return ctc_loss(own.transpose(0, 1), labels[:, 2:],
                    torch.full((count,), places), labels[:, 1],
                    reduction="sum", zero_infinity=True) / count


def line_loss(scores: Tensor, labels: Tensor) -> Tensor:
    """As for cells, but a line with no count of symbols is upside down.

    The first score of the last head says so, at every place.
    """
    upright = labels[:, 1] != NO_LABEL
    wrong_way = scores[:, :, -1, 0] * (upright * 2 - 1)[:, None]
    return (cell_loss(scores[upright], labels[upright])
            + 2 * softplus(wrong_way.mean(1)).mean()
            + softplus(wrong_way).mean())


STEM = [Layer(32, (4, 4), (2, 2)), Layer(32, pool=(2, 2)), Layer(64)]
TASKS = {
    "glyphs": Task(
        2, STEM + [Layer(64, pool=(2, 2)), Layer(128), Layer(128, pool=(2, 2)),
                   Layer(192, pad=(0, 0))], SCRIPTS + 2, 64, 0.15, glyph_loss),
    "cells": Task(
        2, STEM + [Layer(64, pool=(2, 1)), Layer(96, pool=(2, 1)),
                   Layer(128, pad=(0, 1)), along(128), along(128)],
        SCRIPTS, 15, 0.05, cell_loss),
    "lines": Task(
        1, [Layer(32, (4, 8), (2, 2), (1, 3)), Layer(64, (4, 4), (2, 2)),
            Layer(64), Layer(96, pool=(2, 1)), Layer(96),
            Layer(128, pool=(2, 1)), Layer(256, pad=(0, 1)), along(256),
            along(256)], 3, 96, 0.1, line_loss),
}


class Block(nn.Module):
    def __init__(self, inputs: int, layer: Layer) -> None:
        super().__init__()
        self.inputs, self.layer = inputs, layer
        self.conv = nn.Conv2d(inputs, layer.outputs, layer.kernel,
                              layer.stride, layer.pad, bias=False)
        self.conv.to(memory_format=torch.channels_last)
        self.norm = nn.BatchNorm2d(layer.outputs)
        pools = layer.pool != (1, 1)
        self.pool = nn.MaxPool2d(layer.pool) if pools else nn.Identity()

    def forward(self, x: Tensor) -> Tensor:
        return torch.relu_(self.pool(self.norm(self.conv(x))))

    def export(self) -> dict[str, Any]:
        """Folds the normalisation in; weights run output, y, x, input."""
        gain = self.norm.weight / (self.norm.running_var + self.norm.eps)**0.5
        weights = self.conv.weight * gain[:, None, None, None]
        bias = self.norm.bias - gain * self.norm.running_mean
        sizes = {name: dict(zip("yx", getattr(self.layer, name)))
                 for name in ("kernel", "stride", "pad", "pool")}
        return {"inputs": self.inputs, "outputs": self.layer.outputs, **sizes,
                "bias": bias.tolist(),
                "weights": weights.permute(0, 2, 3, 1).flatten().tolist()}

    def restore(self, saved: dict[str, Any], x: Tensor) -> Tensor:
        """Undoes export, taking the normalisation from the batch x."""
        weights = torch.tensor(saved["weights"]).view(
            self.layer.outputs, *self.layer.kernel, -1).permute(0, 3, 1, 2)
        gain = weights.flatten(1).std(1) / USUAL_WEIGHT + 1e-8
        self.conv.weight.copy_(weights / gain[:, None, None, None])
        spread, mean = torch.std_mean(self.conv(x), (0, 2, 3))
        self.norm.weight.copy_(gain * spread)
        self.norm.bias.copy_(torch.tensor(saved["bias"]) + gain * mean)
        return self(x)


class Network(nn.Module):
    def __init__(self, task: Task) -> None:
        super().__init__()
        self.task = task
        widths = [task.channels] + [layer.outputs for layer in task.layers]
        self.blocks = nn.Sequential(*map(Block, widths, task.layers))
        self.dropout = nn.Dropout(task.dropout)
        self.heads = nn.Linear(widths[-1], task.heads * task.classes)

    def forward(self, x: Tensor) -> Tensor:
        """Returns scores by sample, place along the row, head and class."""
        features = self.dropout(self.blocks(x)[:, :, 0].transpose(1, 2))
        return self.heads(features).unflatten(2, (self.task.heads, -1))

    def export(self) -> dict[str, Any]:
        head = {"inputs": self.heads.in_features,
                "weights": self.heads.weight.flatten().tolist(),
                "bias": self.heads.bias.tolist()}
        return {"height": HEIGHT, "head": head,
                "layers": [block.export() for block in self.blocks]}

    def restore(self, saved: dict[str, Any], x: Tensor) -> None:
        with torch.no_grad():
            for block, layer in zip(self.blocks, saved["layers"]):
                x = block.restore(layer, x)
            for name, key in (("weight", "weights"), ("bias", "bias")):
                tensor = getattr(self.heads, name)
                tensor.copy_(torch.tensor(saved["head"][key]).view_as(tensor))


def read_batch(stream: BinaryIO, channels: int) -> tuple[Tensor, Tensor]:
    def read(length: int) -> bytearray:
        data = bytearray(stream.read(length))
        if len(data) < length:
            sys.exit("the samples ended early")
        return data

    count, width, labels = struct.unpack("<3H", read(6))
    pixels = HEIGHT * width * channels
    data = read(count * (pixels + labels))
    rows = torch.frombuffer(data, dtype=torch.uint8).view(count, -1)
    images = rows[:, :pixels].float().view(count, HEIGHT, width, channels)
    return images.permute(0, 3, 1, 2) / FULL_INK, rows[:, pixels:].long()


def rate_at(done: float) -> float:
    """Warms up, then falls to nothing along half a cosine."""
    return min(done / 0.03, 1) * (1 + math.cos(math.pi * done)) / 2


def has_bfloat16() -> bool:
    """Half-width arithmetic is over twice as fast where it is native."""
    return "avx512_bf16" in Path("/proc/cpuinfo").read_text()


class Muon(torch.optim.Optimizer):
    """Steps along the momentum with its singular values evened out.

    Jordan's method, scaled as Liu et al. do to take AdamW's rate and decay.
    """

    def __init__(self, weights: list[Tensor], halved: bool) -> None:
        super().__init__(weights, {"lr": 0.0})
        self.dtype = torch.bfloat16 if halved else torch.float32

    def orthogonal(self, x: Tensor) -> Tensor:
        x = (x / (x.norm() + 1e-7)).to(self.dtype)
        for _ in range(5):
            gram = x @ x.T
            x = 3.4445 * x + (2.0315 * gram @ gram - 4.775 * gram) @ x
        return x

    def step(self) -> None:
        rate = self.param_groups[0]["lr"]
        for weight in self.param_groups[0]["params"]:
            values = weight.data.permute(0, 2, 3, 1)
            slope = weight.grad.permute(0, 2, 3, 1).flatten(1)
            momentum = self.state[weight].setdefault("momentum", 0 * slope)
            momentum.mul_(0.95).add_(slope)
            update = self.orthogonal(slope.add(momentum, alpha=0.95))
            values.mul_(1 - rate * DECAY).sub_(
                update.view(values.shape),
                alpha=rate * 0.2 * max(update.shape)**0.5)


def optimisers_of(network: Network,
                  halved: bool) -> list[torch.optim.Optimizer]:
    inner = [block.conv.weight for block in network.blocks[1:]]
    rest = [p for p in network.parameters() if all(p is not w for w in inner)]
    return [Muon(inner, halved), torch.optim.AdamW(rest, weight_decay=DECAY)]


def fit(task: Task, steps: int, checkpoint: Path,
        start: Optional[Path]) -> Network:
    torch.manual_seed(1)
    network = Network(task)
    if start:
        images, _ = read_batch(sys.stdin.buffer, task.channels)
        network.restore(json.loads(start.read_text()), images)
    peak_rate = TUNING_RATE if start else FRESH_RATE
    first, mean_loss, halved = 1, 0.0, has_bfloat16()
    optimisers = optimisers_of(network, halved)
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
            optimiser.param_groups[0]["lr"] = peak_rate * rate_at(step / steps)
            optimiser.step()
        mean_loss += loss.item() / CHECKPOINT_STEPS
        if step % CHECKPOINT_STEPS == 0:
            print(f"step {step}/{steps}: loss {mean_loss:.4f}", flush=True)
            mean_loss, partial = 0.0, checkpoint.with_suffix(".partial")
            torch.save((step + 1, network.state_dict(),
                        [o.state_dict() for o in optimisers]), partial)
            partial.replace(checkpoint)
    return network


def blend(tuned: dict[str, Any], start: dict[str, Any]) -> None:
    """Moves tuned half-way back, which evens out the luck of one run."""
    for new, old in zip([*tuned["layers"], tuned["head"]],
                        [*start["layers"], start["head"]]):
        for key in ("weights", "bias"):
            new[key] = [(a + b) / 2 for a, b in zip(new[key], old[key])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--start", type=Path, help="weights to tune")
    parser.add_argument("--blend", action="store_true",
                        help="average the result with --start")
    parser.add_argument("--out", type=Path, required=True)
    args = parser.parse_args()
    if args.blend and not args.start:
        parser.error("--blend needs --start")
    torch.set_num_threads(args.threads)
    checkpoint = args.out.with_suffix(".checkpoint")
    fitted = fit(TASKS[args.task], args.steps, checkpoint, args.start).export()
    if args.blend:
        blend(fitted, json.loads(args.start.read_text()))
    args.out.write_text(json.dumps(fitted))
    checkpoint.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
