# make                   runs the bench in Icarus
# make SIM=verilator     runs it in Verilator
# make waves             also records waves.vcd
# make report            also writes report.html
# make ARGS=--sweep      passes arguments to `cosim run`

# Add your controller's files here.
SOURCES = tb.v

# --strict also fails a run that has a warning, checks nothing or never reaches $finish.
SIM = icarus
COSIM = @COSIM@
RUN = $(COSIM) run --strict --sim $(SIM) --top tb@PARTS@ $(SOURCES)

.PHONY: run waves report

run:
	$(RUN) $(ARGS)

waves:
	$(RUN) --waves waves.vcd $(ARGS)

report:
	$(RUN) --report report.html $(ARGS)
