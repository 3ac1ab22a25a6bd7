import { clone, equals } from "@bufbuild/protobuf";
import { Backoff } from "./backoff.js";
import type { Connection } from "./connection.js";
import { AnswerDeadline } from "./deadline.js";
import * as v1 from "./gen/index.js";
import type { Init } from "./messages.js";

const method = v1.SpecimenService.method.watchSpecimen;

/**
 * Follows a specimen, and reconnects as often as needed. A silent watch is opened again, because an idle specimen and a
 * frozen server look the same. The new call's first state is passed on only if it differs from the last one.
 */
export async function* watch(
  connection: Connection,
  request: Init<typeof v1.WatchSpecimenRequestSchema>,
  signal: AbortSignal | undefined,
): AsyncGenerator<v1.WatchSpecimenResponse> {
  const backoff = new Backoff(connection.options);
  let last: v1.WatchSpecimenResponse | undefined;
  while (true) {
    const deadline = new AnswerDeadline(connection.acknowledgementTimeoutMs, signal);
    let isFirst = true;
    try {
      deadline.expectAnswer();
      for await (const response of connection.exchange(method, [request], deadline.signal)) {
        deadline.answered();
        backoff.succeeded();
        if (!isFirst || last === undefined || !equals(method.output, response, last)) {
          last = clone(method.output, response);
          yield response;
        }
        isFirst = false;
        deadline.expectAnswer();
      }
      return;
    } catch (error) {
      if (isFirst || !deadline.isOverdue) {
        last = undefined;
        await backoff.waitAfter(error, signal);
      }
    } finally {
      deadline.end();
    }
  }
}
