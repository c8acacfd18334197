# The fixtures of stored formats, and the long run that looks for growth.

STORED_MAKER = $(BUILD)/tests/stored/make_fixture
CYCLER       = $(BUILD)/tests/cycles/cycles
CYCLES      ?= 10000

$(STORED_MAKER) $(CYCLER): $(BUILD)/%: $(BUILD)/objects/%.o $(INTEGRATION_SUPPORT) $(DEPLOYMENT) | $(REAL_RTI)
	$(call say,link) $(LINK_REAL)

.PHONY: fixture test-cycles
fixture: $(STORED_MAKER) ## write the present format's databases to tests/data/stored
	@$(STORED_MAKER)

test-cycles: $(CYCLER) ## create, join, resign and destroy 10,000 times, and see that nothing grows; CYCLES=N for another number
	@$(CYCLER) $(CYCLES)
