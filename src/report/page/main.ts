import { DATA_ELEMENT, type PageData } from "../page-data.ts";
import { element } from "./dom.ts";
import { showMatrix } from "./matrix.ts";
import { steer } from "./steering.ts";
import { Timeline } from "./timeline.ts";
import { followTips } from "./tooltip.ts";

function unpack(base64: string): Promise<PageData> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const data: PageData = await unpack(element(DATA_ELEMENT).textContent ?? "");
steer(new Timeline(element("lanes"), data));
if (document.getElementById("cells")) showMatrix(element("cells"), data);
followTips(element("ranks"));
document.body.classList.add("ready");
