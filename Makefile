PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint speed

run: $(VENV)/installed-app
	$(BIN)/streamlit run app.py

# One thread each, or the two processes fight for the cores.
test: $(VENV)/installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

speed: $(VENV)/installed-benchmarks
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/models.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/browser.py

$(VENV)/installed-app: pyproject.toml requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

$(VENV)/installed-dev: $(VENV)/installed-app
	$(BIN)/python -m pip install -e ".[dev]"
	touch $@

$(VENV)/installed-benchmarks: $(VENV)/installed-app
	$(BIN)/python -m pip install -e ".[benchmarks]"
	touch $@
