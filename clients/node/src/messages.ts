import { create, type DescMessage, type MessageInitShape, type MessageShape } from "@bufbuild/protobuf";

/** A message, or a plain object with any of its fields. */
export type Init<Schema extends DescMessage> = MessageInitShape<Schema>;

/** Makes a message, and refuses a property that protobuf would silently drop, such as a misspelt one. */
export function checked<Schema extends DescMessage>(schema: Schema, init: Init<Schema>): MessageShape<Schema> {
  check(schema, init);
  return create(schema, init);
}

function check(schema: DescMessage, init: unknown): void {
  // A message is looked into as well, because `{ ...message, more }` passes for one.
  for (const [name, value] of Object.entries(init ?? {}).filter(([key]) => !key.startsWith("$"))) {
    const member = schema.members.find((candidate) => candidate.localName === name);
    if (member === undefined) {
      const oneof = schema.field[name]?.oneof?.localName;
      const remedy = oneof
        ? `Write ${oneof}: { case: "${name}", value }, or pass plain JSON to client.json.`
        : "Is it misspelt?";
      throw new TypeError(`${schema.name} has no property ${name}. ${remedy}`);
    }
    if (member.kind === "oneof") {
      checkChoice(schema, name, value);
    } else if (member.message !== undefined && member.fieldKind !== "map") {
      for (const item of [value].flat()) {
        check(member.message, item);
      }
    }
  }
}

function checkChoice(schema: DescMessage, oneof: string, choice: { case?: string; value?: unknown } | undefined): void {
  if (choice === undefined || (Object.hasOwn(choice, "case") && choice.case === undefined)) {
    return;
  }
  const field = schema.field[choice.case ?? ""];
  if (field?.oneof?.localName !== oneof) {
    throw new TypeError(`${schema.name}.${oneof} must be { case, value }, with one of its fields as the case.`);
  }
  if (field.message !== undefined) {
    check(field.message, choice.value);
  }
}

/**
 * Lets `JSON.stringify` write a message, with each `bigint` as text. Only the parts that hold one are touched, so the rest
 * is written as it always was. `toJson` gives the contract's own JSON instead.
 */
export function allowStringify(schema: DescMessage, message: object): void {
  const fields: Record<string, unknown> = message as Record<string, unknown>;
  for (const field of schema.fields) {
    const choice = fields[field.oneof?.localName ?? ""] as { case?: string; value?: unknown } | undefined;
    const value = choice?.case === field.localName ? choice.value : fields[field.localName];
    if (typeof value === "bigint") {
      Object.defineProperty(message, "toJSON", { value: withBigintsAsText, configurable: true });
    } else if (value !== undefined && field.message !== undefined && field.fieldKind !== "map") {
      for (const part of Array.isArray(value) ? value : [value]) {
        allowStringify(field.message, part);
      }
    }
  }
}

function withBigintsAsText(this: object): object {
  const fields = Object.entries(this);
  return Object.fromEntries(fields.map(([name, value]) => [name, typeof value === "bigint" ? String(value) : value]));
}
