# The tanks example. FLAGS="--seed=2 sort 20" chooses a seed and the rows.

TANKS = $(BUILD)/examples/tanks/tanks

$(TANKS): $(call objects,$(call sources,examples/tanks)) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o,$^) $(USE_LIBRARY) -o $@

all: $(TANKS)

.PHONY: tanks
tanks: $(TANKS) $(BUILD)/bin/halyard $(SOAP_MODULE) ## start the RTI, count the tanks' messages under each grid, and stop it
	@examples/tanks/run.sh $(BUILD) $(FLAGS)
