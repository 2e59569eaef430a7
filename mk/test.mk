# `make test` is the unit and command-line tests, for any machine. `make test-all` adds the rest, and
# needs amd64. Both first install what is missing. Their parts install nothing: docs/architecture.md
# lists them. `make test-cli-settings` runs tests/cli/test_settings.py alone; likewise test-vm-NAME.

pytest_names = $(patsubst tests/$(1)/test_%.py,test-$(1)-%,$(wildcard tests/$(1)/test_*.py))
CLI_TESTS := $(call pytest_names,cli)
VM_TESTS := $(call pytest_names,vm)
pytest_of = BUILD=$(1) $(PYTHON) -B -m pytest -q -p no:cacheprovider
PYTEST = @$(call pytest_of,$(BUILD))

$(CLI_TESTS): test-cli-%: all
	$(PYTEST) tests/cli/test_$*.py

$(VM_TESTS): test-vm-%: all
	$(PYTEST) tests/vm/test_$*.py

test-cli: $(CLI_TESTS)
test-vm: $(VM_TESTS)

# The preview's tests need a desktop's packages.
QUICK_TESTS := unit $(filter-out test-cli-preview,$(CLI_TESTS))
# The slowest come first, so that the quick ones fill the cores at the end.
OTHER_TESTS := test-vm-systemd test-vm-arm test-vm-composite test-vm-shell test-vm cross test-musl \
	fuzz-quick test-compatible test-cli-preview

# run_tests GROUPS,TESTS
define run_tests
	@tools/need-packages $(1)
	@+$(MAKE) --no-print-directory $(JOBS) all
	@+$(MAKE) --no-print-directory --output-sync=target $(JOBS) $(2)
endef

test:
	$(call run_tests,build fonts test,$(QUICK_TESTS))

test-all: test
	@[ "$$(uname -m)" = x86_64 ] || { \
		echo "The rest of make test-all needs amd64: its guests run this machine's programs." >&2; \
		exit 1; }
	$(call run_tests,preview desktop vm deb arm64 armhf cross musl fuzz,$(OTHER_TESTS))

.PHONY: test test-all test-cli test-vm $(CLI_TESTS) $(VM_TESTS)
