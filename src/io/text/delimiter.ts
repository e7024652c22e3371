/** What parts the cells in a line of data, if anything but spaces. Beside any other delimiter, a comma is a decimal one. */
export function delimiterOf(line: string): string | undefined {
  const signs = line.includes(',\t') ? [';', ','] : [';', '\t', '|', ','];
  return signs.find((sign) => line.trim().includes(sign));
}
