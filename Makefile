.PHONY: build test lint record fuzz bench

build:
	go build -o gamapar ./cmd/gamapar

# One package at a time, because each may start GAMAs.
test:
	@[ -n "$$GAMA_HOME" ] || echo "GAMA_HOME is not set: the tests that need a real GAMA are skipped, and recordings stand in."
	go test -race -p 1 -timeout 60m ./...

lint:
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	GOOS=windows go vet ./...
	GOOS=darwin go vet ./...
	golangci-lint run ./...

# Renews the recordings and digests in testdata from the GAMA in GAMA_HOME.
record:
	GAMAPAR_RECORD=1 go test -count 1 -p 1 -timeout 60m ./bridge ./internal/job

FUZZTIME ?= 30s
fuzz:
	go test ./gamlext -run '^$$' -fuzz FuzzStage -fuzztime $(FUZZTIME) -fuzzminimizetime 1s
	go test ./gamlext/internal/syntax -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME) -fuzzminimizetime 1s
	go test ./gamlext/internal/wire -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME) -fuzzminimizetime 1s
	go test ./scenarios -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME) -fuzzminimizetime 1s

# Every figure of docs/performance.md. The rival of the flocking experiment needs cargo.
EXPERIMENTS ?= speed
RIVAL = internal/bench/krabmaga
bench: build
	-cargo build --release --manifest-path $(RIVAL)/Cargo.toml --target-dir $(RIVAL)/target
	PATH="$(CURDIR)/$(RIVAL)/target/release:$$PATH" ./gamapar bench --rounds 5 --experiment $(EXPERIMENTS)
