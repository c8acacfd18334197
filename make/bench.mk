# The benchmarks. CASE picks one and DURATION sets the seconds for each measurement. Only their JSON lines go to the
# standard output. The case `tm` runs in the simulator, so it is a program of its own. So is `ddm`, which runs
# only the matchers, and `create`, which needs FOM='FILE...' and takes MIM=FILE. `recovery` takes ROLES='ROLE...'.

BENCH          = $(BUILD)/bench/bench
BENCH_TM       = $(BUILD)/bench/tm
BENCH_DDM      = $(BUILD)/bench/ddm
BENCH_CREATE   = $(BUILD)/bench/create
BENCH_SLOW     = $(BUILD)/bench/slow
BENCH_RECOVERY = $(BUILD)/bench/recovery
CASE          ?= all

$(BENCH): $(call objects,$(call sources,bench))
$(BENCH_CREATE): $(call objects,bench/create/main.c bench/figures.c bench/player.c bench/stage.c)
$(BENCH_SLOW): $(call objects,bench/slow/main.c bench/figures.c bench/floor.c bench/throughput.c bench/player.c bench/stage.c)
$(BENCH_RECOVERY): $(call objects,$(call sources,bench/recovery) bench/figures.c tests/chaos/cluster.c)
$(BENCH) $(BENCH_CREATE) $(BENCH_SLOW) $(BENCH_RECOVERY): $(call objects,tests/support/process.c) $(CORE) $(LIBRARY)
	$(call say,link) $(LINK) $(filter %.o,$^) $(CORE) $(USE_LIBRARY) $(call libs,libcurl jansson) -lm -o $@

$(BENCH_TM): $(call objects,$(call sources,bench/tm) bench/figures.c) $(SIMULATOR) $(LRC) $(SERVICES) $(CORE)
	$(call say,link) $(LINK_SIMULATED)

$(BENCH_DDM): $(call objects,$(call sources,bench/ddm) bench/figures.c) $(CORE)
	$(call say,link) $(LINK) $^ $(call libs,jansson) -lm -o $@

$(BUILD)/tests/simulated/test_time_cost: $(call objects,bench/tm/workload.c)

REAL_CASE     = $(filter-out tm ddm create slow wan recovery,$(CASE))
CREATE_CASE   = $(filter create,$(CASE))
SLOW_CASE     = $(filter slow,$(CASE))
RECOVERY_CASE = $(filter recovery,$(CASE))
VIRTUAL_CASE  = $(filter tm all,$(CASE))
DDM_CASE      = $(filter ddm all,$(CASE))

.PHONY: bench plots
bench: say = @exec >&2; echo "  $(1) $@"; mkdir -p $(@D);
bench: $(if $(REAL_CASE),$(BENCH) $(BUILD)/bin/halyard $(SOAP_MODULE)) $(if $(VIRTUAL_CASE),$(BENCH_TM))
bench: $(if $(CREATE_CASE),$(BENCH_CREATE) $(BUILD)/bin/halyard $(SOAP_MODULE)) $(if $(DDM_CASE),$(BENCH_DDM))
bench: $(if $(SLOW_CASE),$(BENCH_SLOW) $(BUILD)/bin/halyard $(SOAP_MODULE))
bench: $(if $(RECOVERY_CASE),$(BENCH_RECOVERY) $(BUILD)/bin/halyard $(SOAP_MODULE))
bench: ## measure speed; CASE=latency, throughput, ring, steps, tm, ddm, create, slow, wan or recovery for one case
	$(if $(REAL_CASE),@$(BENCH) $(BUILD)/bin/halyard $(CASE) $(or $(DURATION),1))
	$(if $(SLOW_CASE),@bench/slow/link.sh $(or $(MBITS),20) $(BENCH_SLOW) $(BUILD)/bin/halyard $(or $(DURATION),10))
	$(if $(RECOVERY_CASE),@$(BENCH_RECOVERY) $(BUILD)/bin/halyard $(or $(DURATION),1) $(ROLES))
	$(if $(VIRTUAL_CASE),@$(BENCH_TM))
	$(if $(DDM_CASE),@$(BENCH_DDM))
	$(if $(CREATE_CASE),@$(BENCH_CREATE) $(BUILD)/bin/halyard "$(MIM)" $(FOM))

$(BENCH_TM).jsonl: $(BENCH_TM)
	$(call say,measure) $< >$@

plots: $(BENCH_TM).jsonl ## redraw docs/plots; needs python3-matplotlib
	$(call say,draw) $(PYTHON) -B bench/plots.py $< docs/plots
