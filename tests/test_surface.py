"""The whole public surface. Each entry is a promise: add to these lists, but never change one."""

import argparse
import importlib
import inspect
import json
import re
from pathlib import Path

import pytest

import stp16
from stp16 import STP16
from stp16.bar import Bar
from stp16.detection import Detector
from stp16.host import cli
from stp16.lamps import Lamps
from stp16.matrix import ColorMatrix, Matrix
from stp16.parts import find
from stp16.pixels import Pixels
from stp16.rows import RowChannels, RowCodes, RowDecoder, RowPins
from stp16.segments import Alphanumeric, Segments
from stp16.sim import Chain, CircuitPythonBoard, MicroPythonBoard, Panel

DOCS = Path(__file__).parents[1] / "docs"

# Each module with its page and its names. A signature is left out where users make no call.
MODULES = {
    "stp16": ("api", """
        STP16(*, le, oe=None, spi=None, clk=None, sdi=None, sdo=None, chips=1, part=None,
              baudrate=8000000, auto_write=True)
        UnsupportedError WiringError __version__"""),
    "stp16.bar": ("displays", "Bar(leds, *, channels=None, reverse=False)"),
    "stp16.detection": ("detection", "Detector(leds)"),
    "stp16.host": ("simulator", "record_image(panel, path) record_vcd(source, path)"),
    "stp16.lamps": ("lamps", "Lamps(leds, *, channels=None, bits=None, gamma=2.2)"),
    "stp16.matrix": ("matrices recipes", """
        ColorMatrix(leds, width, height, *, order='RGB', balance=(1, 1, 1), rows=None, bits=1,
                    gamma=2.2, rotation=0, flip_x=False, flip_y=False, serpentine=False,
                    channels=None, pixel_map=None, steady=())
        Matrix(leds, width, height, *, rows=None, bits=1, gamma=2.2, rotation=0, flip_x=False,
               flip_y=False, serpentine=False, channels=None, pixel_map=None, steady=())"""),
    "stp16.parts": ("parts", "Part find(name)"),
    "stp16.pixels": ("displays", """
        Pixels(leds, order='RGB', *, channels=None, threshold=128, auto_write=None)"""),
    "stp16.rows": ("matrices", """
        RowChannels(channels, *, settle_us=5)
        RowCodes(pins, codes, *, off=None, settle_us=5)
        RowDecoder(address_pins, *, settle_us=5)
        RowPins(pins, active_high=True, *, settle_us=5)"""),
    "stp16.segments": ("displays", """
        Alphanumeric(leds, digits, *, segments=14, rows=None, channels=None, glyphs=None,
                 steady=(), overflow=None)
        Segments(leds, digits, *, rows=None, order='abcdefg.', channels=None, colon=(),
                 glyphs=None,
                 steady=(), overflow=None)"""),
    "stp16.selftest": ("troubleshooting", "selftest(leds) find_wiring(display)"),
    "stp16.sim": ("simulator", """
        Chain(chips=1, part='STP16DPS05', *, first_bit='after', power_up='random', seed=0, vdd=3.3,
              led_supply=3.3, forward_voltage=2.0, oe_grounded=False, source_register=None)
        CircuitPythonBoard(chain, *, wiring=None, missing=(), pwm_leaks=False, split_writes=None)
        MicroPythonBoard(chain, platform='rp2', *, wiring=None)
        Panel(chain, width, height, rows=None, *, active_high=True, channels=None,
              row_channels=None, switch_us=0, order=None, pixel_map=None)"""),
}  # fmt: skip

TOP_LEVEL = """
    Alphanumeric Bar ColorMatrix Lamps Matrix Pixels RowChannels RowCodes RowDecoder RowPins
    Segments""".split()  # noqa: SIM905


def driver():
    return STP16(**Chain().pins(), part="STP16DPS05")


