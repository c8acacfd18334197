# Each tests/*/test_*.c is a cmocka program.

UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))

$(BUILD)/tests/unit/%: $(BUILD)/objects/tests/unit/%.o $(HOST) $(CORE)
	$(call say,link) $(LINK) $^ $(ALL_LIBS) $(call libs,cmocka) -o $@

# Simulated tests run the real services and LRC on the host and platform of tests/sim.
SIMULATOR = $(BUILD)/archives/simulator.a
PROBE     = $(call objects,tests/support/probe.c tests/support/probe_lines.c)
$(SIMULATOR): $(call objects,$(call sources,tests/sim) host/store.c \
                             $(filter-out tests/simulated/test_%,$(call sources,tests/simulated))) $(PROBE)
LINK_SIMULATED = $(LINK) $(filter %.o,$^) -Wl,--start-group $(filter %.a,$^) -Wl,--end-group \
                 $(call libs,jansson sqlite3 libxml-2.0 nettle cmocka) -lm -o $@

SIMULATED_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/simulated/test_*.c))

$(SIMULATED_TESTS): $(BUILD)/%: $(BUILD)/objects/%.o $(SIMULATOR) $(LRC) $(SERVICES) $(CORE)
	$(call say,link) $(LINK_SIMULATED)
