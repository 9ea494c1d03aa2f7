# `make help` lists the targets.
MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: build install uninstall dist demo test test-all bench lint generate clean help

export DOTNET_CLI_TELEMETRY_OPTOUT := 1
export DOTNET_NOLOGO := 1
# No compiler or MSBuild process stays behind.
DOTNET_FLAGS := --configuration Release --disable-build-servers --verbosity quiet

PREFIX ?= /usr/local

LIB := build/lib/cosim
COSIM := build/bin/cosim
WARNINGS := -Wall -Wextra -Werror
TEST_PACKAGES := iverilog g++ verilator zlib1g-dev yosys cmake chromium junitparser sigrok-cli ghdl gtkwave
TEST_PACKAGES += nginx-light protobuf-compiler python3-grpcio python3-protobuf ccache firefox-esr poppler-utils

sources = $(shell find $(1) -type f) $(wildcard Directory.*.props)
SHARED := $(call sources,proto src/CoSim.Core src/CoSim.Devices src/CoSim.Files src/CoSim.Protocol src/CoSim.Bridge)
hdl_files = $(wildcard $(addprefix $(1)/,glue/* parts/* vhdl/* later/*/* include/*.* include/*/*))
# Every design is offered the modules of release 0.2.0. Each later one has a folder of its own, and so takes no user's name.
LATER := $(filter-out $(addprefix hdl/parts/,km428c258.v hm538123.v ks7308.v),$(wildcard hdl/parts/*))
HDL := $(patsubst hdl/%,$(LIB)/%,$(filter-out $(LATER),$(call hdl_files,hdl)))
HDL += $(foreach module,$(notdir $(LATER)),$(LIB)/later/$(basename $(module))/$(module))
HDL += $(LIB)/cmake/CoSimConfig.cmake $(LIB)/cmake/CoSimConfigVersion.cmake
PRODUCT := $(COSIM) $(LIB)/cosim.vpi $(LIB)/ghdl.so $(LIB)/libcosim_own_files.so $(HDL)

build: ## Build build/bin/cosim, installing what it needs
	@scripts/install-packages iverilog g++
	@rm -f $(filter-out $(HDL),$(call hdl_files,$(LIB)))
	@$(MAKE) --no-print-directory --silent --jobs=1 $(PRODUCT)

# Through the environment, a path reaches the script whatever characters it holds.
install uninstall: export COSIM_PREFIX = $(PREFIX)

# A finished build is only copied, so root needs no SDK.
install: ## Install in PREFIX (default /usr/local), under DESTDIR if that is set
	@$(MAKE) --no-print-directory --question $(PRODUCT) || $(MAKE) --no-print-directory build
	@scripts/install "$$COSIM_PREFIX"

uninstall: ## Remove what install put in PREFIX
	@scripts/install --remove "$$COSIM_PREFIX"

dist: build ## Make the tarball and the NuGet packages in build/dist
	@scripts/dist $(DOTNET_FLAGS)

demo: build ## Run good and faulty example controllers, through a server and in process
	@scripts/demo

test: ## Run the tests
	@scripts/install-packages $(TEST_PACKAGES)
	@$(MAKE) --no-print-directory build
	@scripts/run-tests 'TestCategory!=Slow'

test-all: ## Run the tests, the slow ones too
	@scripts/install-packages $(TEST_PACKAGES) systemd git
	@scripts/install-tools grpcurl prometheus cocotb
	@$(MAKE) --no-print-directory build
	@scripts/build-release 0.2.0 9cbe0cb
	@scripts/run-tests

bench: ## Measure speed and memory beside a plain Verilog model (about 30 minutes; TABLES=server takes 10)
	@scripts/install-packages iverilog g++ verilator ghdl time gtkwave
	@$(MAKE) --no-print-directory build
	@scripts/bench

lint: ## Check the C#, C, C++, Verilog, protocol, Python and shell sources
	@scripts/install-packages iverilog g++ verilator shellcheck pyflakes3 ghdl mypy protobuf-compiler
	@scripts/install-tools buf biome
	@scripts/lint

generate: build ## Rewrite each part's module, entity, C++ class and tables in the manual
	@scripts/generate
	@$(MAKE) --no-print-directory build

clean: ## Remove all that was built
	rm -rf build

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 11

# The assemblies are compiled into each other, and the SDK would keep one in R2R whose neighbour has changed.
$(COSIM): $(SHARED) $(call sources,src/CoSim.Captures src/CoSim.Simulators src/CoSim.Server src/CoSim.Cli licenses LICENSE)
	echo "Building the cosim command"
	mkdir -p $(@D) $(LIB)
	find $(LIB) -maxdepth 1 ! -type d ! -name 'libcosim*.so' ! -name cosim.vpi ! -name ghdl.so -delete
	rm -rf build/dotnet/obj/CoSim.Cli/*/R2R
	dotnet publish src/CoSim.Cli $(DOTNET_FLAGS) --output $(LIB)
	ln -sf ../lib/cosim/cosim $@
	touch $@

$(LIB)/libcosim.so: $(SHARED)
	echo "Building the bridge library"
	dotnet publish src/CoSim.Bridge $(DOTNET_FLAGS) --output build/bridge
	install -D build/bridge/CoSim.Bridge.so $@

$(LIB)/cosim.vpi: hdl/glue/cosim_vpi.c hdl/glue/cosim_endings.c
$(LIB)/ghdl.so: hdl/glue/cosim_ghdl.c
$(LIB)/cosim.vpi $(LIB)/ghdl.so: $(wildcard hdl/glue/*.h) $(LIB)/libcosim.so
	$(CC) -O2 $(WARNINGS) $(filter -I%,$(shell iverilog-vpi --cflags)) -fPIC -shared -o $@ $(filter %.c,$^) \
	  -L$(LIB) -lcosim '-Wl,-rpath,$$ORIGIN' -Wl,-z,nodelete

$(LIB)/libcosim_own_files.so: src/CoSim.Cli/Sweeping/own_files.c
	$(CC) -O2 $(WARNINGS) -fPIC -shared -o $@ $<

$(LIB)/cmake/%: hdl/cmake/%.in Directory.Build.props
	mkdir -p $(@D)
	sed "s/@VERSION@/$$(sed -n 's|.*<Version>\(.*\)</Version>|\1|p' Directory.Build.props)/" $< >$@

$(LIB)/%: hdl/%
	install -D -m 644 $< $@

.SECONDEXPANSION:
$(LIB)/later/%: hdl/parts/$$(notdir $$*)
	install -D -m 644 $< $@
