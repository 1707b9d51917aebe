import { readFileSync } from "node:fs";
import { formatBytes, formatSeconds, plural } from "../../support/format.ts";
import { packageFile, packageVersion } from "../../support/package-files.ts";
import { findings } from "../explain/findings.ts";
import { Names } from "../explain/names.ts";
import { DATA_ELEMENT } from "../page-data.ts";
import type { Recording } from "../record/recorder.ts";
import { causeBar, pathSection, sitesSection } from "./costs.ts";
import { html, Markup } from "./markup.ts";
import { linksSection, matrixSection } from "./network.ts";
import { pack, shownRanks } from "./pack.ts";
import { ranksSection, timelineSection } from "./ranks.ts";

/** The page loads nothing, and a browser holds it to that. */
const CONTENT_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

function asset(name: string): Markup {
  return new Markup(readFileSync(packageFile("dist", name), "utf8"));
}

function answer(recording: Recording, names: Names): Markup {
  const { run, ranks, time, traffic } = recording;
  const [first, ...others] = findings(recording, names);
  const finished = ranks.every(({ finishTime }) => finishTime !== undefined);
  const facts = [
    `${plural(ranks.length, "rank")} on ${run.platform.name}`,
    `${plural(traffic.messages, "message")}, ${formatBytes(traffic.bytes)}`,
    `${run.settings["network/model"]} model`,
  ];
  return html`<header class="${finished ? "finished" : "unfinished"}">
<p class="facts"><b>${run.title}</b>${facts.map((fact) => html`<span>${fact}</span>`)}</p>
<div class="answer">
<p id="time"><small>${finished ? "Simulated time" : "Cut short at"}</small> ${formatSeconds(time, 4)}</p>
<div><h1>${first.claim}</h1>
<ul id="evidence">${first.evidence.map((line) => html`<li>${line}</li>`)}</ul>
${others.map(({ claim, evidence }) => html`<p class="also"><b>${claim}</b> ${evidence.join(" ")}</p>`)}</div>
</div>
${causeBar(recording)}
</header>`;
}

/** The whole page. All but the timeline and the matrix reads without its script. */
export function renderDocument(recording: Recording): string {
  const names = new Names(recording);
  const shown = shownRanks(recording);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<title>${recording.run.title} · smpi report</title>
<link rel="icon" href="data:,">
<style>${asset("report-style.css")}</style>
</head>
<body>
<main>
${answer(recording, names)}
${timelineSection(recording, shown)}
<div class="pair">${ranksSection(recording, names, shown)}${matrixSection(recording)}</div>
${pathSection(recording, names)}
${linksSection(recording, names)}
${sitesSection(recording, names)}
<footer>Predicted by smpi ${packageVersion()}. All times are simulated.</footer>
</main>
<div id="tooltip" role="tooltip" hidden></div>
<script type="text/plain" id="${DATA_ELEMENT}">${pack(recording, names, shown)}</script>
<script type="module">${asset("report-page.js")}</script>
</body>
</html>
`.source;
}
