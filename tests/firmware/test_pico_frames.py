import pytest

from rigs.pico import BoardError
from rigs.pico_bench import wired
from stp16.sim import Chain

pytestmark = pytest.mark.firmware

FUNCTION_SPI = 1
OTHER_DEVICE = {
    "micropython": "spi.init(baudrate={0}, polarity={1}, phase={2}); spi.write(b'UU')",
    "circuitpython": "spi.try_lock(); spi.configure(baudrate={0}, polarity={1}, phase={2}); "
    "spi.write(b'UU'); spi.unlock()",
}


def test_frames_light_their_channels(bench):
    chain = bench.connect(chips=3)
    bench.run("leds.write([0x8001, 0x0106, 0x4000])")
    assert bench.lit() == [0, 15, 17, 18, 24, 46]
    assert chain.clocks_per_latch[-1] == 48
    bench.run("leds[0] = False; leds[-1] = True; leds[16:19] = [1, 0, 0]")
    assert bench.lit() == [15, 16, 24, 46, 47]
    bench.run("leds.auto_write = False; leds.fill(False); leds[5] = True")
    assert bench.lit() == [15, 16, 24, 46, 47]
    bench.run("leds.show()")
    assert bench.lit() == [5]


@pytest.mark.parametrize("arguments", [{}, {"part": None, "sdo": None}], ids=["full", "plain"])
def test_the_start_and_the_end_are_dark(bench, arguments):
    chain = bench.plug(power_up="ones")
    bench.connect(**arguments)
    assert not any(chain.lit_ns())
    bench.run("with leds: leds.fill(True)")
    assert all(chain.lit_ns())
    assert bench.lit() == []


@wired("mp SPI", "cp bare pins", "cp SPI")
def test_a_long_chain_goes_by_hardware_spi(bench):
    chain = bench.connect(chips=40)  # long enough for the firmware to use DMA
    bench.run("leds[1] = leds[333] = leds[639] = True")
    assert bench.lit() == [1, 333, 639]
    assert chain.clocks_per_latch[-1] == 640
    assert bench.pico.mcu.gpio[2].function_select == FUNCTION_SPI


@wired("mp SPI", "cp bare pins")
def test_a_word_for_each_of_500_chips_fits_the_stack(bench):
    chain = bench.connect(chips=500, part=None, sdo=None)
    bench.run("leds.write([1] + [0] * 498 + [0x8000])")
    assert chain.lit() == [0, 7999]


@pytest.mark.parametrize(
    ("bench", "baudrate"),
    [("mp SPI", 8_000_000), ("mp SPI", 20_000), ("cp SPI", 8_000_000)],
    indirect=["bench"],
)
def test_another_device_on_the_bus_disturbs_nothing(bench, baudrate):
    chain = bench.connect(baudrate=baudrate)
    spi = bench.pico.mcu.spi[0]
    bench.run("spi = pins['spi']; leds.write([0x0180, 0x8001])")
    ours = spi.clock_frequency
    for settings in [(baudrate, 0, 1), (baudrate, 1, 0), (60_000_000, 0, 0)]:
        bench.run(OTHER_DEVICE[bench.pico.family].format(*settings))
        assert bench.lit() == [7, 8, 16, 31]
        chain.violations.clear()  # the other device's timing is its own affair
        bench.run("leds.show()")
        assert bench.lit() == [7, 8, 16, 31]
        assert (spi.spi_mode, spi.clock_frequency) == (0, ours)


@wired("mp SPI")
@pytest.mark.parametrize("baudrate", [8_000_000, 20_000])
def test_another_devices_word_size_is_undone(bench, baudrate):
    bench.connect(baudrate=baudrate)
    bench.run("pins['spi'].init(bits=12); leds.write([0x0180, 0x8001])")
    assert bench.lit() == [7, 8, 16, 31]


