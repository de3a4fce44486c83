"""The optimisers."""

import torch
from torch import Tensor

from .network import Network

DECAY = 0.05


class Muon(torch.optim.Optimizer):
    """Steps along the momentum with its singular values evened out.

    Jordan's method, scaled as Liu et al. do to take AdamW's rate and decay.
    """

    def __init__(self, weights: list[Tensor]) -> None:
        super().__init__(weights, {"lr": 0.0})

    @staticmethod
    def orthogonal(x: Tensor) -> Tensor:
        """Newton-Schulz steps on the Gram matrix, which is the smaller."""
        x = x / (x.norm() + 1e-7)
        gram = x @ x.T
        product = identity = torch.eye(len(x))
        for step in range(5):
            factor = (3.4445 * identity
                      + gram @ (2.0315 * gram - 4.775 * identity))
            product = factor @ product if step else factor
            if step < 4:
                gram = factor @ gram @ factor
        return product @ x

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


def optimisers_of(network: Network) -> list[torch.optim.Optimizer]:
    inner = [block.conv.weight for block in network.blocks[1:]]
    rest = [p for p in network.parameters() if all(p is not w for w in inner)]
    return [Muon(inner), torch.optim.AdamW(rest, weight_decay=DECAY)]
