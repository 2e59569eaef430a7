# libFuzzer programs, one for each tests/fuzz/NAME.c, under ASan and UBSan. Seeds are in
# tests/fuzz/seeds/NAME, and a dictionary may be in tests/fuzz/NAME.dict.
# `make fuzz` runs each for FUZZ_SECONDS, `make fuzz-NAME` one, `make fuzz-quick` a seeded pass.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
FUZZ_QUICK_RUNS ?= 2000
FUZZERS := $(basename $(notdir $(wildcard tests/fuzz/*.c)))

$(BUILD)/fuzz/%.o: %.c
	@mkdir -p $(@D)
	@echo "  FUZZ $<"
	@$(FUZZ_CC) $(C_OPTIONS) $(FUZZ_SANITIZE) -fsanitize=fuzzer-no-link \
		-DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION -MMD -MP -c -o $@ $<

FUZZ_SANITIZE := -O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all

$(BUILD)/fuzz/tvcon.a: $(call objects_of,fuzz,$(CORE_SOURCES) $(DAEMON_SOURCES))
	$(archive)

$(BUILD)/fuzz/fuzz-%: $(BUILD)/fuzz/tests/fuzz/%.o $(BUILD)/fuzz/tvcon.a
	@echo "  LINK $@"
	@$(FUZZ_CC) $(FUZZ_SANITIZE) -fsanitize=fuzzer $(LINK_OPTIONS) -o $@ $(filter %.o,$^) \
		$(filter %.a,$^) $(call libs_of,$(CORE_PACKAGES) $(DAEMON_PACKAGES)) $(FUZZ_LIBS)

$(BUILD)/fuzz/fuzz-control: $(BUILD)/fuzz/tests/unit/stage/fixture.o
$(BUILD)/fuzz/fuzz-archive: $(call objects_of,fuzz,$(addprefix client/page/,input.c load.c names.c unpack.c))
$(BUILD)/fuzz/fuzz-image: $(call objects_of,fuzz,client/image.c client/image_formats.c)
$(BUILD)/fuzz/fuzz-image: FUZZ_LIBS = $(call libs_of,$(CLIENT_PACKAGES)) -lgif
$(BUILD)/fuzz/fuzz-texts: $(call objects_of,fuzz,$(wildcard client/page/make/*.c client/image*.c))
$(BUILD)/fuzz/fuzz-texts: FUZZ_LIBS = $(call libs_of,$(CLIENT_PACKAGES)) -lgif

fuzz_options = -timeout=20 -artifact_prefix=$(BUILD)/fuzz/$(1)- \
	$(addprefix -dict=,$(wildcard tests/fuzz/$(1).dict))

$(addprefix fuzz-,$(FUZZERS)): fuzz-%: $(BUILD)/fuzz/fuzz-%
	@mkdir -p $(BUILD)/fuzz/corpus/$*
	$< $(call fuzz_options,$*) -max_total_time=$(FUZZ_SECONDS) $(BUILD)/fuzz/corpus/$* \
		$(wildcard tests/fuzz/seeds/$*)

$(addprefix fuzz-quick-,$(FUZZERS)): fuzz-quick-%: $(BUILD)/fuzz/fuzz-%
	@rm -rf $<.quick && mkdir $<.quick
	@$< $(call fuzz_options,$*) -seed=1 -runs=$(FUZZ_QUICK_RUNS) $<.quick \
		$(wildcard tests/fuzz/seeds/$*) >$<.log 2>&1 || { cat $<.log; exit 1; }
	@echo "  fuzz $*: $$(tail -n 1 $<.log)"

fuzz: $(addprefix fuzz-,$(FUZZERS))
fuzz-quick: $(addprefix fuzz-quick-,$(FUZZERS))
.PHONY: fuzz fuzz-quick $(addprefix fuzz-,$(FUZZERS)) $(addprefix fuzz-quick-,$(FUZZERS))
