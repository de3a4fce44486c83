# GoCV builds on Debian's OpenCV only with these tags.
TAGS := gocv_specific_modules,gocv_videoio
GO   ?= go

BUILD_PACKAGES := g++ pkg-config libopencv-dev libjpeg-dev
RUN_PACKAGES   := espeak-ng alsa-utils poppler-utils fonts-noto-core hunspell-gu hunspell-ne hunspell-hi
TEST_PACKAGES  := chromium libreoffice-calc libsvm-tools
BENCH_PACKAGES := libsvm-tools tesseract-ocr tesseract-ocr-guj tesseract-ocr-nep tesseract-ocr-hin
LINT_PACKAGES  := flake8 mypy
FLOOR_PACKAGES := fonts-lohit-gujr fonts-lohit-deva
TORCH_PACKAGES := python3-torch libopenblas0-pthread
MODEL_PACKAGES := $(TORCH_PACKAGES) fonts-gujr fonts-deva fonts-noto-core fonts-freefont-ttf fonts-aksharyogini2 \
                  hunspell-gu hunspell-ne hunspell-hi scowl fonts-dejavu-core fonts-liberation2 fonts-crosextra-carlito fonts-urw-base35 \
                  fonts-comic-neue fonts-breip fonts-dkg-handwriting fonts-rufscript fonts-sjfonts fonts-dancingscript
INSTALL        := .ci/install-packages

GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT         := build/tools/$(GOLANGCI_LINT_VERSION)/golangci-lint
PYTHON                := /usr/bin/python3
PYTHON_SOURCE          = $(shell find pipeline -name '*.py')

DATA        ?= ../shared/data
GLYPH_STEPS ?= 22000
TUNE_STEPS  ?= 6000
CELL_STEPS  ?= 16000
LINE_STEPS  ?= 8000
LINE_RATE   ?= 0.0015
LINE_SEED   ?= 1
WORK        := build/models

.PHONY: build demo test test-arm64 test-training lint api floors bench soak pictures methods models glyph-models cell-models line-models word-models clean
.DELETE_ON_ERROR:

build:
	@$(INSTALL) $(BUILD_PACKAGES) $(RUN_PACKAGES)
	$(GO) build -tags $(TAGS) -o bin/vachak ./firmware/cmd/vachak

demo: build
	@mkdir -p build/demo
	bin/vachak sample --out build/demo/page.jpg 'પ્રિય મિત્ર, નમસ્તે.' 'કાલે સવારે ૧૦ વાગ્યે' 'શાળામાં મળીશું.'
	bin/vachak read --lang gu --speak --wav build/demo/speech.wav --stages build/demo/stages build/demo/page.jpg

test: build
	@$(INSTALL) $(TEST_PACKAGES)
	$(GO) test -tags $(TAGS) ./...
	@$(MAKE) --no-print-directory test-arm64

# The kernels and the networks, on the processors of the Pi 4 and the Pi 5 under emulation.
ARM64_TEST := GOARCH=arm64 CGO_ENABLED=0 $(GO) test
test-arm64:
	@$(INSTALL) qemu-user-static
	$(ARM64_TEST) -exec 'qemu-aarch64-static -cpu cortex-a72' ./pipeline/internal/ml/quant -kernels neon
	$(ARM64_TEST) -exec 'qemu-aarch64-static -cpu cortex-a76' ./pipeline/internal/ml/quant -kernels dot-product
	$(ARM64_TEST) -exec 'qemu-aarch64-static -cpu cortex-a72' ./pipeline/internal/ml/network
	$(ARM64_TEST) -exec 'qemu-aarch64-static -cpu cortex-a76' ./pipeline/internal/ml/network

# A few steps of the line reader's training, from the shipped model to a new one. It is apart because it needs PyTorch.
test-training:
	@$(INSTALL) $(BUILD_PACKAGES) $(RUN_PACKAGES) $(TORCH_PACKAGES)
	$(GO) test -tags $(TAGS) ./pipeline/train/internal/lines -count=1 -run TinyTraining -python $(PYTHON)

lint: $(GOLANGCI_LINT)
	@$(INSTALL) $(BUILD_PACKAGES) $(LINT_PACKAGES)
	@unformatted=$$(gofmt -l .ci/apicheck firmware camera pipeline speech systemd) && test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) vet -tags $(TAGS) ./...
	GOARCH=arm64 $(GO) vet ./pipeline/internal/ml/quant
	$(GOLANGCI_LINT) run ./...
	$(PYTHON) -m flake8 $(PYTHON_SOURCE)
	$(PYTHON) -m mypy --config-file .mypy.ini $(PYTHON_SOURCE)

$(GOLANGCI_LINT):
	GOBIN=$(abspath $(@D)) $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

# Programs written against this commit's exported API must still compile.
RELEASED := 7f6a03a
api: build/released/$(RELEASED)
	@$(INSTALL) $(BUILD_PACKAGES)
	$(GO) -C .ci/apicheck test .
	GOFLAGS=-tags=$(TAGS) $(GO) -C .ci/apicheck run . $(abspath $<) $(CURDIR)

build/released/%:
	rm -rf $@.new && mkdir -p $@.new
	git -c safe.directory=$(CURDIR) archive --output $@.tar $*
	tar -xf $@.tar -C $@.new && rm $@.tar && mv $@.new $@

floors: build
	@$(INSTALL) $(FLOOR_PACKAGES)
	$(GO) build -tags $(TAGS) -o build/ ./pipeline/train/cmd/measure
	.ci/floors $(DATA) '$(ONLY)'

