# `make specimen` draws the font's specimen sheets for docs/fonts.md.

specimen: $(BUILD)/tvcon
	$(PYTHON) fonts/specimen.py $< docs/images

.PHONY: specimen
