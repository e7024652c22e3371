import type { Table } from '../tables/layout.js';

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

export function table({ header, rows }: Table): Html {
  const width = Math.max(header?.length ?? 0, ...rows.map((row) => row.length));
  function line(row: string[], isHeading: boolean): Html {
    const cells = row.map((entry, column) => {
      const span = column === row.length - 1 && row.length < width && markup` colspan="${width - column}"`;
      return isHeading ? markup`<th${span}>${entry.trim()}</th>` : markup`<td${span}>${entry.trim()}</td>`;
    });
    return markup`<tr>${cells}</tr>\n`;
  }
  const lines = [header && line(header, true), ...rows.map((row) => line(row, row.length === 1))];
  return markup`<div class="table"><table>\n${lines}</table></div>`;
}
