"""Fits the network that makes the glyph features.

Samples arrive on standard input from `fit stream`, already normalised by the
code that the station runs. The weights leave as JSON for `fit models`, which
quantizes them and trains the classifiers. The heads here only shape the
features, and are not kept.
"""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import Any, BinaryIO, Optional

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

SIDE, CHANNELS, FULL_INK = 48, 2, 127
SCRIPTS, MOST_CLASSES, NO_LABEL = 3, 64, 255
PIXELS = SIDE * SIDE * CHANNELS
RECORD = PIXELS + 4
BATCH, PEAK_RATE, CHECKPOINT_STEPS = 128, 3e-3, 500

# Outputs, kernel, stride, padding, and whether 2x2 pooling follows.
LAYERS = [
    (32, 4, 2, 1, False), (32, 3, 1, 1, True),
    (64, 3, 1, 1, False), (64, 3, 1, 1, True),
    (128, 3, 1, 1, False), (128, 3, 1, 1, True),
    (192, 3, 1, 0, False),
]


class Block(nn.Module):
    def __init__(self, inputs: int, outputs: int, kernel: int, stride: int,
                 pad: int, pool: bool) -> None:
        super().__init__()
        self.shape = {"inputs": inputs, "outputs": outputs, "kernel": kernel,
                      "stride": stride, "pad": pad, "pool": pool}
        self.conv = nn.Conv2d(inputs, outputs, kernel, stride, pad, bias=False)
        self.pool = nn.MaxPool2d(2) if pool else nn.Identity()
        self.norm = nn.BatchNorm2d(outputs)

    def forward(self, x: Tensor) -> Tensor:
        return torch.relu_(self.pool(self.norm(self.conv(x))))

    def export(self) -> dict[str, Any]:
        """Folds the normalisation in; weights run output, y, x, input."""
        assert self.norm.running_var is not None
        gain = self.norm.weight / (self.norm.running_var + self.norm.eps)**0.5
        weights = self.conv.weight * gain[:, None, None, None]
        bias = self.norm.bias - gain * self.norm.running_mean
        return {**self.shape, "bias": bias.tolist(),
                "weights": weights.permute(0, 2, 3, 1).flatten().tolist()}


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        widths = [CHANNELS] + [layer[0] for layer in LAYERS]
        self.blocks = nn.Sequential(
            *(Block(inputs, *layer) for inputs, layer in zip(widths, LAYERS)))
        self.dropout = nn.Dropout(0.15)
        # One head a script, then one for base letters and one for signs.
        self.heads = nn.Linear(widths[-1], (SCRIPTS + 2) * MOST_CLASSES)

    def forward(self, x: Tensor) -> Tensor:
        features = self.dropout(self.blocks(x).flatten(1))
        return self.heads(features).view(len(x), -1, MOST_CLASSES)


def read_batch(stream: BinaryIO) -> Optional[tuple[Tensor, Tensor]]:
    data = bytearray(stream.read(BATCH * RECORD))
    if len(data) < BATCH * RECORD:
        return None
    rows = torch.frombuffer(data, dtype=torch.uint8).view(BATCH, RECORD)
    images = rows[:, :PIXELS].float().view(BATCH, SIDE, SIDE, CHANNELS)
    return images.permute(0, 3, 1, 2) / FULL_INK, rows[:, PIXELS:].long()


def loss_of(scores: Tensor, labels: Tensor) -> Tensor:
    def summed(head: Tensor, label: Tensor) -> Tensor:
        return cross_entropy(head, label, ignore_index=NO_LABEL,
                             label_smoothing=0.05, reduction="sum")

    script, glyph, base, sign = labels.unbind(1)
    main = summed(scores[torch.arange(BATCH), script], glyph)
    parts = summed(scores[:, -2], base) + summed(scores[:, -1], sign)
    return (main + 0.5 * parts) / BATCH


def rate_at(done: float) -> float:
    """Warms up, then falls to nothing along half a cosine."""
    return PEAK_RATE * min(done / 0.03, 1) * (1 + math.cos(math.pi * done)) / 2


def has_bfloat16() -> bool:
    """Half-width arithmetic is over twice as fast where it is native."""
    return "avx512_bf16" in Path("/proc/cpuinfo").read_text()


def fit(steps: int, checkpoint: Path) -> Network:
    torch.manual_seed(1)
    network = Network()
    for parameter in network.parameters():
        if parameter.dim() == 4:
            parameter.data = parameter.data.contiguous(
                memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    first, mean_loss, halved = 1, 0.0, has_bfloat16()
    if checkpoint.exists():
        first, weights, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    for step in range(first, steps + 1):
        batch = read_batch(sys.stdin.buffer)
        if batch is None:
            sys.exit(f"the samples ended at step {step} of {steps}")
        optimiser.param_groups[0]["lr"] = rate_at(step / steps)
        with torch.autocast("cpu", enabled=halved):
            scores = network(batch[0])
        loss = loss_of(scores.float(), batch[1])
        optimiser.zero_grad(set_to_none=True)
        loss.backward()
        optimiser.step()
        mean_loss += loss.item() / CHECKPOINT_STEPS
        if step % CHECKPOINT_STEPS == 0:
            print(f"step {step}/{steps}: loss {mean_loss:.4f}", flush=True)
            mean_loss, partial = 0.0, checkpoint.with_suffix(".partial")
            torch.save((step + 1, network.state_dict(),
                        optimiser.state_dict()), partial)
            partial.replace(checkpoint)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--out", type=Path, required=True)
    args = parser.parse_args()
    torch.set_num_threads(args.threads)
    checkpoint = args.out.with_suffix(".checkpoint")
    network = fit(args.steps, checkpoint)
    layers = [m.export() for m in network.modules() if isinstance(m, Block)]
    args.out.write_text(json.dumps({"side": SIDE, "layers": layers}))
    checkpoint.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
