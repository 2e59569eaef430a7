# `make run` offers to install what is missing, builds, and shows the console: in a window on a
# desktop, on a free VT where there is a display, and otherwise as pictures from the headless output.

# The jobs for a make that we start, unless the user gave -j.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

run:
	@tools/need-packages build fonts $(if $(DISPLAY)$(WAYLAND_DISPLAY),preview)
	@$(MAKE) --no-print-directory $(JOBS) all
	@tools/run $(BUILD)

# `make enable` builds tvcon, installs it and runs `tvcon enable`. With HOST=user@name it does so on
# that board. COMPOSITE=pal or ntsc and any OPTIONS are passed on, and SSH may be another command.
# Some shells have a HOST of their own in the environment.
HOST :=
COMPOSITE :=
OPTIONS :=

enable:
	@MAKE='$(MAKE_COMMAND)' tools/enable $(BUILD) '$(HOST)' \
		$(if $(COMPOSITE),--composite $(COMPOSITE)) $(OPTIONS)

.PHONY: run enable
