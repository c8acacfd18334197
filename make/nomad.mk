# The nomad example.

NOMAD = $(BUILD)/examples/nomad/nomad

$(NOMAD): $(call objects,$(call sources,examples/nomad)) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o,$^) $(USE_LIBRARY) -o $@

all: $(NOMAD)

.PHONY: nomad
nomad: $(NOMAD) $(BUILD)/bin/halyard $(SOAP_MODULE) ## start the RTI, move a federate from process to process, and stop it
	@examples/nomad/run.sh $(BUILD)
