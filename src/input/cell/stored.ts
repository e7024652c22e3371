import * as z from 'zod/mini';
import type { CellResult } from '../../results/cell.js';
import { expecting, errorAt, flag, number, positive, text, validate, whole } from '../../io/schema.js';

const FORMAT = 'interstice/cell-result';

const entry = z.nullable(number);
const record = <Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$loose> =>
  z.looseObject(shape, expecting(`a set of keys (${Object.keys(shape).join(', ')})`));

function list(part: z.ZodMiniType, count: number): z.ZodMiniType {
  const wanted = expecting(`a list of ${count}`);
  return z.array(part, wanted).check(z.length(count, wanted));
}

const estimate = (part: z.ZodMiniType): z.ZodMiniType => record({ value: part, error: part });

const heading = record({
  version: z.literal(1, expecting('1, the version that this program reads')),
  dimension: z.literal([2, 3], expecting('2 or 3')),
});

/** The coefficients that a result has only on request. */
function furtherKeys(dimension: number): z.core.$ZodLooseShape {
  const matrix = list(list(entry, dimension), dimension);
  const points = (point: z.ZodMiniType): z.ZodMiniType => z.array(point, expecting('a list of points'));
  const fit = record({ value: number, error: number, range: list(number, 2), misfit: number });
  const shapes = {
    diffusivity: estimate(matrix),
    formationFactor: estimate(list(entry, dimension)),
    tortuosity: estimate(list(entry, dimension)),
    conductivity: estimate(matrix),
    axialPermeability: estimate(number),
    meanFlow: record({ axis: whole(0, dimension - 1), grain: positive }),
    dispersion: points(record({ peclet: number, value: matrix, error: matrix })),
    inertia: record({
      darcy: estimate(number),
      points: points(record({ reynolds: number, permeability: estimate(entry) })),
      forchheimer: z.nullable(fit),
    }),
    morphology: record({
      specificSurface: estimate(number),
      poreSizes: z.nullable(
        record({ mean: estimate(number), d10: estimate(number), d50: estimate(number), d90: estimate(number) }),
      ),
    }),
  };
  return Object.fromEntries(Object.entries(shapes).map(([key, shape]) => [key, z.optional(shape)]));
}

function body(dimension: number): z.ZodMiniType {
  const along = (part: z.ZodMiniType): z.ZodMiniType => (dimension === 2 ? part : list(part, 2));
  const constants = record({
    offset: number,
    N: estimate(along(along(entry))),
    Ns: estimate(along(entry)),
    M: estimate(along(list(entry, dimension))),
    alphaBJ: estimate(along(entry)),
  });
  const furtherConstant = estimate(z.union([entry, z.array(entry)], expecting('a number or a list of numbers')));
  return record({
    converged: flag,
    length: z.nullable(positive),
    porosity: number,
    connectedPorosity: number,
    permeability: estimate(list(list(entry, dimension), dimension)),
    interface: z.nullable(
      z
        .catchall(constants as z.ZodMiniObject, furtherConstant)
        .check(
          z.refine((found) => Object.keys(found).every((key) => /^[a-z]\w*$/i.test(key)), 'has a key that is no name'),
        ),
    ),
    ...furtherKeys(dimension),
    boundary: text,
    warnings: z.array(text, expecting('a list of sentences')),
    input: record({ file: z.nullable(text), cell: z.nullable(record({ description: z.optional(text) })) }),
    program: record({ version: text }),
  });
}

/** Whether a document claims to be a result of any command. */
export function isResult(document: unknown): document is { format: unknown } {
  return typeof document === 'object' && document !== null && 'format' in document;
}

/** Checks the parts of a stored result that are used again. */
export function parseCellResult(document: { format: unknown }, source: string): CellResult {
  if (document.format !== FORMAT) {
    throw errorAt(source, ['format'], `is not "${FORMAT}". Give a result of "interstice cell"`);
  }
  validate(body(validate(heading, document, source).dimension), document, source);
  return document as CellResult;
}
