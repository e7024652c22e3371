/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | false | null | undefined | Part[];

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(markupOf).join('');
  return part === false ? '' : String(part ?? '').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template in which every value stands as text, unless it is markup already. */
export function markup(pieces: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(pieces.map((piece, i) => piece + markupOf(parts[i])).join(''));
}

/** A row with one entry is a heading. */
export function table(rows: string[][]): Html {
  const width = Math.max(...rows.map((row) => row.length));
  const line = (row: string[]): Html =>
    row.length === 1
      ? markup`<tr><th colspan="${width}">${row[0]}</th></tr>\n`
      : markup`<tr>${row.map((entry) => markup`<td>${entry.trim()}</td>`)}</tr>\n`;
  return markup`<div class="table"><table>\n${rows.map(line)}</table></div>`;
}
