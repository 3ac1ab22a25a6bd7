# `make generate` writes the stubs, and `make` also builds the example with Debian's packages: golang-go, protobuf-compiler,
# protoc-gen-go, protoc-gen-go-grpc, golang-google-grpc-dev and golang-github-golang-protobuf-1-5-dev.
BUILD ?= build
# The contract names no Go package, so that you can put the stubs in your own module.
PACKAGE ?= example.com/rig/fatiguev1
OUT ?= $(BUILD)/src/$(PACKAGE)
PROTOS := $(wildcard ../../protos/fatigue/v1/*.proto)
OPTIONS := module=$(PACKAGE) $(PROTOS:../../protos/%=M%=$(PACKAGE))

$(BUILD)/example: example.go $(PROTOS)
	$(MAKE) generate
	GO111MODULE=off GOPATH=$(abspath $(BUILD)):/usr/share/gocode go build -o $@ example.go

.PHONY: generate
generate:
	mkdir -p $(OUT)
	protoc -I../../protos --go_out=$(OUT) $(OPTIONS:%=--go_opt=%) --go-grpc_out=$(OUT) $(OPTIONS:%=--go-grpc_opt=%) $(PROTOS)
