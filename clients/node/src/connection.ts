import { once, setMaxListeners } from "node:events";
import { type DescMessage, type DescMethod, fromBinary, type MessageShape } from "@bufbuild/protobuf";
import { type Client, Metadata } from "@grpc/grpc-js";
import { type ClientOptions, openChannel } from "./channel.js";
import { FatigueError } from "./errors.js";
import { allowStringify, type Init } from "./messages.js";
import { receive, type Source, send } from "./streams.js";

/** What every call takes besides its request. */
export interface CallOptions {
  /** Cancels the call, which then throws the signal's reason. */
  signal?: AbortSignal | undefined;
}

const notHeaderText = /[^ -~]/;

export type Method<In extends DescMessage, Out extends DescMessage> = DescMethod & { input: In; output: Out };

/** The channel to one server, and the two shapes of call that run on it. */
export class Connection {
  readonly acknowledgementTimeoutMs: number;
  readonly #client: Client;
  readonly #closing = new AbortController();

  constructor(
    address: string,
    readonly options: ClientOptions,
  ) {
    this.#client = openChannel(address, options);
    if (notHeaderText.test(options.apiKey ?? "")) {
      throw new TypeError("The API key must be printable ASCII. Does it end with a line break?");
    }
    if (options.apiKey && options.tokenProvider) {
      throw new TypeError("Give either apiKey or tokenProvider, not both.");
    }
    this.acknowledgementTimeoutMs = options.acknowledgementTimeoutMs ?? 30_000;
    if (!(this.acknowledgementTimeoutMs > 0 && this.acknowledgementTimeoutMs <= 86_400_000)) {
      throw new TypeError("acknowledgementTimeoutMs must be above zero and at most one day.");
    }
    // Each open stream listens to it.
    setMaxListeners(0, this.#closing.signal);
  }

  close(): void {
    this.#closing.abort(new Error("The client was closed."));
    this.#client.close();
  }

  async call<In extends DescMessage, Out extends DescMessage>(
    method: Method<In, Out>,
    request: Init<In>,
    { signal }: CallOptions = {},
    defaultTimeoutMs = Number.POSITIVE_INFINITY,
  ): Promise<MessageShape<Out>> {
    const deadline = Date.now() + (this.options.timeoutMs ?? defaultTimeoutMs);
    let response: MessageShape<Out> | undefined;
    for await (response of this.exchange(method, [request], signal, deadline)) {
      // The status comes after the one response, and may yet be an error.
    }
    if (response === undefined) {
      throw new FatigueError("INTERNAL", "The server ended the call without an answer.");
    }
    return response;
  }

  /** Runs a call of any kind: on the wire they are all alike. An exception from the requests comes out unchanged. */
  async *exchange<In extends DescMessage, Out extends DescMessage>(
    method: Method<In, Out>,
    requests: Source<Init<In>>,
    signal?: AbortSignal,
    deadline = Number.POSITIVE_INFINITY,
  ): AsyncGenerator<MessageShape<Out>> {
    this.#closing.signal.throwIfAborted();
    const path = `/${method.parent.typeName}/${method.name}`;
    const decode = (bytes: Buffer) => {
      const response = fromBinary<Out>(method.output, bytes);
      allowStringify(method.output, response);
      return response;
    };
    const stop = new AbortController();
    follow(stop, signal, this.#closing.signal);
    try {
      const { apiKey, tokenProvider } = this.options;
      const token = tokenProvider ? await tokenFrom(tokenProvider, stop.signal) : apiKey;
      stop.signal.throwIfAborted();
      const metadata = new Metadata();
      if (token) {
        metadata.set("authorization", `Bearer ${token}`);
      }
      const call = this.#client.makeBidiStreamRequest(path, (bytes: Buffer) => bytes, decode, metadata, { deadline });
      stop.signal.addEventListener("abort", () => call.cancel());
      send(call, method.input, requests, stop.signal).catch((error: unknown) => stop.abort(error));
      yield* receive(call);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      stop.abort();
    }
  }
}

async function tokenFrom(provider: () => string | Promise<string>, stopped: AbortSignal): Promise<string> {
  let token: unknown;
  try {
    stopped.throwIfAborted();
    token = await Promise.race([provider(), once(stopped, "abort")]);
  } catch (error) {
    // UNAVAILABLE, so that a rig stream outlasts an outage of the identity provider.
    const problem = error instanceof Error ? error.message : String(error);
    throw new FatigueError("UNAVAILABLE", `The token provider failed: ${problem}`);
  }
  if (typeof token !== "string" || token === "" || notHeaderText.test(token)) {
    throw new FatigueError("UNAUTHENTICATED", "The token provider must return printable ASCII, with no line break.");
  }
  return token;
}

/** Aborts a controller when any of the signals is aborted, and lets go of them after that. */
export function follow(controller: AbortController, ...signals: (AbortSignal | undefined)[]): void {
  for (const signal of signals) {
    signal?.addEventListener("abort", () => controller.abort(signal.reason), { signal: controller.signal });
    if (signal?.aborted) {
      controller.abort(signal.reason);
    }
  }
}
