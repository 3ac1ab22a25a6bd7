import { Client, credentials } from "@grpc/grpc-js";
import type { FatigueError } from "./errors.js";

export const shortestWaitMs = 100;
export const longestWaitMs = 5000;

/** How a client reaches its server. */
export interface ClientOptions {
  /** Sent with every call. Only an https address hides it from the network. */
  apiKey?: string | undefined;
  /**
   * Returns the bearer token of an OpenID Connect provider, in place of an API key. It is called before every call and
   * every reconnection, so it should cache the token and renew it before it expires.
   */
  tokenProvider?: () => string | Promise<string>;
  /** The deadline of each call that is not a stream. */
  timeoutMs?: number;
  /**
   * How long a rig stream waits for an answer before it reconnects and sends the unacknowledged load again. A watch that
   * has been silent for this long is opened again. Absent: 30 seconds.
   */
  acknowledgementTimeoutMs?: number;
  /** How long a rig stream or a watch tries to reconnect. Absent: for ever. */
  reconnectTimeoutMs?: number;
  /** Called with the reason before each attempt to reconnect. */
  onReconnect?: (error: FatigueError) => void;
  /** PEM certificates to trust in place of the usual ones. */
  rootCertificates?: Uint8Array;
}

export function openChannel(address: string, { rootCertificates }: ClientOptions): Client {
  const url = new URL(address.includes("://") ? address : `http://${address}`);
  if (url.protocol !== "http:" && url.protocol !== "https:") {
    throw new TypeError(`'${address}' is not a server's address. Write it as http://localhost:50051.`);
  }
  const isSecure = url.protocol === "https:";
  const roots = rootCertificates && Buffer.from(rootCertificates);
  const target = `${url.hostname}:${url.port || (isSecure ? 443 : 80)}`;
  return new Client(target, isSecure ? credentials.createSsl(roots) : credentials.createInsecure(), {
    "grpc.max_receive_message_length": -1,
    "grpc.keepalive_time_ms": 20_000,
    "grpc.keepalive_timeout_ms": 20_000,
    // The channel has a back-off of its own, which would otherwise grow to two minutes.
    "grpc.initial_reconnect_backoff_ms": shortestWaitMs,
    "grpc.max_reconnect_backoff_ms": longestWaitMs,
    "grpc.enable_http_proxy": ["localhost", "127.0.0.1", "[::1]"].includes(url.hostname) ? 0 : 1,
  });
}
