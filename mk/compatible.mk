# `make test-compatible` runs the last release's client against the present daemon. The client is
# built from the git history; without that, only the files that the release saved are tested.

RELEASE_COMMIT := 9f755f9

$(BUILD)/released/build/tvcon:
	@mkdir -p $(BUILD)/released
	@git archive $(RELEASE_COMMIT) | tar -x -C $(BUILD)/released
	@$(MAKE) --silent --no-print-directory -C $(BUILD)/released BUILD=build CFLAGS= WERROR= \
		build/tvcon >/dev/null

test-compatible: all
	@if git cat-file -e $(RELEASE_COMMIT) 2>/dev/null; then \
		$(MAKE) --no-print-directory $(BUILD)/released/build/tvcon; \
	fi
	$(PYTEST) -rs tests/compatible

.PHONY: test-compatible
