# The built-in font. fontc runs on the machine that builds, so a cross build makes it with
# CC_FOR_BUILD. It turns the sheets into C, and reads them with the code that reads users' fonts.

CC_FOR_BUILD ?= cc

FONTC_SOURCES := $(wildcard fonts/*.c fonts/compiler/*.c) \
	fonts/scalable/shapes.c \
	$(addprefix base/,buffer.c cp437.c error.c file.c text.c utf8.c)

$(BUILD)/fonts/fontc: $(FONTC_SOURCES) $(wildcard fonts/*.h fonts/*/*.h base/*.h)
	@mkdir -p $(@D)
	@echo "  HOST $@"
	@$(CC_FOR_BUILD) -std=c11 -D_GNU_SOURCE -I. $(WARNINGS) $(CPPFLAGS_FOR_BUILD) \
		$(CFLAGS_FOR_BUILD) $(LDFLAGS_FOR_BUILD) -o $@ $(FONTC_SOURCES) -lm

$(BUILD)/fonts/builtin.c: $(BUILD)/fonts/fontc $(wildcard fonts/*.txt fonts/*/*.txt)
	@echo "  FONT $@"
	@$< fonts >$@

CORE_SOURCES += $(wildcard fonts/*.c fonts/scalable/*.c fonts/system/*.c) $(BUILD)/fonts/builtin.c
