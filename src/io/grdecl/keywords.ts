// The keywords of an Eclipse deck that bear on flow through its grid. Each is applied or refused. All others, such as
// those of fluids, wells and reports, are passed over.

export const isGrdecl = (path: string): boolean => /\.(grdecl|inc|data)$/i.test(path);

/** The arrays with a value for each cell, and the value that holds where the deck gives none. */
export const CELL_ARRAYS = new Map<string, number>([
  ...['PERMX', 'PERMY', 'PERMZ', 'PORO', 'PORV', 'DX', 'DY', 'DZ', 'TOPS'].map((name) => [name, NaN] as const),
  ...['ACTNUM', 'NTG', 'MULTPV', 'MULTNUM', 'FLUXNUM', 'OPERNUM'].map((name) => [name, 1] as const),
  ...['MULTX', 'MULTY', 'MULTZ', 'MULTX-', 'MULTY-', 'MULTZ-'].map((name) => [name, 1] as const),
  ['MINPVV', 0],
]);

/** The arrays of other lengths, which give the grid's geometry. */
export const GEOMETRY_ARRAYS = /^(D[XYZ]V|DEPTHZ|COORD|ZCORN)$/;

/** These number regions, and change nothing by themselves. */
export const REGION_ARRAYS = /^(MULT|FLUX|OPER)NUM$/;

/** Each record changes an array, and an empty record ends the list. */
export const EDITS = /^(EQUALS|ADD|MULTIPLY|COPY|M(IN|AX)VALUE|OPERATER?|(EQUAL|ADD|MULTI|COPY)REG)$/;

export const ONE_RECORD = /^(DIMENS|SPECGRID|BOX|GRIDUNIT|FILEUNIT|GRIDOPTS|GDORIENT|MINPV|MINPORV|PINCH)$/;

export const WITHOUT_DATA = /^(ENDBOX|METRIC|FIELD|LAB|PVT-M|PINCHOUT|RUNSPEC|GRID|EDIT)$/;

/** Their one record may list the names of arrays, which are no keywords there. */
export const REPORTS = /^RPT(GRIDL?|INIT|PROPS|REGS|SOL|RST|SCHED)$/;

/** The sections after those that define the grid. */
export const LATER_SECTIONS = /^(PROPS|REGIONS|SOLUTION|SUMMARY|SCHEDULE)$/;

/** What cannot be applied to a rectangular grid with a diagonal K in each cell, by the reason. */
const REFUSED: [RegExp, string][] = [
  [/^(IMPORT|GDFILE|GETDATA|LOAD|PYINPUT)$/, 'takes data from a binary file or a script'],
  [/^(TRAN([XYZR]|THT|GL)|MULT(R-?|THT-?|FLT|REGT)|HMM(U?LT\w+-?)|LINKPERM)$/, 'changes the flow between cells'],
  [/^(NNC|EDITNNCR?|AQUNUM|AQUCON|PINCH(REG|NUM|XY))$/, 'joins cells that are no neighbours'],
  [/^(ISOLNUM|RESVNUM)$/, 'parts the grid into separate reservoirs'],
  [/^(RADIAL|SPIDER|PEBI|INRAD|OUTRAD|DRV?|DTHETAV?)$/, 'describes a grid that is not Cartesian'],
  [/^(CARFIN|RADFIN4?|EXTFIN|REFINE|COARSEN|AUTOCOAR)$/, 'refines or coarsens a part of the grid'],
  [/^(ADDZCORN|EQLZCORN|MIDS)$/, 'moves the cells'],
  [/^(DUALPORO|DUALPERM|DPGRID|NMATRIX)$/, 'gives each cell both matrix and fractures'],
  [/^(COPYBOX|DZNET|MINDZNET|MULTREGP|CRITPERM)$/, "changes the cells' properties"],
  [/^PERM(?![XYZ]$|JFUNC$|FACT$)\w*$/, 'gives K in another way than along x, y and z'],
];

/** The message for a keyword or an array that would change the flow, and is not applied. */
export function refusalOf(name: string): string | undefined {
  const reason = REFUSED.find(([pattern]) => pattern.test(name))?.[1];
  return reason && `${name} ${reason}, and is not read. Export the final PERMX, PERMY and PERMZ without it`;
}
