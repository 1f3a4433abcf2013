# Needs only Go and make. The race detector is used where a C compiler is present.
GO   ?= go
RACE := $(shell command -v "$$($(GO) env CC)" >/dev/null 2>&1 && [ "$$($(GO) env CGO_ENABLED)" = 1 ] && echo -race)
LINT := $(GO) run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build demo test lint bench clean

build:
	$(GO) build -o bin/ ./cmd/...

demo:
	$(GO) build -o bin/ ./cmd/dmi
	bin/dmi demo

test:
	$(GO) test $(RACE) ./...

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .); [ -z "$$unformatted" ] || { echo "run gofmt -w on:"; echo "$$unformatted"; exit 1; }
	$(GO) vet ./...
	$(LINT) run ./...

bench:
	$(GO) test -p 1 -run '^$$' -bench . -benchmem ./...

clean:
	rm -rf bin dist report.html cover.out
