"""A gRPC proxy on loopback. It answers pings itself, as nginx does, and can refuse or freeze the calls it carries."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc


class Proxy:
    def __init__(self, server: str) -> None:
        self.calls = 0
        # From the number of a call, counted from 1: the status that ends it, and how many answers get through first.
        self.refusal: Callable[[int], grpc.StatusCode | None] = lambda _: None
        self.answers: Callable[[int], int | None] = lambda _: None
        self.forbids_retry = False
        self._channel: Any = grpc.insecure_channel(server.removeprefix("http://"))
        handlers: Any = [self]
        self._server = grpc.server(ThreadPoolExecutor(8), handlers)
        self.address = f"http://127.0.0.1:{self._server.add_insecure_port('127.0.0.1:0')}"
        self._server.start()

    def close(self) -> None:
        self._server.stop(None).wait()
        self._channel.close()

    def service(self, details: Any) -> Any:
        def forward(requests: Iterator[bytes], context: Any) -> Iterator[bytes]:
            self.calls += 1
            refusal, answers = self.refusal(self.calls), self.answers(self.calls)
            metadata = [pair for pair in details.invocation_metadata if pair[0] == "authorization"]
            call = self._channel.stream_stream(details.method)(requests, metadata=metadata)
            ended = threading.Event()
            context.add_callback(lambda: (call.cancel(), ended.set()))
            try:
                if refusal is None and answers is None:
                    yield from call
                    return
                for _ in range(answers or 0):
                    yield next(call)
            except grpc.RpcError as error:
                context.abort(error.code(), error.details())
            if refusal is None:
                ended.wait()
                return
            context.set_trailing_metadata([("grpc-retry-pushback-ms", "-1" if self.forbids_retry else "0")])
            context.abort(refusal, "Refused by the proxy.")

        return grpc.stream_stream_rpc_method_handler(forward)
