# A thin front to CMake and the checks; docs/development.md describes each target.
# A target first installs the Debian packages that it lacks.

# Debian's Python modules belong to this interpreter, which may not be the first on the PATH.
export PYTHON ?= /usr/bin/python3
PORT ?= 8080
FUZZ_SECONDS ?= 60
PREFIX ?= /usr/local
CORES := $(shell nproc)
CANOPEN_CLIENT := tests/acceptance/canopen/npm
CHECKS := check-format check-includes check-flake8 check-mypy check-eslint check-tsc \
	check-shell check-docs check-firmware check-speed check-tidy check-fuzz

# `make check-tidy FILES="a.c b.c"` narrows a C or shell check, or `make format`, to those files.
FILES ?= $(shell find * .ci -name node_modules -prune -o -path 'build*' -prune -o -type f -print)

MAKEFLAGS += --no-print-directory
.NOTPARALLEL: # Ninja fills the cores, and apt takes one caller at a time.
.PHONY: studio-tools all demo studio test fuzz fuzzer bench firmware firmware-demo firmware-bench format clean check $(CHECKS)
.PHONY: docs installable install uninstall package

all: packages-build build/build.ninja
	@ninja -C build servoloom

installable: all
	@ninja -C build installable

# The loader finds a new library through its cache, which is root's. A staged copy is not in use.
REFRESH_LOADER = [ -n "$(DESTDIR)" ] || [ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig

install: installable
	@umask 022 && DESTDIR="$(DESTDIR)" cmake --install build --prefix "$(PREFIX)" --strip
	@$(REFRESH_LOADER)

uninstall: installable
	@tools/packaging/uninstall.sh build "$(PREFIX)" "$(DESTDIR)"
	@$(REFRESH_LOADER)

package: packages-package installable
	@cd build && umask 022 && cpack

demo: packages-demo all
	@examples/demo.sh
	@examples/demo_ethercat.sh

studio: all
	@build/servoloom serve examples/studio/machine.yaml --http $(PORT) --slcan build/studio-can -- \
		$(PYTHON) -B examples/studio/master.py build/studio-can

test: packages-test studio-tools installable images-tested build/sanitized/build.ninja $(CANOPEN_CLIENT)/node_modules
	@ninja -C build/sanitized unit_tests
	@$(PYTHON) -m tools.run_tests build/sanitized

fuzz: fuzzer
	@$(PYTHON) -m tools.fuzz build/fuzz/fuzz $(FUZZ_TARGETS) --seconds $(FUZZ_SECONDS)

fuzzer: packages-build packages-fuzz build/fuzz/build.ninja
	@ninja -C build/fuzz fuzz

bench: all
	@build/servoloom bench sim

firmware: images-images
	@echo "The images are build/cortex-m4f/MODEL.elf."

firmware-demo: packages-demo packages-emulator images-aimotor
	@$(PYTHON) -m examples.demo_firmware

firmware-bench: packages-emulator images-generic images-bench
	@$(PYTHON) -m tools.board.bench

# A board's simulated motor comes from the model's rig file, through the host's reader.
images-%: packages-firmware build/build.ninja build/cortex-m4f/build.ninja
	@ninja -C build rig_source
	@ninja -C build/cortex-m4f $*

docs: packages-build
	@$(PYTHON) -m tools.docs write

format: packages-format
	@clang-format -i $(filter %.c %.h,$(FILES))

clean:
	rm -rf build

check: packages-check
	@$(MAKE) --keep-going $(CHECKS)
	@echo "Every check passed."

check-format: packages-format
	@clang-format --dry-run --Werror $(filter %.c %.h,$(FILES))

check-includes: packages-build
	$(PYTHON) -m tools.checks.includes

check-flake8: packages-check
	$(PYTHON) -m flake8

check-mypy: packages-check
	$(PYTHON) -m mypy

check-eslint: studio-tools
	studio/node_modules/.bin/eslint -c studio/eslint.config.js --max-warnings 0 \
		studio tests/studio bench/*.ts

check-tsc: studio-tools
	studio/node_modules/.bin/tsc -p studio

check-speed: packages-check all
	$(PYTHON) -m tools.checks.speed build/servoloom

check-docs: packages-test packages-check all
	$(PYTHON) -m tools.docs check build/servoloom

check-shell: packages-check
	shellcheck .ci/run $(filter %.sh,$(FILES))

check-fuzz: fuzzer
	$(PYTHON) -m tools.fuzz build/fuzz/fuzz $(FUZZ_TARGETS)

check-firmware: packages-check build/cortex-m4f/build.ninja
	$(PYTHON) -m pytest -q -m "cross_compiler or second_build" tests/tools/checks tests/install
	ninja -C build/cortex-m4f bare_metal_check
	@$(MAKE) firmware

# Without carets, clang does not count aloud the warnings that it hides in system headers.
# The SOEM example is checked only where SOEM is installed.
SOEM_PREFIX ?= /usr/local
SOEM_HEADERS := $(wildcard $(SOEM_PREFIX)/include/soem)
TIDY_FILES = $(filter-out $(if $(SOEM_HEADERS),,examples/soem/%),$(filter %.c,$(FILES)))
# A board's files are checked for its own processor.
BOARD_FILES := boards/% tests/boards/%
BOARD_FLAGS = --target=thumbv7em-none-eabihf -std=c11 -I. -DSVL_LEAN_TABLES -DSVL_MAX_AXES=1 \
	-ffreestanding -idirafter $(dir $(shell arm-none-eabi-gcc -print-file-name=libc.a))../include
check-tidy: packages-check packages-test build/sanitized/build.ninja
	@ninja -C build/sanitized --quiet build.ninja
	@printf '%s\n' $(filter $(BOARD_FILES),$(TIDY_FILES)) | xargs -r -P $(CORES) -I FILE \
		clang-tidy --quiet FILE -- -fno-caret-diagnostics $(BOARD_FLAGS)
	@printf '%s\n' $(filter-out $(BOARD_FILES),$(TIDY_FILES)) | xargs -r -P $(CORES) -n 1 \
		clang-tidy -p build/sanitized --quiet --extra-arg=-fno-caret-diagnostics \
		--extra-arg=-I$(CURDIR)/include \
		$(SOEM_HEADERS:%=--extra-arg=-isystem% --extra-arg=-D_DEFAULT_SOURCE)

# One of its modules is compiled, against the headers that came with Node.js.
$(CANOPEN_CLIENT)/node_modules: $(CANOPEN_CLIENT)/package-lock.json | packages-test
	cd $(CANOPEN_CLIENT) && npm_config_nodedir=/usr npm ci --no-audit --no-fund

studio-tools: packages-build
	@studio/scripts/install.sh all

packages-%:
	@tools/install_packages.sh $*

build/build.ninja: | packages-build
	@cmake --preset release --log-level=WARNING

build/%/build.ninja: | packages-build
	@cmake --preset $* --log-level=WARNING
