import { InputError } from "../../src/support/errors.ts";
import { shortPath } from "../../src/support/short-path.ts";
import { ts } from "../compiler.ts";
import type { SourceContext } from "../sources.ts";
import { descendants } from "../syntax.ts";

/** The bundler does not look inside these, and V8 would refuse the whole factory without saying where. */
export function refuseBadRegularExpressions({ sources }: SourceContext): void {
  for (const { file, syntax } of sources) {
    for (const literal of descendants(syntax).filter(ts.isRegularExpressionLiteral)) {
      const end = literal.text.lastIndexOf("/");
      try {
        new RegExp(literal.text.slice(1, end), literal.text.slice(end + 1));
      } catch (error) {
        const line = syntax.getLineAndCharacterOfPosition(literal.end).line + 1;
        throw new InputError((error as Error).message, { file: shortPath(file), line });
      }
    }
  }
}
