PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
CONDA := --yes --quiet --channel conda-forge --prefix $(abspath $(VENV))/programs
EXTENSION := $(wildcard lexls/machine/c/* lexls/native/*.c)
C_FILES := $(EXTENSION) $(wildcard lexls/export/c/*.[ch] tests/machine/c/*.[ch])
C_FILES += $(shell find lexls/export/treesitter lexls/export/nvim tests/export -name '*.[ch]')
PARSER := lexls/export/treesitter/c/parser.c lexls/export/treesitter/c/scanner.c
PARSER_FLAGS := -std=c99 -Itests/export/treesitter/c/loaded
PYTHON_H = -isystem "$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')"

.PHONY: demo test test-plain test-vscode vsix lint bench fuzz clean

demo: $(VENV)/.product
	@$(BIN)/lexls show --color=$(if $(NO_COLOR),never,always) mylang grammars/examples/mylang/mistake.my || test $$? = 1

test: $(VENV)/.tools $(VENV)/.programs node_modules/.installed
	$(BIN)/python -m pytest -n auto $(ARGS)

test-plain: $(VENV)/.tools $(VENV)/.programs node_modules/.installed
	LEXLS_NO_COMPILE=1 $(BIN)/python -m pytest -n auto $(ARGS)

test-vscode: $(VENV)/.tools node_modules/.installed
	editors/vscode/test.sh $(abspath $(BIN))

vsix:
	cd editors/vscode && npm ci --ignore-scripts && npm run package

lint: $(VENV)/.tools node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint
	clang-format --dry-run --Werror $(C_FILES)
	$(CC) -std=c11 -O2 -Wall -Wextra -Werror $(PYTHON_H) -S -o - lexls/native/extension.c >/dev/null
	clang-tidy --quiet lexls/native/extension.c -- $(PYTHON_H)
	clang-tidy --quiet lexls/export/c/prefix.c -- -std=c99 -Itests/machine/c/loaded
	$(CC) $(PARSER_FLAGS) -pedantic -Wall -Wextra -Werror -fsyntax-only $(PARSER)
	clang-tidy --quiet $(PARSER) -- $(PARSER_FLAGS)

bench: $(VENV)/.tools node_modules/.installed
	$(BIN)/python -m tests.benchmarks $(ARGS)

fuzz: $(VENV)/.tools
	$(PIP) install atheris
	$(BIN)/python -m tests.fuzz $(ARGS)

clean:
	rm -rf $(VENV) node_modules build dist *.egg-info lexls/*/*.so

# Without npm, the tests that need Node are skipped.
node_modules/.installed: package-lock.json
	@if command -v npm >/dev/null; then npm ci --loglevel=error && touch $@; fi

# Debian's Neovim and ANTLR are too old. Without micromamba, tests use those on PATH, or skip.
$(VENV)/.programs: Makefile | $(BIN)/python
	@if command -v micromamba >/dev/null; then \
		micromamba create $(CONDA) nvim=0.11.7 && \
		micromamba install $(CONDA) --no-deps antlr=4.13.2 && touch $@; fi

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# An editable install also builds the C extension in place, if there is a C compiler.
$(VENV)/.product: pyproject.toml setup.py $(EXTENSION) | $(BIN)/python
	$(PIP) install --editable .
	@touch $@

$(VENV)/.tools: pyproject.toml setup.py $(EXTENSION) | $(BIN)/python
	$(PIP) install --editable ".[test,dev]"
	@touch $@ $(VENV)/.product