LIST = " __getitem__ __iter__ __len__ __setitem__ "
WITH = " __enter__ __exit__ "
DIGITS = WITH + """
    brightness= deinit() detect(*, at_once=None) print(value) refresh() set_digit_raw(index, bits)
    start(engine=None) stop() engine scroll(text, *, speed=4)
    ticker(text, *, speed=4, repeat=False)"""  # fmt: skip
BOARD = " connect(gpio, wire) import_module(name) on_write pin(gpio) pins() sys time "

# Each class with its page, a way to get one, and all its members. `name=` is a settable property.
CLASSES = {
    "STP16": ("api", driver, LIST + WITH + """
        auto_write brightness= count_chips() deinit() detect(channels=None, *, at_once=None)
        fill(on) show() write(frame)"""),
    "Detector": ("detection", lambda: Detector(driver()), """
        enter() first_bit leave() measure(channels=None)"""),
    "Part": ("parts", lambda: find("STP16DPS05"), """
        clk_pulse_ns current_ma(ohms) dark_at_power_up detects dropout_volts(ma, vdd=3.3)
        healthy_volts hold_ns input_high le_pulse_ns le_setup_ns max_clock_hz(chips=1, vdd=3.3)
        max_junction_c max_ma min_ma name oe_pulse_ns power_saving resistor_ohms(ma) sdo_delay_ns
        setup_ns short_volts"""),
    "Matrix": ("matrices", lambda: Matrix(driver(), 4, 4), WITH + """
        __getitem__ __setitem__ brightness= buffer deinit() detect(*, at_once=None) engine
        fill_rect(x, y, width, height, value) text_width(text, *, font=None)
        fill(value) height image(img) refresh() scroll(text, *, y=0, value=255, speed=20, font=None)
        show() start(engine=None) stop() text(text, x=0, y=0, value=255, *, font=None)
        ticker(text, *, x=0, y=0, width=None, value=255, speed=20, repeat=False, font=None)
        width"""),
    "ColorMatrix": ("matrices recipes text", lambda: ColorMatrix(driver(), 2, 2), WITH + """
        __getitem__ __setitem__ brightness= buffer deinit() detect(*, at_once=None) engine
        fill(value) fill_rect(x, y, width, height, value) height image(img) refresh()
        text_width(text, *, font=None)
        scroll(text, *, y=0, value=16777215, speed=20, font=None) show() start(engine=None) stop()
        text(text, x=0, y=0, value=16777215, *, font=None)
        ticker(text, *, x=0, y=0, width=None, value=16777215, speed=20, repeat=False, font=None)
        width"""),
    "Ticker": ("text", lambda: Matrix(driver(), 4, 4).ticker("a"), """
        repeat= restart(text=None) speed= text= update()"""),
    "RowChannels": ("matrices", lambda: RowChannels([0]), ""),
    "RowCodes": ("matrices", lambda: RowCodes([Chain().board.pin(8)], [0, 1]), ""),
    "RowDecoder": ("matrices", lambda: RowDecoder([Chain().board.pin(8)]), ""),
    "RowPins": ("matrices", lambda: RowPins([Chain().board.pin(8)]), ""),
    "Segments": ("displays", lambda: Segments(driver(), 2), DIGITS),
    "Alphanumeric": ("displays", lambda: Alphanumeric(driver(), 1), DIGITS),
    "Lamps": ("lamps", lambda: Lamps(driver(), bits=1), LIST + WITH + """
        bits brightness= deinit() detect(*, at_once=None) engine fill(value) start(engine=None)
        stop() test= update()"""),
    "Lamp": ("lamps", lambda: Lamps(driver(), bits=1)[0], """
        blink(on_time=1, off_time=1, *, n=None, phase=0) fade(value, seconds) off() on()
        pulse(fade_in_time=1, fade_out_time=1, *, n=None) toggle() value="""),
    "Bar": ("displays", lambda: Bar(driver()), "brightness= level="),
    "Pixels": ("displays", lambda: Pixels(driver()), LIST + """
        auto_write brightness= fill(color) n show()"""),
    "Chain": ("simulator", Chain, """
        board break_led(channel, fault='open') chips clk clock clocks clocks_per_latch deaf=
        detecting le led_supply= lit() lit_ns() oe part pins() reset_meter() sdi sdo sdo_stuck=
        set_temperature(chip, celsius) shares(seconds) sleep(seconds) violations
        blank_measurements= glitch_sdo(clocks) miss_entries(chip, count=1) sags_above="""),
    "Clock": ("simulator", lambda: Chain().clock, "advance(ns) advance_to(ns) ns"),
    "Wire": ("simulator", lambda: Chain().clk, """
        drive(source, level, *, weak=False) level name watch(callback)"""),
    "Panel": ("simulator", lambda: Panel(Chain(), 4, 4), """
        break_led(x, y, fault='open', *, color=None) height lit() lit_ns() reset_meter()
        row_pins(board=None) row_wires shares(seconds) width"""),
    "CircuitPythonBoard": ("simulator", lambda: CircuitPythonBoard(Chain()), BOARD + """
        bitbangio busio digitalio microcontroller pwmio"""),
    "MicroPythonBoard": ("simulator", lambda: MicroPythonBoard(Chain()), BOARD + """
        block(seconds) machine"""),
}  # fmt: skip

