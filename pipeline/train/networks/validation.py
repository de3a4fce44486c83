"""Scores a CTC network on held-out batches while it is being fitted."""

import torch

from .batches import Batch
from .network import Network
from .tasks import NO_LABEL, cell_loss


def edits(wanted: list[int], got: list[int]) -> int:
    row = list(range(len(got) + 1))
    for i, symbol in enumerate(wanted, 1):
        above, row = row, [i]
        for j, other in enumerate(got):
            row.append(min(above[j] + (symbol != other), above[j + 1] + 1,
                           row[j] + 1))
    return row[-1]


def validate(network: Network, batches: list[Batch]) -> str:
    """Gives the greedy symbol error, and the loss for each symbol."""
    wrong, total, loss = 0, 0, 0.0
    network.eval()
    with torch.no_grad():
        for images, labels in batches:
            upright = labels[:, 1] != NO_LABEL
            scores, labels = network(images[upright]), labels[upright]
            loss += cell_loss(scores, labels).item() * len(labels)
            for row, (head, count, *symbols) in zip(scores, labels.tolist()):
                path = row[:, head].argmax(1).unique_consecutive()
                wrong += edits(symbols[:count], path[path > 0].tolist())
                total += count
    network.train()
    return f"{100 * wrong / total:.2f}% {loss / total:.3f}"
