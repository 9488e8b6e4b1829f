"""Random wirings of each kind that people build. Each gives a size, and a pixel_map."""


def turned(random, size, place):
    """The same panel, mounted in any of the eight ways."""
    width, height = size
    mirror_x, mirror_y, sideways = (random.random() < 0.5 for _ in range(3))

    def mounted(x, y):
        if sideways:
            x, y = y, x
        return place(width - 1 - x if mirror_x else x, height - 1 - y if mirror_y else y)

    return (size[::-1] if sideways else size), mounted


def shuffled(random, count):
    return random.sample(range(count), count)


def plain(random, size, scanned=True):
    """Line after line, perhaps as a snake."""
    width, snake = size[0], random.random() < 0.5

    def place(x, y):
        column = width - 1 - x if snake and y % 2 else x
        return (y, column) if scanned else (0, y * width + column)

    return turned(random, size, place)


def tiled(random, size, scanned=True, tile=(8, 8)):
    """Like modules, in lines or in a snake whose way back may be upside down."""
    shape, module = plain(random, tile, scanned)
    if size[0] % shape[0] or size[1] % shape[1]:
        size = size[::-1]
    across = size[0] // shape[0]
    each = tile[0] if scanned else tile[0] * tile[1]
    snake, upside_down = random.random() < 0.5, random.random() < 0.5

    def place(x, y):
        (right, x), (down, y) = divmod(x, shape[0]), divmod(y, shape[1])
        if snake and down % 2:
            right = across - 1 - right
            if upside_down:
                x, y = shape[0] - 1 - x, shape[1] - 1 - y
        row, channel = module(x, y)
        return row, each * (down * across + right) + channel

    return turned(random, size, place)


def in_blocks(random, size):
    """A 1/4 or 1/8 scan, whose channels zigzag through the lines of one row."""
    scan, block = random.choice([4, 8]), random.choice([1, 2, 4, 8, 16])
    bands = size[1] // scan
    upwards, backwards, zigzag, weave = (random.random() < 0.5 for _ in range(4))
    rows = shuffled(random, scan) if random.random() < 0.3 else range(scan)

    def place(x, y):
        (right, x), (band, row) = divmod(x, block), divmod(y, scan)
        if backwards != (zigzag and band % 2 == 1):
            x = block - 1 - x
        if upwards != (weave and right % 2 == 1):
            band = bands - 1 - band
        return rows[row], block * (bands * right + band) + x

    return turned(random, size, place)


def bare(random, size):
    """A module whose rows and columns are wired in any order."""
    columns, rows = shuffled(random, size[0]), shuffled(random, size[1])
    return turned(random, size, lambda x, y: (rows[y], columns[x]))


def two_swapped(random, size):
    columns = list(range(size[0]))
    a, b = random.sample(columns, 2)
    columns[a], columns[b] = b, a
    return turned(random, size, lambda x, y: (y, columns[x]))


def digits(random, count, scanned=True):
    """A place is (segment, digit)."""
    segments, order = shuffled(random, 8), shuffled(random, count)
    if scanned:
        return (8, count), lambda x, y: (order[y], segments[x])
    return (8, count), lambda x, y: (0, 8 * order[y] + segments[x])


def anyhow(random, size, rows=1):
    """No pattern at all."""
    width, height = size
    order = shuffled(random, width * height)
    return size, lambda x, y: divmod(order[y * width + x], width * height // rows)