# Each command with its page and its arguments. `=` takes a value, and is followed by any default.
COMMANDS = {
    "stp16": ("install", "{demo,design,bundle} --version"),
    "stp16 bundle": ("install", """
        {micropython,circuitpython} FOLDER --core --simulator --source --mpy-cross= --arch=
        --without="""),
    "stp16 demo": ("simulator", "TEXT --fault= --gif= --png= --vcd="),
    "stp16 design": ("parts", """
        PART --current= --resistor= --vdd=3.3 --led-supply=3.3 --forward-voltage=2.0 --chips=1
        --ambient=25 --json"""),
}  # fmt: skip

# test_design.py checks that the docs name these.
JSON_KEYS = """
    ambient_c chip_watts chips current_ma detection detection.max_supply_volts
    detection.min_supply_volts detection.series_ohms detection.short_seen_from_volts
    detection.truthful dropout_margin_volts dropout_volts e24 e24.current_ma e24.ohms e96
    e96.current_ma e96.ohms forward_volts led_supply_volts logic logic.accepts_3v3
    logic.max_high_volts logic.min_high_volts max_clock_hz max_junction_c notes output_volts package
    packages packages.c_per_watt packages.junction_c packages.name packages.ok part resistor_ohms
    total_led_ma vdd_volts warnings"""


@pytest.fixture(autouse=True)
def no_violations():
    """In place of the usual fixture, whose wrapper would hide Chain's signature."""


def entries(text):
    """{name: its signature, "=" or ""}"""
    return dict(re.findall(r"(\w+)(=|\((?:[^()]|\([^()]*\))*\)|)", " ".join(text.split())))


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def members(instance):
    found = {}
    for name in dir(instance):
        member = inspect.getattr_static(instance, name)
        if name in (LIST + WITH).split():
            found[name] = ""
        elif name.startswith("_"):
            continue
        elif inspect.isfunction(member):
            found[name] = signature(getattr(instance, name))
        else:
            found[name] = "=" if isinstance(member, property) and member.fset else ""
    return found


def arguments(parser):
    words = []
    for action in parser._actions:
        if action.option_strings:
            value = "" if action.nargs == 0 else f"={action.default or ''}"
            words += [flag + value for flag in action.option_strings if action.dest != "help"]
        else:
            words.append(
                "{%s}" % ",".join(action.choices) if action.choices else action.dest.upper()
            )
    return words


def keys(value, prefix=""):
    if isinstance(value, list):
        return {key for item in value for key in keys(item, prefix)}
    if isinstance(value, dict):
        inner = {key for name in value for key in keys(value[name], f"{prefix}{name}.")}
        return inner | {prefix + name for name in value}
    return set()


