# The libFuzzer targets. They need clang, so a second make builds them in a directory of their own. What they learn
# stays there in corpus/, and an input that fails is kept beside it.

FUZZ_TARGETS = stream soap fom settings
FUZZ_BUILD   = $(BUILD)/fuzz
FUZZERS      = $(FUZZ_TARGETS:%=$(BUILD)/tests/fuzz/%)
FUZZ_CHOSEN  = $(or $(TARGET),$(FUZZ_TARGETS))
FUZZ_FLAGS   = -max_total_time=$(or $(DURATION),300) -max_len=16384 -timeout=20 -malloc_limit_mb=256 -print_final_stats=1

$(BUILD)/tests/fuzz/soap $(BUILD)/tests/fuzz/fom: $(call objects,tests/fuzz/elements.c)

$(FUZZERS): $(BUILD)/%: $(BUILD)/objects/%.o $(CORE)
	$(call say,link) $(LINK) -fsanitize=fuzzer $(filter %.o,$^) $(CORE) $(ALL_LIBS) -o $@

$(BUILD)/tests/fuzz/seeds: $(BUILD)/objects/tests/fuzz/seeds.o $(CORE)
	$(call say,link) $(LINK) $^ $(ALL_LIBS) -o $@

$(BUILD)/corpus/stamp: $(BUILD)/tests/fuzz/seeds $(wildcard tests/data/*.* tests/data/fom/*)
	$(call say,seed) mkdir -p $(FUZZ_TARGETS:%=$(@D)/%) && $< $(@D) $(filter %.xml %.fed,$^) && touch $@

.PHONY: fuzz
fuzz: ## fuzz the decoders for DURATION seconds each, 300 by default; TARGET=stream, soap, fom or settings for one
	$(if $(filter-out $(FUZZ_TARGETS),$(TARGET)),$(error TARGET must be among: $(FUZZ_TARGETS)))
	@$(MAKE) BUILD=$(FUZZ_BUILD) CC=clang SANITIZE=address,undefined CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' \
	    $(FUZZ_CHOSEN:%=$(FUZZ_BUILD)/tests/fuzz/%) $(FUZZ_BUILD)/corpus/stamp
	@for target in $(FUZZ_CHOSEN); do \
	    echo "  fuzz $$target"; \
	    $(FUZZ_BUILD)/tests/fuzz/$$target $(FUZZ_FLAGS) -dict=tests/fuzz/$$target.dict \
	        -artifact_prefix=$(FUZZ_BUILD)/$$target- $(FUZZ_BUILD)/corpus/$$target || exit; \
	done
