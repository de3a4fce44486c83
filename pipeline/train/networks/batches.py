"""Reads the batches that the Go package feed writes."""

import struct
import sys
from pathlib import Path
from typing import BinaryIO

import torch
from torch import Tensor

from .tasks import HEIGHT

FULL_INK = 127
Batch = tuple[Tensor, Tensor]  # pictures and labels


def read_batch(stream: BinaryIO, channels: int) -> Batch:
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


def read_all(path: Path, channels: int) -> list[Batch]:
    batches = []
    with path.open("rb") as stream:
        while stream.peek(1):
            batches.append(read_batch(stream, channels))
    return batches
