# Unit tests: a Check program for each folder under tests/unit, built with ASan and UBSan.
# `make unit` runs them all, `make unit-parser` one; CK_RUN_CASE=vt100/edit picks one file.

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all

# Some architectures lack them, and on some boards' kernels they cannot map their memory.
usable_sanitizers = $(or $(shell mkdir -p $(BUILD) && echo 'int main(void) { return 0; }' | \
	$(CC) $(SANITIZERS) -x c -o $(BUILD)/probe - 2>/dev/null && $(BUILD)/probe 2>/dev/null && \
	echo '$(SANITIZERS)'),$(if $(WERROR),$(error The sanitizers do not work here), \
	$(info The sanitizers do not work here, so the unit tests run without them.)))
SANITIZE = $(eval SANITIZE := -O1 -g -fno-omit-frame-pointer $(usable_sanitizers))$(SANITIZE)
UNIT_GROUPS := $(notdir $(patsubst %/,%,$(wildcard tests/unit/*/)))

$(BUILD)/asan/%.o: %.c
	@mkdir -p $(@D)
	@echo "  ASAN $<"
	@$(CC) $(C_OPTIONS) $(SANITIZE) -MMD -MP -c -o $@ $<

$(BUILD)/asan/tvcon.a: $(call objects_of,asan,$(CORE_SOURCES) $(DAEMON_SOURCES))
	$(archive)

define unit_group
$(BUILD)/asan/unit-$(1): $(call objects_of,asan,$(wildcard tests/unit/*.c) \
		$(call sources_in,tests/unit/$(1))) $(BUILD)/asan/tvcon.a
	@echo "  LINK $$@"
	@$$(CC) $$(SANITIZE) $$(LINK_OPTIONS) -o $$@ $$^ \
		$$(call libs_of,check $$(CORE_PACKAGES) $$(DAEMON_PACKAGES))

unit-$(1): $(BUILD)/asan/unit-$(1)
	@$$<
.PHONY: unit-$(1)
endef
$(foreach group,$(UNIT_GROUPS),$(eval $(call unit_group,$(group))))

unit: $(addprefix unit-,$(UNIT_GROUPS))
.PHONY: unit
