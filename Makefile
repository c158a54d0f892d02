.PHONY: build dist test test-arm64 lint record fuzz bench

build:
	go build -o gamapar ./cmd/gamapar

# The command for each system, under the name by which gamapar finds the one to copy to a host.
dist:
	rm -rf dist
	for target in linux-amd64 linux-arm64 windows-amd64 darwin-amd64 darwin-arm64; do \
		export GOOS=$${target%-*} GOARCH=$${target#*-} CGO_ENABLED=0; \
		go build -buildvcs=auto -trimpath -ldflags='-s -w' -o dist/gamapar-$$target$$(go env GOEXE) ./cmd/gamapar || exit; \
	done
	cp LICENSE dist
	cd dist && $$(command -v sha256sum || echo shasum -a 256) gamapar-* >SHA256SUMS

# With a GAMA, one package at a time, because each may start several. The slowest starts first, and lint runs go vet.
test:
	@[ -n "$$GAMA_HOME" ] || echo "GAMA_HOME is not set: the tests that need a real GAMA are skipped, and recordings stand in."
	go test -race -p $(if $(GAMA_HOME),1,2) -vet=off -timeout 90m ./internal/cli ./...

# Go fuses a multiply and an add on arm64, which would change a result. This needs qemu-user.
test-arm64:
	GAMA_HOME= GOARCH=arm64 go test -exec qemu-aarch64 -timeout 60m ./gamlext/...
	GAMA_HOME= GOARCH=arm64 go test -exec qemu-aarch64 -timeout 60m ./internal/job -run 'Natively|DigestOfGAMA|TheExampleOfTheGuideGives'

# With -race, the checks share their compiled packages with the tests. This also cross-compiles
# for Windows, and for macOS the packages that have files for some systems only.
QUICKLY = -gcflags='all=-N -l -dwarf=false'
lint:
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	go build -race ./...
	go vet -race ./...
	GOFLAGS="$$GOFLAGS -race" golangci-lint run ./...
	GOOS=windows go build $(QUICKLY) -o /dev/null ./cmd/gamapar
	GOOS=darwin go build $(QUICKLY) $$(go list -f '{{range .IgnoredGoFiles}}{{$$.ImportPath}} {{end}}' ./...)

# Renews the recordings and digests in testdata from the GAMA in GAMA_HOME.
record:
	GAMAPAR_RECORD=1 go test -count 1 -p 1 -timeout 60m ./bridge ./gamlext ./internal/job

FUZZTIME ?= 30s
fuzz:
	for target in gamlext:Stage gamlext:Whole gamlext/internal/syntax:Parse gamlext/internal/model:Load gamlext/internal/wire:Parse scenarios:Parse \
			gamlext/internal/gis:Shapefile gamlext/internal/gis:GeoJSON gamlext/internal/gis:WKT gamlext/internal/value:JSON \
			lp/pack:Decode lp/remote:Frame coordinator:Line coordinator:Parcel internal/checkpoint:Decode internal/sheet:Parse scenarios/internal/flame:Read \
			gamlext/internal/raster:TIFF gamlext/internal/raster:Text gamlext/internal/picture:Read gamlext/internal/regex:Pattern \
			internal/textfile:Read internal/host:Hosts internal/slurm:Lists internal/batch:Plan internal/report:Run internal/report:Batch; do \
		go test ./$${target%:*} -run '^$$' -fuzz Fuzz$${target#*:} -fuzztime $(FUZZTIME) -fuzzminimizetime 1s || exit; \
	done

# Every figure of docs/performance.md. The rival of the flocking experiment needs cargo.
EXPERIMENTS ?= speed
RIVAL = internal/bench/krabmaga
bench: build
	-cargo build --release --manifest-path $(RIVAL)/Cargo.toml --target-dir $(RIVAL)/target
	PATH="$(CURDIR)/$(RIVAL)/target/release:$$PATH" ./gamapar bench --rounds 5 --experiment $(EXPERIMENTS)