@wired("mp pins", "mp SPI", "cp bare pins", "cp DigitalInOut", "cp SPI")
def test_ctrl_c_leaves_le_low_and_the_bus_usable(bench):
    chain = bench.connect()
    for step in range(32):
        # Ctrl-C comes with a USB frame, so it is the loop that must shift.
        bench.pico.start(f"print('go')\n{'x = 0; ' * step}\nwhile True: leds.show()")
        bench.pico.wait_for("go")
        bench.pico.sleep(0.002)
        bench.pico.interrupt()
        assert chain.le.level == 0
        bench.run(f"leds.write(1 << {step})")
        assert chain.lit() == [step]


def test_ctrl_c_in_a_with_block_ends_dark(bench):
    bench.connect()
    bench.pico.start("""
        with leds:
            leds.fill(True)
            print("go")
            while True:
                leds.show()
    """)
    bench.pico.wait_for("go")
    assert len(bench.chain.lit()) == 32
    bench.pico.interrupt()
    assert bench.lit() == []


EDITS = """
def edit(leds):
    leds[3] = True
    leds[-1] = leds[3]
    leds[4] = False
    leds.show()
"""


@wired("mp pins", "mp SoftSPI", "mp SPI")
@pytest.mark.parametrize("auto_write", [True, False])
def test_show_and_setting_a_channel_work_with_the_heap_locked(bench, auto_write):
    bench.connect(auto_write=auto_write)
    bench.run(EDITS)
    bench.run("""
        import micropython
        def locked():
            micropython.heap_lock()
            try:
                edit(leds)
            finally:
                micropython.heap_unlock()
        locked()
    """)
    assert bench.lit() == [3, 31]


@wired("cp bare pins", "cp DigitalInOut", "cp SPI")
def test_show_and_setting_a_channel_leave_no_garbage(bench):
    bench.connect()  # CircuitPython has no heap_lock
    bench.run(EDITS)
    bench.run("""
        import gc
        def garbage():
            gc.collect()
            before = gc.mem_alloc()
            edit(leds)
            return gc.mem_alloc() - before
    """)
    assert bench.value("garbage()") == 0
    bench.run("leds.auto_write = False")
    assert bench.value("garbage()") == 0
    assert bench.lit() == [3, 31]


@wired("mp pins", "cp bare pins")
def test_a_bad_channel_is_named_and_changes_nothing(bench):
    bench.connect()
    for index, message in [(32, "IndexError: .* 0 to 31"), (1.0, "TypeError: .* whole number")]:
        with pytest.raises(BoardError, match=message):
            bench.run(f"leds[{index}] = True")
    bench.run("leds.show()")
    assert bench.lit() == []


@wired("cp bare pins")
def test_a_busy_pin_is_named_and_the_others_are_freed(bench):
    bench.run("holder = DigitalInOut(GP3)")
    with pytest.raises(BoardError, match=r"ValueError: sdi=.* cannot be claimed \(GP3 in use\)"):
        bench.connect()
    bench.run("holder.deinit()")
    bench.connect()
    bench.run("leds[9] = True")
    assert bench.lit() == [9]


@pytest.mark.parametrize("pico", ["micropython"], indirect=True)
def test_the_core_bundle_drives_a_chain_and_keeps_only_the_driver_loaded(pico):
    pico.install("--core")
    try:
        pico.attach(Chain(1))
        modules = pico.run("""
            import sys
            from machine import Pin
            from stp16 import STP16
            for channel in (2, 3):
                STP16(clk=Pin(2), sdi=Pin(3), le=Pin(5), oe=Pin(6))[channel] = True
            print(*sorted(name for name in sys.modules if name.startswith("stp16")))
        """)
        assert pico.chain.lit() == [3]
        loaded = "checks driver link ports ports.micropython"
        assert modules.split() == ["stp16"] + ["stp16." + name for name in loaded.split()]
    finally:
        pico.attach(None)
        pico.run("for gpio in range(2, 7): Pin(gpio, Pin.IN)")
        pico.install()
