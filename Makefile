PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
SEEDS ?= 0 1 2 3 4

ifneq ($(wildcard ../shared/data/lung_cancer.rda),)
export FLAME_DATA_DIR ?= $(abspath ../shared/data)
endif

.PHONY: book quick chapter lab seeds data test test-site test-install lint benchmark stress clean

book: $(READY)
	$(BIN)/python -m tools.book build

quick: $(READY)
	$(BIN)/python -m tools.book build --quick

chapter: $(READY)
	$(BIN)/python -m tools.book chapter "$(NAME)" $(ARGS)

lab: $(READY)
	mkdir -p .venv/share/jupyter/lab/settings
	cp tools/lab-settings.json .venv/share/jupyter/lab/settings/overrides.json
	$(BIN)/jupyter lab book $(ARGS)

seeds: $(READY)
	$(BIN)/python -m tools.book seeds $(SEEDS)

data: $(READY)
	$(BIN)/python -c "from flame.datasets import *; load_lung(); load_golub(); load_alon()"

test: $(READY)
	$(BIN)/python -m pytest -m "not site" $(ARGS)

test-site: book
	$(BIN)/python -m pytest -m site $(ARGS)

test-install: $(READY)
	bash tools/check_install.sh

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m tools.lint_chapters
	$(BIN)/mypy

benchmark: $(READY)
	$(BIN)/python -m benchmarks.speed $(ARGS)

stress: $(READY)
	$(BIN)/python -m benchmarks.stress $(ARGS)

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m pip check
	touch $@
