# `make musl` builds both programs with musl, into build/musl, and `make test-musl` runs tests on
# them. Debian has the other libraries only for glibc, so tests/musl/glibc.c adds what those need of
# it. This is for testing: on Alpine, plain `make` does.

MUSL := $(BUILD)/musl
MUSL_TESTS := console control monitor serial settings
MUSL_PACKAGES = linux-libc-dev $(shell grep '^build ' tools/packages.txt | grep -o 'lib[^ ]*-dev')
MULTIARCH = $(shell cc -print-multiarch)

# Links to those packages' headers and libraries, so that none of glibc's can be found by mistake.
$(MUSL)/glibc.o: tests/musl/glibc.c tools/packages.txt
	@mkdir -p $(MUSL)/include $(MUSL)/lib
	@ln -sf -t $(MUSL)/include /usr/include/$(MULTIARCH)/asm $$(dpkg -L $(MUSL_PACKAGES) | \
		grep -x '/usr/include/[^/]*' | grep -v $(MULTIARCH))
	@ln -sf -t $(MUSL)/lib $$(dpkg -L $(MUSL_PACKAGES) | grep '\.so$$')
	@musl-gcc -D_GNU_SOURCE -fPIE -c -o $@ $<

musl: $(MUSL)/glibc.o
	@$(MAKE) --no-print-directory BUILD=$(MUSL) CC=musl-gcc CPPFLAGS="-isystem $(MUSL)/include" \
		LDFLAGS="-L$(MUSL)/lib -rdynamic -Wl,--allow-shlib-undefined,--disable-new-dtags \
			-Wl,-rpath,/usr/lib/$(MULTIARCH)" LDLIBS=$< $(MUSL)/tvcond $(MUSL)/tvcon

test-musl: musl
	@$(call pytest_of,$(MUSL)) $(MUSL_TESTS:%=tests/cli/test_%.py)

test-vm-musl: musl

.PHONY: musl test-musl
