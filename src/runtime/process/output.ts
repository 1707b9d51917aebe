export type StreamName = "stdout" | "stderr";
export type Write = (stream: StreamName, content: string | Uint8Array) => void;
export type RankWrite = (rank: number, stream: StreamName, content: string | Uint8Array) => void;

const NOBODY = -1;

/**
 * Begins every line with the rank that printed it. Nothing is held back, so that a failure loses no output:
 * a line that one rank left open is ended when another prints.
 */
export function tagLines(write: Write): RankWrite {
  const openLine: Record<StreamName, number> = { stdout: NOBODY, stderr: NOBODY };
  return (rank: number, stream: StreamName, content: string | Uint8Array): void => {
    if (content.length === 0) return;
    // Latin-1 keeps each byte as it is, whatever the real encoding.
    const text = typeof content === "string" ? content : Buffer.from(content).toString("latin1");
    const tag = `[${rank}] `;
    const start = openLine[stream] === rank ? "" : openLine[stream] === NOBODY ? tag : `\n${tag}`;
    const tagged = start + text.replace(/\n(?!$)/g, `\n${tag}`);
    openLine[stream] = text.endsWith("\n") ? NOBODY : rank;
    write(stream, typeof content === "string" ? tagged : Buffer.from(tagged, "latin1"));
  };
}
