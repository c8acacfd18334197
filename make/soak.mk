# The long run of the time algorithms against the oracle. The algorithms run side by side.

SOAK            = $(BUILD)/tests/soak/soak
TIME_ALGORITHMS = adaptive async sync hybrid pull central
SEEDS          ?= 10000

$(SOAK): $(BUILD)/objects/tests/soak/soak.o $(SIMULATOR) $(LRC) $(SERVICES) $(CORE)
	$(call say,link) $(LINK_SIMULATED)

.PHONY: soak $(TIME_ALGORITHMS:%=soak-%)
soak: $(TIME_ALGORITHMS:%=soak-%) ## run 10,000 random federations under each time algorithm; SEEDS=N for another number

$(TIME_ALGORITHMS:%=soak-%): soak-%: $(SOAK)
	@$(SOAK) $* 1 $(SEEDS)
