# The benchmarks. CASE picks one and DURATION sets the seconds for each measurement. Only their JSON lines go to the
# standard output.

BENCH = $(BUILD)/bench/bench

$(BENCH): $(call objects,$(call sources,bench) tests/support/process.c) $(CORE) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o %.a,$^) $(USE_LIBRARY) $(call libs,libcurl jansson) -lm -o $@

.PHONY: bench
bench: say = @exec >&2; echo "  $(1) $@"; mkdir -p $(@D);
bench: $(BENCH) $(BUILD)/bin/halyard $(SOAP_MODULE) ## measure speed; CASE=latency or CASE=throughput for one case
	@$(BENCH) $(BUILD)/bin/halyard $(or $(CASE),all) $(or $(DURATION),1)
