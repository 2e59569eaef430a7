# The rig's C files are kernel modules, so clang-tidy reads them with the headers of its kernel,
# which the first use unpacks into the user's cache.

kernel_includes = $(addprefix -isystem $(1)-,amd64/arch/x86/include/generated amd64/include \
	amd64/arch/x86/include/generated/uapi amd64/include/generated/uapi \
	common/arch/x86/include common/arch/x86/include/uapi common/include common/include/uapi)

tidy-tests/vm/fake%.c: TIDY_OPTIONS = --target=x86_64-linux-gnu -std=gnu11 -nostdinc -O2 -w \
	-fshort-wchar -D__KERNEL__ -DMODULE -DCC_USING_FENTRY -DKBUILD_MODNAME='"fake"' \
	$(call kernel_includes,$(shell $(PYTHON) -B tests/vm/kernel.py)) \
	-include linux/compiler-version.h -include linux/kconfig.h -include linux/compiler_types.h
