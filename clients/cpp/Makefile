# Generates the stubs with stock protoc, and builds the example with them.
# On Debian it needs protobuf-compiler, protobuf-compiler-grpc, libprotobuf-dev, libgrpc++-dev and pkg-config.
BUILD ?= build
PROTOS := $(wildcard ../../protos/fatigue/v1/*.proto)
SERVICES := $(filter %_service.proto,$(PROTOS))
STUBS := $(PROTOS:../../protos/%.proto=$(BUILD)/%.pb.cc) $(SERVICES:../../protos/%.proto=$(BUILD)/%.grpc.pb.cc)
OBJECTS ?= $(STUBS:.cc=.o)
CXXFLAGS += -std=c++17 -isystem $(BUILD) $(shell pkg-config --cflags grpc++ protobuf)

$(BUILD)/example: example.cc $(OBJECTS)
	$(CXX) $(CPPFLAGS) $(CXXFLAGS) -Wall -Wextra -Werror $^ $(shell pkg-config --libs grpc++ protobuf) -o $@

.PHONY: generate
generate: $(STUBS)

$(STUBS) &: $(PROTOS)
	mkdir -p $(BUILD)
	protoc -I../../protos --cpp_out=$(BUILD) --grpc_out=$(BUILD) \
	  --plugin=protoc-gen-grpc=$$(command -v grpc_cpp_plugin) $(PROTOS)