# ONLY=Cover runs just the benchmarks with that in their names.
bench: build
	@$(INSTALL) $(BENCH_PACKAGES)
	GO=$(GO) .ci/bench $(TAGS) $(DATA) $(ONLY)

# The race detector slows the real pipeline greatly, so its long run has a stand-in for the reader.
SOAK := ./firmware/internal/endurance -run InARow -v -timeout 60m
soak: build
	$(GO) test -tags $(TAGS),matprofile $(SOAK) -scans 5000
	$(GO) test -tags $(TAGS) -race $(SOAK) -scans 100
	$(GO) test -tags $(TAGS) -race $(SOAK) -scans 5000 -quick

include systemd/packaging.mk

# Remakes the manual's pictures. stand.svg and architecture.svg are drawings: edit those as text.
pictures: build
	@$(INSTALL) chromium
	$(GO) run -tags $(TAGS) ./firmware/internal/manual/pictures bin/vachak docs/pictures

# Rewrites the table in docs/internals/papers.md.
methods:
	@$(INSTALL) $(BUILD_PACKAGES)
	$(GO) run -tags $(TAGS) ./pipeline/train/cmd/measure methods $(DATA)

# Each step is kept under $(WORK), so an interrupted run goes on where it stopped. "make clean" starts afresh.
COMMIT      := $(shell git describe --always --dirty --exclude '*' 2>/dev/null || echo unknown)
FIT         := $(GO) run -tags $(TAGS) ./pipeline/train/cmd/fit
FIT_NETWORK := $(PYTHON) pipeline/train/fit_network.py
MODELS      := pipeline/internal/ocr/models

models: glyph-models cell-models line-models

glyph-models: $(WORK)/glyphs.json $(WORK)/gujarati.json $(WORK)/devanagari.json
	$(FIT) glyph-models $(WORK)/corpus --out $(MODELS) --scripts western --network $<
	$(FIT) glyph-models $(WORK)/corpus --out $(MODELS) --scripts gujarati --network $(WORK)/gujarati.json
	$(FIT) glyph-models $(WORK)/corpus --out $(MODELS) --scripts devanagari --network $(WORK)/devanagari.json

cell-models: $(WORK)/tuned-cells.json $(WORK)/gujarati-cells.json $(WORK)/western-cells.json
	$(FIT) cell-models $(DATA) --out $(MODELS) --scripts devanagari --network $<
	$(FIT) cell-models $(DATA) --out $(MODELS) --scripts gujarati --network $(WORK)/gujarati-cells.json
	$(FIT) cell-models $(DATA) --out $(MODELS) --scripts western --network $(WORK)/western-cells.json

# The line readers' search is fitted with the language models, so those come first.
line-models: $(WORK)/lines.json word-models
	$(FIT) line-models $(DATA) --words $(WORK)/real-words --out $(MODELS) --network $< --commit $(COMMIT)

word-models: | $(WORK)
	$(FIT) word-models $(DATA) --out $(MODELS) --commit $(COMMIT)

$(WORK):
	@$(INSTALL) $(BUILD_PACKAGES) $(MODEL_PACKAGES)
	@mkdir -p $@

$(WORK)/corpus: | $(WORK)
	$(FIT) corpus $(DATA) $@

$(WORK)/glyphs.json: $(WORK)/corpus
	$(FIT) feed-glyphs $< | $(FIT_NETWORK) glyphs --steps $(GLYPH_STEPS) --out $@

$(WORK)/gujarati.json $(WORK)/devanagari.json: $(WORK)/%.json: $(WORK)/glyphs.json
	$(FIT) feed-glyphs $(WORK)/corpus --script $* | $(FIT_NETWORK) glyphs --start $< --steps $(TUNE_STEPS) --out $@

$(WORK)/cells.json: | $(WORK)
	$(FIT) feed-cells $(DATA) | $(FIT_NETWORK) cells --steps $(CELL_STEPS) --out $@

$(WORK)/tuned-cells.json: $(WORK)/cells.json
	$(FIT) feed-cells $(DATA) --seed 2 | $(FIT_NETWORK) cells --start $< --steps $(TUNE_STEPS) --out $@

$(WORK)/gujarati-cells.json $(WORK)/western-cells.json: $(WORK)/%-cells.json: $(WORK)/tuned-cells.json
	$(FIT) feed-cells $(DATA) --seed 3 --script $* | $(FIT_NETWORK) cells --start $< --blend --steps $(CELL_STEPS) --out $@

$(WORK)/real-words: | $(WORK)
	$(FIT) real-words $(DATA) --out $@

$(WORK)/held-lines: $(WORK)/real-words
	$(FIT) held-lines $(DATA) --words $< --out $@

$(WORK)/shipped-lines.json: | $(WORK)
	$(FIT) line-weights --out $@

# The line network goes on from the shipped one. With LINE_START= it starts from nothing.
LINE_START ?= $(WORK)/shipped-lines.json
$(WORK)/lines.json: $(WORK)/real-words $(WORK)/held-lines $(LINE_START)
	$(FIT) feed-lines $(DATA) --words $< --seed $(LINE_SEED) | $(FIT_NETWORK) lines $(LINE_START:%=--start %) --steps $(LINE_STEPS) --rate $(LINE_RATE) \
		--validate $(WORK)/held-lines/* --commit $(COMMIT) --out $@ \
		--command 'make line-models LINE_STEPS=$(LINE_STEPS) LINE_RATE=$(LINE_RATE) LINE_SEED=$(LINE_SEED)'

clean:
	rm -rf bin build
