# `make musl` builds both programs with musl, into build/musl, and `make test-musl` runs tests on
# them. Debian has the other libraries only for glibc, so tests/musl/glibc.c adds what those need of
# it. This is for testing: on Alpine, plain `make` does.

MUSL := $(BUILD)/musl
MUSL_TESTS := console control monitor serial settings
MUSL_PACKAGES = linux-libc-dev $(shell grep '^build ' tools/packages.txt | \
	grep -o '[^ ]*lib[^ ]*-dev') $(shell dpkg -S /usr/include/jpeglib.h | cut -d: -f1)
MULTIARCH = $(shell cc -print-multiarch)

# Links to those packages' headers and libraries, so that none of glibc's can be found by mistake.
# libudev asks for glibc's loader by name, and gets an empty library.
$(MUSL)/glibc.o: tests/musl/glibc.c tools/packages.txt
	@mkdir -p $(MUSL)/include $(MUSL)/lib
	@ln -sf -t $(MUSL)/include /usr/include/$(MULTIARCH)/asm \
		/usr/include/$(MULTIARCH)/jconfig.h $$(dpkg -L $(MUSL_PACKAGES) | \
		grep -x '/usr/include/[^/]*' | grep -v $(MULTIARCH))
	@ln -sf -t $(MUSL)/lib $$(dpkg -L $(MUSL_PACKAGES) | grep '\.so$$')
	@musl-gcc -shared -x c -o $(MUSL)/lib/ld-linux-x86-64.so.2 /dev/null
	@musl-gcc -D_GNU_SOURCE -fPIE -c -o $@ $<

musl: $(MUSL)/glibc.o
	@$(MAKE) --no-print-directory BUILD=$(MUSL) CC=musl-gcc CPPFLAGS="-isystem $(MUSL)/include" \
		LDFLAGS="-L$(MUSL)/lib -rdynamic -Wl,--allow-shlib-undefined,--disable-new-dtags \
			-Wl,-rpath,'\$$\$$ORIGIN/lib:/usr/lib/$(MULTIARCH)'" \
		LDLIBS=$< $(MUSL)/tvcond $(MUSL)/tvcon

# One test moves the daemon away from that library.
test-musl: musl
	@$(call pytest_of,$(MUSL)) $(MUSL_TESTS:%=tests/cli/test_%.py) \
		-k 'not ordinary_user_can_run_it'

test-vm-musl: musl

.PHONY: musl test-musl
