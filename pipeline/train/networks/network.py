"""The network in PyTorch, and the JSON in which Go takes and gives it."""

from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

from .convolution import Convolution
from .tasks import HEIGHT, Layer, Task

USUAL_WEIGHT = 0.07  # the spread at which the learning rates suit a layer


def has_bfloat16() -> bool:
    """Half-width arithmetic is over twice as fast where it is native."""
    return "avx512_bf16" in Path("/proc/cpuinfo").read_text()


class Block(nn.Module):
    def __init__(self, inputs: int, layer: Layer) -> None:
        super().__init__()
        self.inputs, self.layer, self.halved = inputs, layer, has_bfloat16()
        self.conv = nn.Conv2d(inputs, layer.outputs, layer.kernel,
                              layer.stride, layer.pad, (1, layer.dilation),
                              bias=False)
        self.conv.to(memory_format=torch.channels_last)
        self.norm = nn.BatchNorm2d(layer.outputs)
        if layer.residual:  # so that a new layer starts by changing nothing
            nn.init.normal_(self.conv.weight, std=USUAL_WEIGHT)
            nn.init.zeros_(self.norm.weight)
        pools = layer.pool != (1, 1)
        self.pool = nn.MaxPool2d(layer.pool) if pools else nn.Identity()

    def forward(self, x: Tensor) -> Tensor:
        if self.halved:
            y = self.conv(x)
        else:
            y = Convolution.apply(x, self.conv.weight, self.layer)
        y = self.pool(self.norm(y))
        return torch.relu_(y + x if self.layer.residual else y)

    def export(self) -> dict[str, Any]:
        """Folds the normalisation in; weights run output, y, x, input."""
        gain = self.norm.weight / (self.norm.running_var + self.norm.eps)**0.5
        weights = self.conv.weight * gain[:, None, None, None]
        bias = self.norm.bias - gain * self.norm.running_mean
        sizes = {name: dict(zip("yx", getattr(self.layer, name)))
                 for name in ("kernel", "stride", "pad", "pool")}
        return {"inputs": self.inputs, "outputs": self.layer.outputs, **sizes,
                "dilation": self.layer.dilation,
                "residual": self.layer.residual, "bias": bias.tolist(),
                "weights": weights.permute(0, 2, 3, 1).flatten().tolist()}

    def restore(self, saved: dict[str, Any], x: Tensor) -> Tensor:
        """Undoes export, taking the normalisation from the batch x."""
        weights = torch.tensor(saved["weights"]).view(
            self.layer.outputs, *self.layer.kernel, -1).permute(0, 3, 1, 2)
        gain = weights.flatten(1).std(1) / USUAL_WEIGHT + 1e-8
        self.conv.weight.copy_(weights / gain[:, None, None, None])
        spread, mean = torch.std_mean(self.conv(x), (0, 2, 3))
        self.norm.running_mean.copy_(mean)
        self.norm.running_var.copy_(spread**2)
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
        """Returns scores by sample, frame along the row, head and class."""
        features = self.dropout(self.blocks(x)[:, :, 0].transpose(1, 2))
        return self.heads(features).unflatten(2, (self.task.heads, -1))

    def export(self) -> dict[str, Any]:
        head = {"inputs": self.heads.in_features,
                "weights": self.heads.weight.flatten().tolist(),
                "bias": self.heads.bias.tolist()}
        return {"height": HEIGHT, "head": head,
                "layers": [block.export() for block in self.blocks]}

    def restore(self, saved: dict[str, Any], x: Tensor) -> None:
        """Layers beyond those that were saved stay as they are."""
        with torch.no_grad():
            for block, layer in zip(self.blocks, saved["layers"]):
                x = block.restore(layer, x)
            for name, key in (("weight", "weights"), ("bias", "bias")):
                tensor = getattr(self.heads, name)
                tensor.copy_(torch.tensor(saved["head"][key]).view_as(tensor))


def blend(tuned: dict[str, Any], start: dict[str, Any]) -> None:
    """Moves tuned half-way back, which evens out the luck of one run."""
    for new, old in zip([*tuned["layers"], tuned["head"]],
                        [*start["layers"], start["head"]]):
        for key in ("weights", "bias"):
            new[key] = [(a + b) / 2 for a, b in zip(new[key], old[key])]
