import { readFile, writeFile } from "node:fs/promises";
import { fromJsonString, toJsonString } from "@bufbuild/protobuf";
import { type Material, MaterialSchema } from "./gen/index.js";

/** Reads a material file. One with a misspelt field is refused, naming it. */
export async function loadMaterial(path: string | URL): Promise<Material> {
  // TextDecoder drops a byte-order mark.
  return fromJsonString(MaterialSchema, new TextDecoder().decode(await readFile(path)));
}

/** Writes a material file. */
export async function saveMaterial(material: Material, path: string | URL): Promise<void> {
  await writeFile(path, `${toJsonString(MaterialSchema, material, { prettySpaces: 2 })}\n`);
}
