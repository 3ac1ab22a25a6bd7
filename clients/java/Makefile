# `make generate` writes the stubs, `make` compiles them with the example, and `make run` runs it. On Debian it needs
# default-jdk-headless, protobuf-compiler, protobuf-compiler-grpc-java-plugin, libgrpc-java, libprotobuf-java, libnetty-java,
# libperfmark-java, libguava-java and libgeronimo-annotation-1.3-spec-java.
BUILD ?= build
OUT ?= $(BUILD)/src
ADDRESS ?= localhost:50051
PROTOS := $(wildcard ../../protos/fatigue/v1/*.proto)
JARS := grpc-api grpc-context grpc-core grpc-netty grpc-protobuf grpc-protobuf-lite grpc-stub protobuf guava perfmark-api \
  netty-buffer netty-codec netty-codec-http netty-codec-http2 netty-common netty-handler netty-handler-proxy netty-resolver \
  netty-transport geronimo-annotation-1.3-spec
LIBRARIES ?= $(subst $() ,:,$(JARS:%=/usr/share/java/%.jar))

$(BUILD)/classes/Example.class: Example.java $(PROTOS)
	$(MAKE) generate
	javac $(JAVACFLAGS) -encoding UTF-8 -cp $(LIBRARIES) -d $(BUILD)/classes Example.java $(OUT)/fatigue/v1/*.java

.PHONY: generate run
generate:
	mkdir -p $(OUT)
	protoc -I../../protos --java_out=$(OUT) --grpc-java_out=$(OUT) \
	  --plugin=protoc-gen-grpc-java=$$(command -v grpc_java_plugin) $(PROTOS)

run: $(BUILD)/classes/Example.class
	java -cp $(BUILD)/classes:$(LIBRARIES) Example $(ADDRESS)
