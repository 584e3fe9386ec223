HARNESS := target/release/harness
VENV := target/venv
PYTHON := $(VENV)/bin/python
BENCHES := nsga2 baselines exact rules ways ablation memetic hypervolume robust chance app scale waiting
FUZZ_SECONDS := 180

.PHONY: reproduce studies build test lint bench fixtures fuzz wheel

# Needs only Rust and a C compiler.

reproduce: build
	$(HARNESS) run scenarios/paper.yaml

studies: build
	$(HARNESS) run scenarios/operators.yaml
	$(HARNESS) run scenarios/robustness.yaml
	$(HARNESS) run scenarios/algorithms.yaml

build:
	cargo build --release --locked

test:
	cargo test --locked

# Needs Python 3.11 or later; `lint` also needs Node.js and ShellCheck, `bench` Node.js, Chromium and GNU time.

$(VENV)/ready: requirements.txt
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet --requirement requirements.txt
	touch $@

node_modules/ready: package-lock.json
	npm ci --silent
	touch $@

lint: $(VENV)/ready node_modules/ready
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --all-targets --features python -- -D warnings
	rustfmt --edition 2024 --check fuzz/examples/fuzz.rs
	$(PYTHON) -m ruff check
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m mypy benches examples python
	npm run --silent lint
	npm run --silent types
	shellcheck .ci/run tests/system/*.sh

# It needs only maturin, so it does not wait for the other packages.
target/maturin/ready: requirements.txt
	python3 -m venv target/maturin
	target/maturin/bin/python -m pip install --quiet --constraint requirements.txt maturin
	touch $@

wheel: target/maturin/ready
	rm -rf target/wheels
	target/maturin/bin/maturin build --release --out target/wheels

bench: build $(VENV)/ready node_modules/ready
	for bench in $(BENCHES); do $(PYTHON) benches/$$bench.py || exit; done

fixtures: $(VENV)/ready
	$(PYTHON) tests/fixtures/oracles/make.py
	$(PYTHON) tests/fixtures/workbooks/make.py
	$(PYTHON) tests/fixtures/workbooks/layout.py

# libFuzzer's instrumentation needs no nightly compiler. The corpus starts from the project's own files.
COVERAGE := -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
	-Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
	-Cllvm-args=-sanitizer-coverage-trace-compares
HOST = $(shell rustc -vV | sed -n 's/^host: //p')
PARSERS := notation table pabulib shaping instance stored

fuzz:
	RUSTFLAGS="$(COVERAGE)" cargo build --release --manifest-path fuzz/Cargo.toml --example fuzz \
		--target $(HOST) --target-dir target/fuzz
	for parser in $(PARSERS); do \
		mkdir -p target/fuzz/$$parser && \
		PARSER=$$parser target/fuzz/$(HOST)/release/examples/fuzz -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=10 \
			-artifact_prefix=target/fuzz/ target/fuzz/$$parser fuzz/seeds/$$parser || exit; \
	done
