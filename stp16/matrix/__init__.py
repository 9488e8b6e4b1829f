"""LED matrices: a picture is drawn on a canvas, and a layout says where each pixel is wired."""

from .matrix import Matrix as Matrix
