"""A part of a canvas whose picture slides to the left."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .interface import Canvas


class Window:
    """The columns from `left` to `right`, in `height` rows from `top`.

    Its picture is kept apart, in `line`, so it outlasts whatever is drawn on the canvas.
    """

    def __init__(self, canvas: "Canvas", left: int, right: int, top: int, height: int) -> None:
        # The line begins where a byte of the canvas does, so that whole bytes can be copied.
        spare = left * canvas.depth % 8
        self.line = line = type(canvas)(spare + right - left, height)
        self._canvas = canvas
        self._rows = range(max(0, -top), min(height, canvas.height - top))  # of the line
        self._start = top * canvas.stride + left * canvas.depth // 8
        # The bits of each row's first and last byte that belong to the neighbours.
        self._keep_first = 255 ^ 255 >> spare
        self._keep_last = (1 << -right * canvas.depth % 8) - 1
        self._whole_rows = left == 0 and right == canvas.width and len(self._rows) == line.height
        if not line.frame:
            from .plain import slide

            self._slide = slide

    def slide(self, pixels: int) -> None:
        """Move the line's picture to the left. Dark columns follow it."""
        line = self.line
        if pixels >= line.width:
            line.fill(0)
        elif line.frame:
            line.frame.scroll(-pixels, 0)
            line.frame.fill_rect(line.width - pixels, 0, pixels, line.height, 0)
        else:
            self._slide(line, pixels)

    def paste(self) -> None:
        """Put the line's picture on the canvas."""
        source, size = self.line.buffer, self.line.stride
        target, stride = self._canvas.buffer, self._canvas.stride
        if self._whole_rows:
            target[self._start : self._start + len(source)] = source
            return
        keep_first, keep_last = self._keep_first, self._keep_last
        for row in self._rows:
            first = self._start + row * stride
            last = first + size - 1
            before, after = target[first], target[last]
            target[first : last + 1] = source[row * size : (row + 1) * size]
            if keep_first:
                target[first] ^= (target[first] ^ before) & keep_first
            if keep_last:
                target[last] ^= (target[last] ^ after) & keep_last
