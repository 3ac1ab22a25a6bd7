import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { type ServiceError, status } from "@grpc/grpc-js";
import type { LifeStatus } from "./gen/index.js";

/** What is wrong with one field of a request. */
export interface FieldError {
  /** The field's path as the contract spells it, such as `tests[3].cycles`. Indices count from 0. */
  readonly field: string;
  /** The problem and its remedy. */
  readonly description: string;
}

/** The server refused a call, or could not be reached. The message can be shown to a user as it is. */
export class FatigueError extends Error {
  override readonly name = "FatigueError";

  /**
   * If a stream failed, the last status received. After a refusal in `streamLife` this is the state just before
   * the refused message, with a checkpoint to continue from.
   */
  lastStatus: LifeStatus | undefined;

  /**
   * @param code The name of the gRPC status: `INVALID_ARGUMENT` for bad input.
   * @param fieldErrors The fields at fault, if the input was bad.
   */
  constructor(
    readonly code: keyof typeof status,
    message: string,
    readonly fieldErrors: readonly FieldError[] = [],
  ) {
    super(message);
  }
}

const forbidsRetry = new WeakSet<FatigueError>();

export function isPermanent(error: FatigueError): boolean {
  // gRPC's own refusal of a large message has no trailer, so only its text tells it from a full disk.
  return forbidsRetry.has(error) || error.message.startsWith("Received message exceeds");
}

export function translate(error: ServiceError): FatigueError {
  // gRPC reports a broken connection as INTERNAL too, and only its text tells that from a fault in the server.
  const isBroken = error.details.startsWith("Received RST_STREAM");
  const code = isBroken ? "UNAVAILABLE" : (status[error.code] as keyof typeof status);
  const message = error.details || `The call ended with the status ${code}.`;
  const translated = new FatigueError(code, message, fieldErrorsOf(error));
  if (error.metadata.get("grpc-retry-pushback-ms").includes("-1")) {
    forbidsRetry.add(translated);
  }
  return translated;
}

function fieldErrorsOf(error: ServiceError): FieldError[] {
  return error.metadata
    .get("grpc-status-details-bin")
    .flatMap((rpcStatus) => fieldsOf(Buffer.from(rpcStatus), 3))
    .filter((detail) => textOf(detail, 1).endsWith("/google.rpc.BadRequest"))
    .flatMap((detail) => fieldsOf(detail, 2))
    .flatMap((badRequest) => fieldsOf(badRequest, 1))
    .map((violation) => ({ field: textOf(violation, 1), description: textOf(violation, 2) }));
}

function textOf(message: Uint8Array, number: number): string {
  return Buffer.concat(fieldsOf(message, number)).toString();
}

/** Reads google.rpc's messages by field number, which spares users a dependency on their stubs. */
function fieldsOf(message: Uint8Array, number: number): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (const reader = new BinaryReader(message); reader.pos < reader.len; ) {
    const [field, type] = reader.tag();
    if (field === number && type === WireType.LengthDelimited) {
      found.push(reader.bytes());
    } else {
      reader.skip(type, field);
    }
  }
  return found;
}
