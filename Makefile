# `make` builds tvcond, its worker and tvcon in build/, and never installs a package. Other targets
# are in mk/, a file for each job. CC, CFLAGS, CPPFLAGS, LDFLAGS and PKG_CONFIG are honoured.

VERSION := 0.3.0
BUILD ?= build
PKG_CONFIG ?= pkg-config
PYTHON ?= /usr/bin/python3
CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
LIBEXECDIR ?= $(PREFIX)/libexec

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla \
	-Wundef -Wpointer-arith $(if $(WERROR),-Werror)
HARDEN_CFLAGS := -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -fstack-protector-strong \
	-fstack-clash-protection -fPIE
HARDEN_LDFLAGS := -pie -Wl,-z,relro,-z,now,-z,noexecstack

CORE_PACKAGES := libutf8proc jansson freetype2 zlib
DAEMON_PACKAGES := libdrm libevdev libudev xkbcommon libseccomp
CLIENT_PACKAGES := expat md4c libpng libjpeg libwebpdemux libwebp libdrm
# Only their headers are needed to build: a program loads them when it has a use for them.
LOADED_PACKAGES := libarchive

# Asked when a recipe needs them, so that `make run` can install the libraries first.
cflags_of = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --silence-errors --cflags $(1)))
libs_of = $(if $(strip $(1)),$(shell $(PKG_CONFIG) --libs $(1))) -lm
ALL_PACKAGES := $(sort $(CORE_PACKAGES) $(DAEMON_PACKAGES) $(CLIENT_PACKAGES) $(LOADED_PACKAGES))
missing_packages = $(strip $(foreach package,$(ALL_PACKAGES), \
	$(shell $(PKG_CONFIG) --exists $(package) 2>/dev/null || echo $(package))))
require = $(if $(1),$(error $(PKG_CONFIG) cannot find $(1). On Debian and Raspberry Pi OS, \
	run: sudo apt install $(shell sed -n 's/^build  *//p' tools/packages.txt)))
PACKAGE_CFLAGS = $(call require,$(missing_packages))$(call cflags_of,$(ALL_PACKAGES))
# The libraries may have been built with a 32-bit time_t, so call none of theirs that takes one.
WIDE_TYPES := -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
C_OPTIONS = $(eval C_OPTIONS := -std=c11 -D_GNU_SOURCE $(WIDE_TYPES) -I. \
	-DTVCON_VERSION='"$(VERSION)"' -DWORKER_FOLDER='"$(LIBEXECDIR)/tvcon"' \
	$(PACKAGE_CFLAGS) $(WARNINGS))$(C_OPTIONS)
LINK_OPTIONS := -Wl,--as-needed,--gc-sections

sources_in = $(sort $(shell find $(1) -name "*.c"))
objects_of = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))

CORE_SOURCES := $(call sources_in,base settings renderer parser teletext)
DAEMON_SOURCES := $(filter-out %/main.c daemon/lock/%,$(call sources_in,daemon))
MONITOR_SOURCES := $(call sources_in,daemon/common daemon/monitor)
WORKER_SOURCES := $(call sources_in,daemon/common daemon/worker)
CLIENT_SOURCES := $(call sources_in,client) daemon/common/protocol.c

all: $(BUILD)/tvcond $(BUILD)/tvcon

# Adds to CORE_SOURCES, so it comes before the rules that use them.
-include fonts/fonts.mk

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(CC) $(C_OPTIONS) $(HARDEN_CFLAGS) -ffunction-sections -fdata-sections $(CPPFLAGS) \
		$(CFLAGS) -MMD -MP -c -o $@ $<

archive = @rm -f $@ && $(AR) qcs $@ $^

# link PACKAGES: the recipe of a program.
define link
	@echo "  LINK $@"
	@$(CC) $(CFLAGS) $(HARDEN_LDFLAGS) $(LINK_OPTIONS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) \
		$(call libs_of,$(CORE_PACKAGES) $(1)) $(LDLIBS)
endef

# layer NAME,THOSE BELOW: an archive, so that a program takes only the parts that it uses. All of it
# must link with nothing but the layers below.
define layer
$(BUILD)/obj/$(1).a: $(call objects_of,obj,$(filter $(1)/% $(BUILD)/$(1)/%,$(CORE_SOURCES))) \
		| $(2:%=$(BUILD)/obj/%.a)
	$$(archive)
	@echo 'int main(void) { return 0; }' | $$(CC) $$(CFLAGS) $$(LDFLAGS) -s -o $$@.whole -x c - \
		-x none -Wl,--whole-archive $$@ -Wl,--no-whole-archive $$| \
		$$(call libs_of,$$(CORE_PACKAGES)) $$(LDLIBS)
endef
$(eval $(call layer,base,))
$(eval $(call layer,settings,base))
$(eval $(call layer,fonts,base))
$(eval $(call layer,renderer,fonts settings base))
$(eval $(call layer,parser,renderer fonts settings base))
$(eval $(call layer,teletext,parser renderer fonts settings base))

MONITOR_LAYERS := $(patsubst %,$(BUILD)/obj/%.a,settings base)

# All the layers, as a script for the linker.
$(BUILD)/obj/core.a: $(patsubst %,$(BUILD)/obj/%.a,teletext parser renderer fonts) $(MONITOR_LAYERS)
	@echo 'INPUT($(^F))' >$@

# Root runs this one, so it gets only those two layers and the C library.
$(BUILD)/tvcond: private CORE_PACKAGES :=
$(BUILD)/tvcond: $(call objects_of,obj,$(MONITOR_SOURCES)) $(MONITOR_LAYERS) | $(BUILD)/tvcon-worker
	$(call link,)

# The kernel lets nobody trace a program that its user may run but not read.
$(BUILD)/tvcon-worker: $(call objects_of,obj,$(WORKER_SOURCES)) $(BUILD)/obj/core.a
	$(call link,$(DAEMON_PACKAGES))
	@chmod 711 $@

$(BUILD)/tvcon: $(call objects_of,obj,$(CLIENT_SOURCES)) $(BUILD)/obj/core.a
	$(call link,$(CLIENT_PACKAGES)) -lgif -ldl

clean:
	rm -rf $(BUILD)

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:

include $(sort $(wildcard mk/*.mk))
-include $(shell find $(BUILD) -maxdepth 9 -name '*.d' -type f 2>/dev/null)
