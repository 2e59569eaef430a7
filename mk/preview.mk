# build/tvcon-preview: the daemon in a desktop window. `make` builds it only where SDL2 is present.
# Its files stand in for the monitor's main(), and for the worker's displays, input and filter.

PREVIEW_SOURCES := $(filter-out preview/main.c,$(wildcard preview/*.c))
PREVIEW_REPLACES := daemon/worker/display/list.c daemon/worker/input/% daemon/worker/confine.c

$(call objects_of,obj,$(PREVIEW_SOURCES)): override CPPFLAGS += $(call cflags_of,sdl2)
$(addprefix tidy-,$(PREVIEW_SOURCES)): TIDY_OPTIONS = $(C_OPTIONS) $(call cflags_of,sdl2)

$(BUILD)/tvcon-preview: $(call objects_of,obj,preview/main.c \
		$(filter-out %/main.c,$(MONITOR_SOURCES))) $(MONITOR_LAYERS) \
		| $(BUILD)/tvcon-preview-worker
	$(call link,)

$(BUILD)/tvcon-preview-worker: $(call objects_of,obj,$(PREVIEW_SOURCES) \
		$(filter-out $(PREVIEW_REPLACES),$(WORKER_SOURCES))) $(BUILD)/obj/core.a
	$(call link,$(DAEMON_PACKAGES) sdl2)

ifeq ($(shell $(PKG_CONFIG) --exists 'sdl2 >= 2.0.22' 2>/dev/null && echo yes),yes)
all: $(BUILD)/tvcon-preview
endif
