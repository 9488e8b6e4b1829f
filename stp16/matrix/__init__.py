"""LED matrices. A picture goes from a canvas, by a layout, to an output."""

from .matrix import Matrix as Matrix
