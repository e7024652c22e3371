import { join } from 'node:path';
import { packageVersion } from '../../base/package.js';
import { csvText } from '../../io/text/csv.js';
import { writeWhole } from '../../io/disk/drafts.js';
import { prepareFolder } from '../../io/disk/files.js';
import { svgOf, type Figure } from './figure.js';
import { Html, markup } from './html.js';
import { SCRIPT, STYLE } from './style.js';

export interface Section {
  title: string;
  parts: (Html | Figure)[];
  /** Whether only its title shows until the reader opens it. */
  isFolded?: boolean;
}

export interface Report {
  title: string;
  description?: string;
  /** The finding, in a sentence with which the report opens. */
  conclusion?: string;
  /** Why the result has not converged; null if it has. */
  failure: string | null;
  warnings: string[];
  sections: Section[];
}

/** The page can load nothing, so it looks the same offline. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/** Saves a figure and its data, and gives it as markup. */
async function savedFigure(folder: string, figure: Figure): Promise<Html> {
  const { name, title, caption, rows } = figure;
  const svg = await svgOf(figure);
  writeWhole(join(folder, 'plots', `${name}.svg`), [svg]);
  writeWhole(join(folder, 'plots', `${name}.csv`), [csvText(rows)]);
  // Within one page, the gradients and clips of each figure need names of their own.
  const inline = new Html(svg.replace(/(?<=<\w+ id="|="url\(#)/g, `${name}-`));
  const links = ['svg', 'csv'].map((kind) => markup` <a href="plots/${name}.${kind}">${kind.toUpperCase()}</a>`);
  return markup`<figure id="${name}">${inline}<figcaption><b>${title}.</b> ${caption}${links}</figcaption></figure>\n`;
}

/** Writes `report.html`, and each of its plots in `plots`. */
export async function writeReport(folder: string, report: Report): Promise<void> {
  prepareFolder(join(folder, 'plots'));
  const sections: Html[] = [];
  for (const { title, parts: given, isFolded } of report.sections) {
    const parts = given.filter((part) => part instanceof Html || !part.isSingleValue);
    if (parts.length === 0) continue;
    const drawn: Html[] = [];
    for (const part of parts) drawn.push(part instanceof Html ? part : await savedFigure(folder, part));
    const [heading, body] = [markup`<h2>${title}</h2>`, markup`<div>\n${drawn}</div>`];
    const content = isFolded ? markup`<details><summary>${heading}</summary>${body}</details>` : [heading, body];
    sections.push(markup`<section>${content}</section>\n`);
  }
  const page = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${report.title}</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><h1>${report.title}</h1>${report.description && markup`<p>${report.description}</p>`}</header>
${report.conclusion && markup`<p class="conclusion">${report.conclusion}</p>`}
${report.failure && markup`<p class="failure">Not converged: ${report.failure}.</p>`}
${report.warnings.map((warning) => markup`<p class="warning">${warning}</p>\n`)}
${sections}
<footer>Made by Interstice ${packageVersion()}. The numbers in full are in <a href="result.json">result.json</a>.</footer>
<script>${new Html(SCRIPT)}</script>
</body>
</html>
`;
  writeWhole(join(folder, 'report.html'), [page.markup]);
}
