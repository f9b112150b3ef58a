# Needs Go, make and Python 3. Everything else is fetched into .venv/ and .tools/.

PYTHON    ?= python3
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
LINTER    := .tools/golangci-lint-v2.15.0
GO        := CGO_ENABLED=0 go
PIP       := .venv/bin/python -m pip install --quiet --disable-pip-version-check

.PHONY: build lab test test-go test-python bench oracle branches race fuzz soak linter lint notebooks screenshot dist wheel clean

build:
	$(GO) build -trimpath -o bin/laurent ./cmd/laurent

# Opens JupyterLab on the Kane worksheet. Pass options as in: make lab LAB_FLAGS=--no-browser
lab: build .venv/lab-ready
	bin/laurent install --prefix .venv
	.venv/bin/jupyter lab $(if $(filter 0,$(shell id -u)),--allow-root) $(LAB_FLAGS) notebooks/kane.ipynb

test: test-go test-python

test-go:
	$(GO) test -trimpath -timeout=1h ./...

# Pass options as in: make test-python PYTEST_FLAGS='-k papermill'
test-python: build .venv/test-ready
	.venv/bin/python -m pytest $(PYTEST_FLAGS)

# Choose workloads and options as in: make bench BENCH='smith gcd --runs 1'
bench: build .venv/test-ready
	.venv/bin/python benchmarks/bench.py $(BENCH)

# Has PARI/GP judge random problems. Choose others as in: make oracle SEED=20000 COUNT=500
oracle: COUNT = 10000
oracle: build .venv/test-ready
	LAURENT_SEED=$(SEED) LAURENT_COUNT=$(COUNT) .venv/bin/python -m pytest -q tests/test_oracle.py

# Has mpmath judge subs, limit and series of random expressions, in the same way.
branches: COUNT = 10000
branches: build .venv/test-ready
	LAURENT_SEED=$(SEED) LAURENT_COUNT=$(COUNT) .venv/bin/python -m pytest -q -s tests/test_branches.py

# The race detector needs a C compiler.
race:
	CGO_ENABLED=1 go test -trimpath -race ./protocol/... ./kernel/...

# Runs every fuzz target in turn.
FUZZ_TIME ?= 30s
fuzz:
	@set -e; for package in $$(go list ./...); do \
		for target in $$($(GO) test -trimpath -list '^Fuzz' $$package | grep '^Fuzz'); do \
			$(GO) test -trimpath -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZ_TIME) $$package; \
		done; \
	done

# Runs every property test on COUNT problems, starting from SEED, and totals them.
SEED  ?= 1
COUNT ?= 400
soak: export LAURENT_SEED = $(SEED)
soak: export LAURENT_COUNT = $(COUNT)
soak: build .venv/test-ready
	@{ $(GO) test -trimpath -count=1 -timeout=0 -v ./cas/... || echo FAIL; \
		.venv/bin/python -m pytest -q -s tests/test_oracle.py tests/test_poles.py tests/test_pymablock.py tests/test_sums.py \
			tests/test_integrals.py tests/test_functions.py tests/test_limits.py tests/test_solutions.py tests/test_stokes.py \
			tests/test_conditions.py tests/test_layers.py || echo FAIL; } 2>&1 | awk -f tests/soak.awk

linter: $(LINTER)

lint: linter .venv/test-ready
	CGO_ENABLED=0 GOFLAGS=-trimpath $(LINTER) run ./...
	$(GO) vet -trimpath ./...
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

# Stores the outputs of every notebook anew.
notebooks: build
	for notebook in notebooks/*.ipynb; do bin/laurent run $$notebook -o $$notebook || exit; done

screenshot: build .venv/test-ready
	.venv/bin/python -m pytest tests/test_display.py -k showcase --screenshot docs/screenshot.png

dist:
	@set -e; for platform in $(PLATFORMS); do \
		export GOOS=$${platform%/*} GOARCH=$${platform#*/}; \
		binary=dist/$$GOOS-$$GOARCH/laurent$$(go env GOEXE); \
		$(GO) build -trimpath -ldflags='-s -w' -o $$binary ./cmd/laurent; \
		echo $$binary; \
	done

# For another system: make wheel GOOS=darwin GOARCH=arm64
wheel: .venv/bin/python
	.venv/bin/python -m pip wheel --disable-pip-version-check --no-deps --wheel-dir dist .

clean:
	rm -rf bin dist build .venv .tools

.venv/bin/python:
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/lab-ready: install/requirements.txt | .venv/bin/python
	$(PIP) -r $<
	touch $@

.venv/test-ready: tests/requirements.txt .venv/lab-ready
	$(PIP) -r $<
	touch $@

$(LINTER):
	GOBIN="$(CURDIR)/.tools" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(@:.tools/golangci-lint-%=%)
	mv .tools/golangci-lint $@
