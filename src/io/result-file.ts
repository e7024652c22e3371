/** A result as JSON, indented, with each list of numbers on one line. */
export function resultText(result: object): string {
  const indented = JSON.stringify(result, null, 2);
  // A raw line break never stands within a JSON string, so users' text is not touched.
  const numberList = /\[\n((?: *(?:[-+.\de]+|null|true|false),?\n)+) *\]/g;
  return `${indented.replace(numberList, (_, entries: string) => `[${entries.trim().split(/\s+/).join(' ')}]`)}\n`;
}
