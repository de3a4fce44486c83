"""A convolution that learns faster on processors with only AVX2.

There the library's gradient of the weights takes twice as long as the
convolution itself. A plain matrix product over the patches does not.
"""

from typing import Any, Optional

import torch
from torch import Tensor
from torch.nn.functional import conv2d, pad

from .tasks import Layer

PICTURES_AT_ONCE = 2  # so that their patches stay in the cache


def weight_gradient(x: Tensor, slope: Tensor, layer: Layer) -> Tensor:
    down, across = layer.pad
    padded = pad(x, (across, across, down, down)).permute(0, 2, 3, 1)
    picture, row, column, channel = padded.stride()
    patches = padded.as_strided(
        (len(x), *slope.shape[2:], *layer.kernel, x.shape[1]),
        (picture, row * layer.stride[0], column * layer.stride[1],
         row, column * layer.dilation, channel))
    total = x.new_zeros(layer.outputs, patches[0, 0, 0].numel())
    for some, slopes in zip(patches.split(PICTURES_AT_ONCE),
                            slope.permute(0, 2, 3, 1).split(PICTURES_AT_ONCE)):
        total.addmm_(slopes.reshape(-1, layer.outputs).T,
                     some.reshape(-1, total.shape[1]))
    return total.view(layer.outputs, *layer.kernel, -1).permute(0, 3, 1, 2)


class Convolution(torch.autograd.Function):
    @staticmethod
    def forward(saved: Any, x: Tensor, weights: Tensor,
                layer: Layer) -> Tensor:
        saved.save_for_backward(x, weights)
        saved.layer = layer
        return conv2d(x, weights, None, layer.stride, layer.pad,
                      (1, layer.dilation))

    @staticmethod
    def backward(saved: Any,
                 slope: Tensor) -> tuple[Optional[Tensor], Tensor, None]:
        (x, weights), layer = saved.saved_tensors, saved.layer
        inward = None
        if saved.needs_input_grad[0]:
            inward = torch.ops.aten.convolution_backward(
                slope, x, weights, None, layer.stride, layer.pad,
                (1, layer.dilation), False, (0, 0), 1, [True, False, False])[0]
        return inward, weight_gradient(x, slope, layer), None
