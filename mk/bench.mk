# `make bench` measures tvcon beside its peers and prints the tables of docs/performance.md.
# BENCH picks parts, as in `make bench BENCH="parse repaint"`; see tests/bench/run.py.

BENCH_PEER_PACKAGES := vterm libtsm
BENCH_PROGRAMS := $(addprefix $(BUILD)/bench/,peer_screen probe repaint scroll)

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/obj/core.a
	@mkdir -p $(@D)
	$(call link,$(BENCH_LIBRARIES))

$(BUILD)/bench/peer_screen: BENCH_LIBRARIES := $(BENCH_PEER_PACKAGES)
$(BUILD)/bench/scroll: BENCH_LIBRARIES := libdrm
$(BUILD)/bench/scroll: $(BUILD)/obj/daemon/worker/display/kms/framebuffer.o
$(BUILD)/bench/repaint: private LINK_OPTIONS += -Wl,--wrap=kernels_at

bench:
	@tools/need-packages build test vm programs bench arm64 armel >&2
	@$(MAKE) --no-print-directory $(JOBS) all $(BENCH_PROGRAMS) >&2
	@BUILD=$(BUILD) $(PYTHON) -m tests.bench.run $(BENCH)
.PHONY: bench
