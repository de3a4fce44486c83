"""The shape and the loss of each network."""

from typing import Callable, NamedTuple

import torch
from torch import Tensor
from torch.nn.functional import cross_entropy, ctc_loss, softplus

HEIGHT, SCRIPTS, NO_LABEL = 48, 3, 255
LINE_OUTPUTS = 156  # line.Outputs
Size = tuple[int, int]


class Layer(NamedTuple):
    outputs: int
    kernel: Size = (3, 3)
    stride: Size = (1, 1)
    pad: Size = (1, 1)
    pool: Size = (1, 1)
    dilation: int = 1
    residual: bool = False


def along(outputs: int) -> Layer:
    """Looks to each side, in a map that is one row high."""
    return Layer(outputs, (1, 5), pad=(0, 2))


def context(channels: int, reach: int) -> Layer:
    """Adds what lies that many frames to each side."""
    return Layer(channels, (1, 3), pad=(0, reach), dilation=reach,
                 residual=True)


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
    count, frames = scores.shape[:2]
    own = scores[torch.arange(count), :, labels[:, 0]].log_softmax(2)
    return ctc_loss(own.transpose(0, 1), labels[:, 2:],
                    torch.full((count,), frames), labels[:, 1],
                    reduction="sum", zero_infinity=True) / count


def vote_loss(votes: Tensor, truth: Tensor) -> Tensor:
    """Each frame votes on a fact of its row, and so does their mean."""
    against = votes * (1 - 2 * truth.float())[:, None]
    return 2 * softplus(against.mean(1)).mean() + softplus(against).mean()


def line_loss(scores: Tensor, labels: Tensor) -> Tensor:
    """As for cells, but a line with no count of symbols is upside down.

    The last head's first score says so, and its second says whether the
    script is Devanagari.
    """
    upright = labels[:, 1] != NO_LABEL
    return (cell_loss(scores[upright], labels[upright])
            + vote_loss(scores[:, :, -1, 0], ~upright)
            + vote_loss(scores[upright, :, -1, 1], labels[upright, 0]) / 2)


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
            along(256), context(256, 2), context(256, 4), context(256, 8)],
        3, LINE_OUTPUTS, 0.1, line_loss),
}
