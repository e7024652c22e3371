// `npm start` computes the ellipse; `npm start -- ARGUMENTS` is `interstice ARGUMENTS`.
if (process.argv.length === 2) process.argv.push('cell', 'cells/ellipse.json');
await import('../dist/cli.js');
