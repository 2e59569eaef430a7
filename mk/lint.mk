# `make lint` checks all C and Python; `make format` rewrites the C in the project's layout.
# `make tidy-daemon/common/loop.c` checks one file.

CODE_FOLDERS := $(wildcard base client daemon fonts parser preview renderer settings teletext tests tools \
	examples videotext)
C_FILES = $(sort $(shell find $(CODE_FOLDERS) -name '*.[ch]'))
TYPED_PYTHON = $(shell find $(filter-out tests,$(CODE_FOLDERS)) -name '*.py')

format:
	clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES)

# How far the analyser explores each function. Its own 225000 takes three times as long in all.
TIDY_NODES ?= 25000

# A file that needs other options sets TIDY_OPTIONS on its own target.
TIDY_OPTIONS = $(C_OPTIONS)
TIDY_TARGETS := $(addprefix tidy-,$(filter %.c,$(C_FILES)))
$(TIDY_TARGETS): tidy-%:
	@echo "  TIDY $*"
	@clang-tidy --quiet $* -- -fno-caret-diagnostics $(TIDY_OPTIONS) \
		-Xclang -analyzer-config -Xclang max-nodes=$(TIDY_NODES)

lint-python:
	@$(PYTHON) -m flake8
	@$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(TYPED_PYTHON))

lint-includes:
	@$(PYTHON) -B tools/check_includes.py

lint: lint-includes lint-format lint-python $(TIDY_TARGETS)
.PHONY: format lint lint-includes lint-format lint-python $(TIDY_TARGETS)
