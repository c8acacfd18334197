# The evacuation example. FLAGS="--seed=2 --pedestrians=3000" goes to every partition.

EVACUATION = $(BUILD)/examples/evacuation/evacuation

$(EVACUATION): $(call objects,$(call sources,examples/evacuation)) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o,$^) $(USE_LIBRARY) -o $@

all: $(EVACUATION)

.PHONY: evacuation
evacuation: $(EVACUATION) $(BUILD)/bin/halyard $(SOAP_MODULE) ## start the RTI, evacuate a square on it, and stop it
	@examples/evacuation/run.sh $(BUILD) $(FLAGS)
