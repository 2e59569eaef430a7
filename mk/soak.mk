# `make soak` kills the worker 200 times, and unplugs the cable and the card 1,000 times each.

soak: all
	@tools/need-packages test vm programs
	@SOAK=1 $(MAKE) --no-print-directory $(JOBS) test-vm-crashes test-vm-hotplug
.PHONY: soak
