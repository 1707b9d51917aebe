import { element } from "./dom.ts";

export interface Tip {
  /** The first is the heading. */
  readonly lines: readonly string[];
  readonly code?: string;
}

const OFFSET = 14;

function line(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function showTip(event: MouseEvent, tip: Tip | undefined): void {
  const box = element("tooltip");
  box.hidden = !tip;
  if (!tip) return;
  box.replaceChildren(...tip.lines.filter(Boolean).map((text) => line("div", text)));
  if (tip.code) box.append(line("code", tip.code));
  const fitsBelow = event.clientY + OFFSET + box.offsetHeight < innerHeight;
  box.style.left = `${Math.max(0, Math.min(event.clientX + OFFSET, innerWidth - box.offsetWidth - 2 * OFFSET))}px`;
  box.style.top = `${event.clientY + (fitsBelow ? OFFSET : -OFFSET - box.offsetHeight)}px`;
}

export function offerTips(target: HTMLElement, tipAt: (event: MouseEvent) => Tip | undefined): void {
  target.addEventListener("pointermove", (event) => showTip(event, event.buttons ? undefined : tipAt(event)));
  target.addEventListener("pointerleave", (event) => showTip(event, undefined));
}

/** Shows the `data-tip` of the elements within `container`. */
export function followTips(container: HTMLElement): void {
  offerTips(container, ({ target }) => {
    const text = (target as Element).closest<HTMLElement>("[data-tip]")?.dataset.tip;
    return text === undefined ? undefined : { lines: text.split("\n") };
  });
}
