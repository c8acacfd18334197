# The test and the benchmark that build sites in network namespaces, and so need root.

ISOLATED   = BUILD=$(BUILD) tests/wan/isolate.sh $(PYTHON) -B
GOSSIP     = $(BUILD)/tests/wan/gossip
WAN_TRIAL  = $(BUILD)/bench/wan/trial
DELAY_LINE = $(BUILD)/bench/wan/delay_line

$(GOSSIP): $(call objects,tests/wan/gossip.c) $(LIBRARY)
	$(call say,link) $(LINK) $< $(USE_LIBRARY) -o $@

$(WAN_TRIAL): $(call objects,bench/wan/trial.c $(filter-out bench/main.c,$(call sources,bench)) tests/support/process.c) \
              $(CORE) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o,$^) $(CORE) $(USE_LIBRARY) $(call libs,libcurl jansson) -lm -o $@

$(DELAY_LINE): $(call objects,bench/wan/delay_line.c bench/figures.c) $(CORE)
	$(call say,link) $(LINK) $^ $(call libs,jansson) -lm -o $@

.PHONY: test-wan bench-wan
test-wan: $(REAL_RTI) $(GOSSIP) $(RALLY) ## run a federation over three sites, behind firewalls and proxies; needs root
	@$(ISOLATED) tests/run.py $(wildcard tests/wan/test_*.py tests/integration/wan_*.py)

bench: $(if $(filter wan,$(CASE)),bench-wan)
bench-wan: $(REAL_RTI) $(WAN_TRIAL) $(DELAY_LINE)
	@$(ISOLATED) -m bench.wan.main $(or $(DURATION),5)
