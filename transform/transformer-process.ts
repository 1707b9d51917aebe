import { text } from "node:stream/consumers";
import { isInputError } from "../src/support/errors.ts";
import type { TransformReply, TransformRequest } from "./load-program.ts";
import { transform } from "./transform.ts";

async function answer({ file, options }: TransformRequest): Promise<TransformReply> {
  try {
    return await transform(file, options);
  } catch (error) {
    if (isInputError(error)) return { inputError: error.message };
    throw error;
  }
}

process.stdout.write(`\n${JSON.stringify(await answer(JSON.parse(await text(process.stdin))))}`);
