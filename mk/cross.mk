# `make cross` builds both programs for ARM, and runs the parser's and the renderer's unit tests
# under qemu-user. `make cross-arm64`, `cross-armhf` or `cross-armhf-neon` does one kind. The ARM
# libraries are unpacked into the user's cache, not installed. Emulation says nothing of speed.

CROSS_TOOL_PACKAGES := qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
	gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
CROSS_LIBRARIES := check libarchive-dev libdrm-dev libevdev-dev libjansson-dev libpng-dev \
	libseccomp-dev libudev-dev libutf8proc-dev libxkbcommon-dev
CROSS_KINDS := arm64 armhf armhf-neon
CROSS_GROUPS := parser renderer

cross-arm64: DEBIAN_ARCH := arm64
cross-arm64: TRIPLET := aarch64-linux-gnu
cross-arm64: EMULATOR := TVCON_TEST_KERNELS=neon qemu-aarch64 -cpu cortex-a53

cross-armhf cross-armhf-neon: DEBIAN_ARCH := armhf
cross-armhf cross-armhf-neon: TRIPLET := arm-linux-gnueabihf

# On this processor a NEON instruction is illegal.
cross-armhf: EMULATOR := TVCON_TEST_KERNELS=plain qemu-arm -cpu cortex-a9,neon=off

# The same build must find NEON where there is some.
cross-armhf: SECOND_EMULATOR := TVCON_TEST_KERNELS=neon qemu-arm -cpu cortex-a7

# Only the core has vector code, so the rest is not built again: not even the tests' objects.
cross-armhf-neon: CROSS_CFLAGS := -mfpu=neon
cross-armhf-neon: EMULATOR := TVCON_TEST_KERNELS=neon qemu-arm -cpu cortex-a7
cross-armhf-neon: | cross-armhf
cross-arm64 cross-armhf: CROSS_PROGRAMS := cross-programs

$(addprefix cross-,$(CROSS_KINDS)): cross-%:
	@command -v $(TRIPLET)-gcc >/dev/null && command -v qemu-arm >/dev/null || { \
		echo "make cross needs: apt-get install $(CROSS_TOOL_PACKAGES)" >&2; exit 1; }
	@root=$$(tests/unpack-packages $(DEBIAN_ARCH) $(CROSS_LIBRARIES)) && \
	libraries=$$root/usr/lib/$(TRIPLET):$$root/lib/$(TRIPLET) && \
	PKG_CONFIG_SYSROOT_DIR=$$root PKG_CONFIG_PATH= \
	PKG_CONFIG_LIBDIR=$$root/usr/lib/$(TRIPLET)/pkgconfig:$$root/usr/share/pkgconfig \
	$(MAKE) --no-print-directory BUILD=$(BUILD)/cross/$* CC=$(TRIPLET)-gcc AR=$(TRIPLET)-ar \
		CROSS_TESTS=$(BUILD)/cross/$(DEBIAN_ARCH)/tests CFLAGS="-O2 $(CROSS_CFLAGS)" \
		CPPFLAGS="--sysroot=$$root" LDFLAGS="--sysroot=$$root -Wl,-rpath-link,$$libraries" \
		EMULATOR="$(EMULATOR)" SECOND_EMULATOR="$(SECOND_EMULATOR)" \
		EMULATOR_OPTIONS="-L $$root -E LD_LIBRARY_PATH=$$libraries" \
		$(CROSS_PROGRAMS) $(addprefix cross-unit-,$(CROSS_GROUPS))

cross: $(addprefix cross-,$(CROSS_KINDS))
.PHONY: cross $(addprefix cross-,$(CROSS_KINDS))

# The rest is for the make that those start.
ifdef CROSS_TESTS

# Without a fork for each test, since qemu would translate the same code again in each.
emulate = CK_FORK=no $(1) $(EMULATOR_OPTIONS)

cross-programs: all
	@$(foreach program,tvcond tvcon,$(call emulate,$(EMULATOR)) $(BUILD)/$(program) --version &&) true

$(CROSS_TESTS)/%.o: tests/%.c
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(CC) $(C_OPTIONS) $(CPPFLAGS) -Og -MMD -MP -c -o $@ $<

define cross_group
$(BUILD)/unit-$(1): $(patsubst tests/%.c,$(CROSS_TESTS)/%.o,$(wildcard tests/unit/*.c) \
		$(call sources_in,tests/unit/$(1))) $(BUILD)/obj/core.a
	$$(call link,check)

cross-unit-$(1): $(BUILD)/unit-$(1)
	@echo "  QEMU $$<"
	@$(call emulate,$(EMULATOR)) $$<
endef
$(foreach group,$(CROSS_GROUPS),$(eval $(call cross_group,$(group))))

ifneq ($(SECOND_EMULATOR),)
cross-unit-renderer: cross-unit-kernels
cross-unit-kernels: $(BUILD)/unit-renderer
	@CK_RUN_CASE=kernels $(call emulate,$(SECOND_EMULATOR)) $<
endif

.PHONY: cross-programs cross-unit-kernels $(addprefix cross-unit-,$(CROSS_GROUPS))
endif
