export CGO_ENABLED = 0

.PHONY: build

build:
	go build -trimpath -o bin/laurent ./cmd/laurent
