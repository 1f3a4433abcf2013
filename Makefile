# Needs only Go and make. The race detector is used where a C compiler is present.
GO        ?= go
VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
SOAK      ?= 15m

RACE  := $(shell command -v "$$($(GO) env CC)" >/dev/null 2>&1 && [ "$$($(GO) env CGO_ENABLED)" = 1 ] && echo -race)
LINT  := $(GO) run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
STAMP := -X github.com/cabwatch/cabwatch/internal/text/cli.version=$(VERSION)

# The manual and the files that it points to, which keep their paths in an archive.
MANUAL := README.md docs link/pvs.lua link/pvsnet/example/evc/main.go internal/config/line_builtin.csv \
	$(addprefix etcs/,answer.go ato.go details.go phrase.go sign.go) $(wildcard LICENSE)

.PHONY: build demo run install dist man pictures test race compat soak mutants cover metrics lint vuln wine bench report dossier clean

build:
	$(GO) build -ldflags '$(STAMP)' -o bin/ ./cmd/...

demo:
	$(GO) build -ldflags '$(STAMP)' -o bin/ ./cmd/dmi
	bin/dmi demo

# The two real programs side by side. Flags go in ARGS, as in: make run ARGS='--scenario live-tour'
run:
	$(GO) build -ldflags '$(STAMP)' -o bin/ ./cmd/dmi ./cmd/evcsim ./cmd/assess
	bin/dmi pair $(ARGS)

# Into $(PREFIX)/bin, or without PREFIX where "go install" puts programs.
install:
ifdef PREFIX
	$(GO) build -ldflags '$(STAMP)' -o '$(DESTDIR)$(PREFIX)/bin/' ./cmd/...
else
	$(GO) install -ldflags '$(STAMP)' ./cmd/...
	@dir=$$($(GO) env GOBIN); echo "installed in $${dir:-$$($(GO) env GOPATH)/bin}"
endif

# With one version of Go, two builds of a commit are the same. Each archive writes SHA256SUMS anew.
dist: $(PLATFORMS:%=dist-%)
.NOTPARALLEL:

dist-%: STAGE = dist/stage-$*/cabwatch-$(VERSION)-$*
dist-%: man
	rm -rf dist/stage-$*
	CGO_ENABLED=0 GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) \
		$(GO) build -trimpath -buildvcs=false -ldflags '-s -w $(STAMP)' -o $(STAGE)/ ./cmd/...
	tar -cf - $(MANUAL) | tar -xf - -C $(STAGE)
	cp -R bin/man $(STAGE)/man
	$(GO) run ./internal/dev/pack $(STAGE) dist/$(notdir $(STAGE))$(if $(findstring windows,$*),.zip,.tar.gz)
	rm -rf dist/stage-$*

# A man page for each command, generated from the commands themselves, in bin/man/man1.
man:
	rm -rf bin/man
	mkdir -p bin/man/man1
	for program in dmi evcsim assess maint; do \
		SOURCE_DATE_EPOCH=$$(git log -1 --format=%ct 2>/dev/null) \
			$(GO) run -tags manpages -ldflags '$(STAMP)' ./cmd/$$program bin/man/man1 || exit 1; \
	done

# The README's animation and the manual's pictures, from a run of the two real programs. Unix only.
pictures: build
	$(GO) run ./internal/dev/pictures bin docs/pictures

TEST := GORACE=atexit_sleep_ms=0 $(GO) test -vet=off -ldflags '-s -w'
# The packages in which a Go file matches a pattern.
packages = $(sort $(dir $(shell grep -rlE '$(1)' --include '*.go' --exclude-dir testdata .)))

# Every test, but for those with the build tags e2e and long.
TEST_PLAIN = $(TEST) ./...
# The race detector is for the packages that start goroutines, or have a test whose comment asks for it.
TEST_RACE  = $(TEST) $(RACE) -short $(call packages,$(CONCURRENT))
CONCURRENT := ^[[:space:]]+go [[:alpha:]]|\.Go\(|^// Race detector:
# These tests start the real programs, whose watchdogs run on real time. So nothing runs beside them.
TEST_E2E   = $(TEST) -tags e2e -p 1 $(call packages,^//go:build.* e2e)

test:
	$(TEST_PLAIN)
	$(TEST_RACE)
	$(TEST_E2E)

# The plain tests of every package, in full, under the race detector.
race:
	$(TEST) -race -p 2 -timeout 0 ./...

# Nothing that the release offered to other programs is lost.
compat:
	$(GO) test -tags long -count 1 ./internal/dev/compat

# The long tests, among them both programs under random faults for $(SOAK).
soak:
	$(GO) test -tags long,e2e -p 1 -timeout 0 $$($(GO) list ./... | grep -v /internal/dev/e2e)
	$(GO) test -tags long,e2e -timeout 0 -count 1 -v -run Long ./internal/dev/e2e -soak $(SOAK)

# Unsafe designs against the judge and the guard, and changed conditions against the tests.
# MUTANTS chooses some, such as "half-needle dmi/monitor".
mutants:
	$(GO) run -ldflags '$(STAMP)' ./internal/dev/mutants -out mutants.json $(MUTANTS)

SAFETY_PATH = $(shell sed -n '/^$(HASH)$(HASH) The safety path/,/^$(HASH)/s/^- `\([^`]*\)`.*/\1/p' docs/safety.md)
HASH       := \#

# Statement coverage of each folder of the safety path, by its own tests. Below 90 % it fails.
cover:
	@[ -n "$(SAFETY_PATH)" ] || { echo "docs/safety.md lists no safety path"; exit 1; }
	@status=0; for folder in $(SAFETY_PATH); do \
		profile=cover-$${folder##*/}.out; \
		output=$$($(TEST) -coverpkg ./$$folder/... -coverprofile $$profile ./$$folder/... 2>&1) || { echo "$$output"; status=1; continue; }; \
		$(GO) tool cover -func $$profile | awk -v folder=$$folder 'END { print $$NF "\t" folder; exit $$NF + 0 < 90 }' || status=1; \
	done; echo "line by line: $(GO) tool cover -html cover-dmi.out"; exit $$status

# The complexity and the coverage of the safety path, as a file for the report.
metrics: cover
	$(GO) run -ldflags '$(STAMP)' ./internal/dev/metrics $(SAFETY_PATH) > metrics.json

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .); [ -z "$$unformatted" ] || { echo "run gofmt -w on:"; echo "$$unformatted"; exit 1; }
	$(GO) vet -tags long,e2e,manpages ./...
	$(LINT) run --build-tags long,e2e,manpages ./...

# The Windows programs under Wine. docs/terminals.md names the packages that it needs, so CI leaves it out.
wine:
	$(GO) test -tags wine -count 1 -v ./internal/dev/wine

# It asks Go's database of vulnerabilities, whose answer changes without a commit, so CI leaves it out.
vuln:
	$(GO) run golang.org/x/vuln/cmd/govulncheck@v1.10.0 ./...

bench:
	$(GO) test -tags e2e -p 1 -run '^$$' -bench . -benchmem ./...

report: build
	bin/assess report

# The report with the results of the tests and the mutants in it, whether they pass or not.
dossier: build
	-$(TEST_PLAIN) -json > tests.json
	-$(TEST_RACE) -json >> tests.json
	-$(TEST_E2E) -json >> tests.json
	-$(MAKE) mutants
	-$(MAKE) cover
	$(MAKE) -o cover metrics
	bin/assess report --tests tests.json --mutants mutants.json --metrics metrics.json

clean:
	rm -rf bin dist report.html tests.json mutants.json metrics.json cover-*.out
