# Two federations on real processes, whose services are killed again and again. docs/testing.md describes it.

CHAOS    = $(BUILD)/tests/chaos/chaos
KILLS   ?= 100
SEED    ?= 1
DURABLE ?= true

$(CHAOS): $(call objects,$(call sources,tests/chaos) tests/support/process.c) $(CHAIN_OBJECTS) $(CORE) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o,$^) $(CORE) $(USE_LIBRARY) $(call libs,libcurl) -o $@

# The simulator runs the same federates under the same schedule.
$(BUILD)/tests/simulated/test_chaos: $(CHAIN_OBJECTS) \
                                     $(call objects,$(filter-out %/main.c %/cluster.c,$(call sources,tests/chaos)))

.PHONY: test-chaos
test-chaos: $(CHAOS) $(REAL_RTI) ## kill the services 100 times under two federations; KILLS=N, SEED=N, ROLES="fms local"
	@$(CHAOS) $(BUILD)/bin/halyard "$(KILLS)" "$(SEED)" "$(DURABLE)" $(ROLES)
