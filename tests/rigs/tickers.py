"""A ticker on a bare canvas, with a clock of the test's own."""

from rigs.inside import Ticker, Window


def ticker_on(canvas, show, ticks_ms, text, x, y, width, value, speed, repeat, font):
    right = canvas.width if width is None else x + width

    def window_for(text):
        return Window(canvas, x, right, y, canvas.font(font), canvas.ink(value), text)

    return Ticker(window_for, show, ticks_ms, text, speed, "in pixels a second", repeat)
