# libvideotext and its examples. `make videotext` needs only a C compiler, and so does
# `make install-videotext`, for a machine that reaches the television over SSH or a serial line.

LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig

VIDEOTEXT_SONAME := libvideotext.so.1
VIDEOTEXT_OBJECTS := $(call objects_of,pic,$(wildcard videotext/*.c))
VIDEOTEXT_LIBRARIES := $(addprefix $(BUILD)/,$(VIDEOTEXT_SONAME) libvideotext.so libvideotext.a)
VIDEOTEXT_OPTIONS := -std=c11 -D_GNU_SOURCE $(WIDE_TYPES) -I. $(WARNINGS)

$(BUILD)/pic/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(CC) $(VIDEOTEXT_OPTIONS) $(filter-out -fPIE,$(HARDEN_CFLAGS)) -fPIC -fvisibility=hidden \
		-fno-semantic-interposition $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# It cannot be unloaded, because its signal handlers stay.
$(BUILD)/$(VIDEOTEXT_SONAME): $(VIDEOTEXT_OBJECTS) videotext/videotext.map
	@echo "  LINK $@"
	@$(CC) $(CFLAGS) $(filter-out -pie,$(HARDEN_LDFLAGS)) $(LDFLAGS) -shared -o $@ \
		-Wl,-soname,$(VIDEOTEXT_SONAME),--version-script=videotext/videotext.map \
		-Wl,-z,defs,-z,nodelete $(VIDEOTEXT_OBJECTS)

$(BUILD)/libvideotext.so: | $(BUILD)/$(VIDEOTEXT_SONAME)
	@ln -sf $(VIDEOTEXT_SONAME) $@

$(BUILD)/libvideotext.a: $(VIDEOTEXT_OBJECTS)
	$(archive)

$(BUILD)/examples/%: examples/videotext/%.c $(BUILD)/libvideotext.a
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(CC) -Ivideotext $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/bench/animation: tests/bench/animation.c $(BUILD)/libvideotext.a
	@mkdir -p $(@D)
	@$(CC) $(VIDEOTEXT_OPTIONS) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/bench/animation-ncurses: tests/bench/animation.c
	@mkdir -p $(@D)
	@$(CC) $(VIDEOTEXT_OPTIONS) $(CFLAGS) $(LDFLAGS) -DWITH_NCURSES -DNCURSES_WIDECHAR -o $@ $< \
		$(shell $(PKG_CONFIG) --libs ncursesw)

videotext: $(VIDEOTEXT_LIBRARIES)
examples: $(patsubst examples/videotext/%.c,$(BUILD)/examples/%,$(wildcard examples/videotext/*.c))
all: videotext
test-cli-videotext test-vm-videotext: examples
BENCH_PROGRAMS += $(addprefix $(BUILD)/bench/,animation animation-ncurses)
tidy-examples/%: TIDY_OPTIONS = -Ivideotext $(WARNINGS)

# For a packager who keeps the library apart from the console.
ifdef VIDEOTEXT_DESTDIR
install-videotext: private override DESTDIR := $(VIDEOTEXT_DESTDIR)
endif

install-videotext: $(VIDEOTEXT_LIBRARIES)
	$(call install_file,644,$(BUILD)/$(VIDEOTEXT_SONAME),$(LIBDIR),$(VIDEOTEXT_SONAME))
	ln -sf $(VIDEOTEXT_SONAME) "$(DESTDIR)$(LIBDIR)/libvideotext.so"
	$(call install_file,644,$(BUILD)/libvideotext.a,$(LIBDIR),libvideotext.a)
	$(call install_file,644,videotext/sys_videotext.h,$(INCLUDEDIR),sys_videotext.h)
	$(call install_file,644,man/sys_videotext.3,$(MANDIR)/man3,sys_videotext.3)
	$(call install_file,644,videotext/videotext.pc.in,$(PKGCONFIGDIR),videotext.pc)
	sed -i 's|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|' \
		"$(DESTDIR)$(PKGCONFIGDIR)/videotext.pc"
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then ldconfig || true; fi

uninstall-videotext:
	$(call remove_file,,,$(LIBDIR),$(VIDEOTEXT_SONAME))
	$(call remove_file,,,$(LIBDIR),libvideotext.so)
	$(call remove_file,,,$(LIBDIR),libvideotext.a)
	$(call remove_file,,,$(INCLUDEDIR),sys_videotext.h)
	$(call remove_file,,,$(MANDIR)/man3,sys_videotext.3)
	$(call remove_file,,,$(PKGCONFIGDIR),videotext.pc)

install: install-videotext
uninstall: uninstall-videotext

.PHONY: videotext examples install-videotext uninstall-videotext
