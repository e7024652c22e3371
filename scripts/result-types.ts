/** The stored results: for each format `interstice/NAME-result`, the file that declares its type `NameResult`. */
export const RESULT_FILES = {
  cell: 'src/results/cell.ts',
  inspection: 'src/scan/inspection-result.ts',
  solve: 'src/results/solve.ts',
  transport: 'src/results/transport.ts',
  pore: 'src/results/pore.ts',
  validation: 'src/study/validation/result.ts',
  basis: 'src/results/basis.ts',
  study: 'src/study/results/result.ts',
};

export const resultTypeName = (name: string): string => `${name[0].toUpperCase()}${name.slice(1)}Result`;
