// The pieces of a generated page.

export const code = (text: string): string => `\`${text}\``;
export const codes = (list: readonly string[] = []): string => list.map(code).join(', ');

/** As GitHub makes it from a heading. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');
}

/** Outside code, a less-than sign could open a tag. */
function cellText(text: string): string {
  const parts = text.replace(/\s+/g, ' ').split('`');
  const escaped = parts.map((part, k) => (k % 2 === 0 ? part.replace(/<(?=\w)/g, '&lt;') : part));
  return escaped.join('`').replaceAll('|', '\\|');
}

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.map(cellText).join(' | ')} |`).join('\n');
}

/** A whole page, which opens by saying what it is generated from. */
export function page(title: string, source: string, blocks: string[], command = 'npm run docs'): string {
  const notice = `_This page is generated from ${source} by ${code(command)}. Do not edit it._`;
  return `${[`# ${title}`, notice, ...blocks.filter(Boolean)].join('\n\n')}\n`;
}
