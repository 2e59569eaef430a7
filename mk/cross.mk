# `make cross` runs the parser's and the renderer's unit tests for ARM, under qemu-user.
# `make cross-arm64`, `cross-armhf`, `cross-armhf-neon` or `cross-armv6` does one kind of build.
# Emulation says nothing of speed.

CROSS_KINDS := arm64 armhf armhf-neon armv6
CROSS_GROUPS := parser renderer

cross-arm64: DEBIAN_ARCH := arm64
cross-arm64: EMULATOR := TVCON_TEST_KERNELS=neon qemu-aarch64 -cpu cortex-a53

cross-armhf cross-armhf-neon cross-armv6: DEBIAN_ARCH := armhf

# On this processor a NEON instruction is illegal. The same build must find NEON on the second.
cross-armhf cross-armv6: EMULATOR := TVCON_TEST_KERNELS=plain qemu-arm -cpu cortex-a9,neon=off
cross-armhf cross-armv6: SECOND_EMULATOR := TVCON_TEST_KERNELS=neon qemu-arm -cpu cortex-a7

cross-armhf-neon: private CROSS_CFLAGS := -mfpu=neon
cross-armhf-neon: EMULATOR := TVCON_TEST_KERNELS=neon qemu-arm -cpu cortex-a7

# As 32-bit Raspberry Pi OS builds.
cross-armv6: private CROSS_CFLAGS := -march=armv6+fp -marm
cross-armv6: private CROSS_GROUPS := renderer

# These two borrow the objects of its tests.
cross-armhf-neon cross-armv6: | cross-armhf

$(addprefix cross-,$(CROSS_KINDS)): cross-%:
	@tools/cross $(DEBIAN_ARCH) $(MAKE) --no-print-directory BUILD=$(BUILD)/cross/$* \
		CROSS_TESTS=$(BUILD)/cross/$(DEBIAN_ARCH)/tests CFLAGS="-O2 $(CROSS_CFLAGS)" \
		EMULATOR="$(EMULATOR)" SECOND_EMULATOR="$(SECOND_EMULATOR)" \
		$(addprefix cross-unit-,$(CROSS_GROUPS))

cross: $(addprefix cross-,$(CROSS_KINDS))
.PHONY: cross $(addprefix cross-,$(CROSS_KINDS))

# The rest is for the make that those start.
ifdef CROSS_TESTS

# Without a fork for each test, since qemu would translate the same code again in each.
emulate = CK_FORK=no $(1) -L $(SYSROOT) -E LD_LIBRARY_PATH=$(SYSROOT)/usr/lib/$(TRIPLET)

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

.PHONY: cross-unit-kernels $(addprefix cross-unit-,$(CROSS_GROUPS))
endif
