# `make test` is the unit and command-line tests, for any machine. `make test-ci` is what a change
# usually breaks besides, and `make test-all` is everything, for before a release. Those two need
# amd64. All three offer to install what is missing; their parts, which CONTRIBUTING.md lists, do not.

pytest_names = $(patsubst tests/$(1)/test_%.py,test-$(1)-%,$(wildcard tests/$(1)/test_*.py))
CLI_TESTS := $(call pytest_names,cli)
VM_TESTS := $(call pytest_names,vm)
pytest_of = BUILD=$(1) $(PYTHON) -B -m pytest -q -p no:cacheprovider
PYTEST = @$(call pytest_of,$(BUILD))

# ONLY picks tests by name, as in `make test-vm-systemd ONLY=logout`.
ONLY :=
picked = $(if $(ONLY),-k '$(ONLY)')

$(CLI_TESTS): test-cli-%: all
	$(PYTEST) $(picked) tests/cli/test_$*.py

$(VM_TESTS): test-vm-%: all
	$(PYTEST) $(picked) tests/vm/test_$*.py

test-cli: $(CLI_TESTS)
test-vm: $(VM_TESTS)

# The tests with the mark "everyday" in these files, on the newest Debian.
EVERYDAY_TESTS := everyday-pi everyday-systemd
$(EVERYDAY_TESTS): everyday-%: all
	$(PYTEST) -m everyday -k 'not debian12' tests/vm/test_$*.py

# The preview's tests need a desktop's packages.
QUICK_TESTS := unit $(filter-out test-cli-preview,$(CLI_TESTS))
# The slowest come first, so that the quick ones fill the cores at the end.
CI_TESTS := $(EVERYDAY_TESTS) test-vm-vt test-compatible
RELEASE_TESTS := test-vm-boot test-vm-systemd test-vm-arm test-vm-boards test-vm-enable_remote \
	test-vm cross test-musl fuzz-quick test-compatible test-cli-preview

# run_tests GROUPS,TESTS
define run_tests
	@tools/need-packages $(1)
	@+$(MAKE) --no-print-directory $(JOBS) all
	@+$(MAKE) --no-print-directory --output-sync=target $(JOBS) $(2)
endef

test:
	$(call run_tests,build fonts test,$(QUICK_TESTS))

test-ci: need-amd64
	$(call run_tests,build fonts test vm deb arm64,$(CI_TESTS))

test-all: test need-amd64
	$(call run_tests,preview desktop vm programs deb arm64 armhf cross musl fuzz,$(RELEASE_TESTS))

need-amd64:
	@[ "$$(uname -m)" = x86_64 ] || { \
		echo "These tests need amd64, because their guests run this machine's programs." >&2; \
		exit 1; }

.PHONY: test test-ci test-all test-cli test-vm need-amd64 $(CLI_TESTS) $(VM_TESTS) $(EVERYDAY_TESTS)
