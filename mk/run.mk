# `make run` installs what is missing, builds, and shows the console: in a window on a desktop, on
# a free VT where there is a display, and otherwise as pictures from the headless output.

# The jobs for a make that we start, unless the user gave -j.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

run:
	@tools/need-packages build fonts $(if $(DISPLAY)$(WAYLAND_DISPLAY),preview)
	@$(MAKE) --no-print-directory $(JOBS) all
	@tools/run $(BUILD)

.PHONY: run
