# `make test-compatible` runs each release's client against the present daemon. The clients are
# built from the git history; without that, only the files that the releases saved are tested.

RELEASES := 0.1.0 0.2.0
COMMIT_0.1.0 := 9f755f9
COMMIT_0.2.0 := ff3565c

$(BUILD)/released/%/build/tvcon:
	@mkdir -p $(BUILD)/released/$*
	@git archive $(COMMIT_$*) | tar -x -C $(BUILD)/released/$*
	@$(MAKE) --silent --no-print-directory -C $(BUILD)/released/$* BUILD=build CFLAGS= WERROR= \
		build/tvcon >/dev/null

released_clients = $(foreach release,$(RELEASES),$(shell git cat-file -e $(COMMIT_$(release)) \
	2>/dev/null && echo $(BUILD)/released/$(release)/build/tvcon))

test-compatible: all
	@$(MAKE) --silent --no-print-directory all $(released_clients)
	$(PYTEST) -rs tests/compatible

.PHONY: test-compatible
