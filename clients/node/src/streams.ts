import { type DescMessage, toBinary } from "@bufbuild/protobuf";
import type { ClientDuplexStream, ServiceError } from "@grpc/grpc-js";
import { translate } from "./errors.js";
import { checked, type Init } from "./messages.js";

export type Source<Item> = Iterable<Item> | AsyncIterable<Item>;

export async function send<In extends DescMessage>(
  call: ClientDuplexStream<Buffer, unknown>,
  schema: In,
  requests: Source<Init<In>>,
  stopped: AbortSignal,
): Promise<void> {
  for await (const request of requests) {
    stopped.throwIfAborted();
    const bytes = Buffer.from(toBinary(schema, checked(schema, request)));
    // Waiting for each write is the back-pressure. If the call has ended, its responses say why.
    if (await new Promise((resolve) => call.write(bytes, resolve))) {
      return;
    }
  }
  call.end();
}

export async function* receive<Response>(call: ClientDuplexStream<Buffer, Response>): AsyncGenerator<Response> {
  // The stream's own iterator would throw at once on an error, and drop the responses that came before it.
  let failure: ServiceError | undefined;
  let wake = () => {};
  call.on("error", (error: ServiceError) => {
    failure = error;
    wake();
  });
  call.on("readable", () => wake()).on("end", () => wake());
  while (true) {
    const response: Response | null = call.read();
    if (response !== null) {
      yield response;
    } else if (failure !== undefined) {
      throw translate(failure);
    } else if (call.readableEnded) {
      return;
    } else {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  }
}
