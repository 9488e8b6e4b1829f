"""Freezes stp16 into a MicroPython firmware. docs/install.md says how to include() it."""

# ruff: noqa: F821 (MicroPython's build supplies `options` and `module`)
import json

options.defaults(displays=True, viper=True)

# The build runs this in its own folder. The lists are mip's, which a test holds to the bundle's.
with open("../../package.json" if options.displays else "../../core.json") as listing:
    for path, _ in json.load(listing)["urls"]:
        if options.viper or "/viper" not in path:
            module(path, base_path="../..")
