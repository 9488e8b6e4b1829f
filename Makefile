# Each target makes the virtual environment that it needs.
PYTHON ?= python3
# Many tests start a Python of their own, which would otherwise compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow test-firmware lint

demo: .venv-demo/ready
	@.venv-demo/bin/stp16 demo $(ARGS)

test: .venv-test/ready
	.venv-test/bin/pytest -n auto --maxprocesses 4 $(ARGS)

test-slow: .venv-test/ready
	.venv-test/bin/pytest -n auto -m "slow and not firmware" $(ARGS)

# Name the images in STP16_MICROPYTHON_UF2 and STP16_CIRCUITPYTHON_UF2.
# STP16_CIRCUITPYTHON_MPY_CROSS names the compiler of CircuitPython, for the tests that need it.
test-firmware: .venv-test/ready
	.venv-test/bin/pytest -m firmware $(ARGS)

lint: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy

.venv-demo/ready: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet --editable .
	touch $@

.venv-test/ready: pyproject.toml
	$(PYTHON) -m venv .venv-test
	.venv-test/bin/pip install --quiet --editable ".[test,lint]"
	touch $@
