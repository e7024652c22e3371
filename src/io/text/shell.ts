/** A word that a POSIX shell passes on as it is. */
export const shellWord = (text: string): string =>
  /^[\w.,:/=+@%-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