def missing_from(page, names):
    """The names that no code span or block of the page has. Prose does not count."""
    text = "".join((DOCS / f"{each}.md").read_text("utf-8") for each in page.split())
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.S))
    return [name for name in names if not re.search(rf"(?<![\w-]){re.escape(name)}\b(?!-)", code)]


def with_options(listed):
    """The names, and their arguments that have a default."""
    return [*listed, *re.findall(r"(\w+)=", " ".join(listed.values()))]


@pytest.mark.parametrize("name", MODULES)
def test_a_module_has_its_names(name):
    module = importlib.import_module(name)
    listed = entries(MODULES[name][1])
    found = {each: getattr(module, each) for each in listed}
    assert {each: listed[each] and signature(found[each]) for each in listed} == listed


@pytest.mark.parametrize("name", ["stp16.detection", "stp16.parts", "stp16.rows", "stp16.segments"])
def test_a_star_import_gives_a_modules_names(name):
    found = {}
    exec(f"from {name} import *", found)
    assert found.keys() >= entries(MODULES[name][1]).keys()


@pytest.mark.parametrize("name", sorted(MODULES.keys() - {"stp16.host", "stp16.parts"}))
def test_help_explains_each_argument(name):
    module = importlib.import_module(name)
    for each, arguments in entries(MODULES[name][1]).items():
        if arguments:
            member = getattr(module, each)
            headings = re.findall(r"^([\w, ]+): ", inspect.getdoc(member), re.M)
            explained = set(", ".join(headings).split(", "))
            assert inspect.signature(member).parameters.keys() - explained == set(), each


@pytest.mark.parametrize("name", TOP_LEVEL)
def test_a_class_also_imports_from_the_top(name):
    home = next(module for module in MODULES if name in entries(MODULES[module][1]))
    assert getattr(stp16, name) is getattr(importlib.import_module(home), name)


@pytest.mark.parametrize("name", ["stp16", "stp16.host", "stp16.sim"])
def test_a_package_exports_nothing_unlisted(name):
    found = vars(importlib.import_module(name))
    exported = {each for each in found if each[0] != "_" and not inspect.ismodule(found[each])}
    assert exported <= entries(MODULES[name][1]).keys()


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_has_its_members_and_no_others(name):
    _, make, listed = CLASSES[name]
    instance = make()
    assert type(instance).__name__ == name
    assert members(instance) == entries(listed)


def test_the_errors_are_runtime_errors_and_neither_catches_the_other():
    assert stp16.WiringError.__bases__ == stp16.UnsupportedError.__bases__ == (RuntimeError,)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_its_arguments_and_no_others(command, monkeypatch):
    found = {}

    def note(parser, file=None):
        found[parser.prog] = arguments(parser)

    monkeypatch.setattr(argparse.ArgumentParser, "print_help", note)
    with pytest.raises(SystemExit):
        cli.main([*command.split()[1:], "--help"])

    def order(words):  # it matters only for positional arguments
        return sorted(words, key=lambda word: word if word[0] == "-" else "")

    assert order(found[command]) == order(COMMANDS[command][1].split())


def test_the_json_keys(capsys):
    assert cli.main(["design", "STP16DPS05", "--current", "20", "--json"]) == 0
    assert keys(json.loads(capsys.readouterr().out)) == set(JSON_KEYS.split())


@pytest.mark.parametrize("name", MODULES)
def test_the_docs_name_a_module_and_its_names(name):
    page, listed = MODULES[name]
    assert missing_from(page, [name, *with_options(entries(listed))]) == []


@pytest.mark.parametrize("name", [name for name in CLASSES if CLASSES[name][2]])
def test_the_docs_name_every_member(name):
    page, _, listed = CLASSES[name]
    names = [each for each in with_options(entries(listed)) if not each.startswith("__")]
    assert missing_from(page, names) == []


@pytest.mark.parametrize("command", COMMANDS)
def test_the_docs_name_every_flag(command):
    page, listed = COMMANDS[command]
    assert missing_from(page, [command, *re.findall(r"--[\w-]+", listed)]) == []
