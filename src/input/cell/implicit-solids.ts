// The checks of solids that a function gives: minimal surfaces and formulas.
import { evaluator, type Expression } from '../../base/expression/expression.js';
import { ExpressionError, parseExpression } from '../../base/expression/parse.js';
import type { Triple } from '../../geometry/pore-image.js';
import { comparisonsOf, differenceOf, formulaGrain } from '../../geometry/solids/formula.js';
import type { Grain } from '../../geometry/solids/grain.js';
import { MINIMAL_SURFACES, type MinimalSurface } from '../../geometry/solids/minimal-surfaces.js';
import { faceMismatches, isFound, MATCHING_FACES, probeLines } from '../../geometry/solids/probes.js';
import { roundedText } from '../../io/text/digits.js';
import { pointText } from '../../model/case.js';

export function minimalSurfaceError({ shape, level, porosity, sheet }: MinimalSurface): string | undefined {
  if (level !== undefined && porosity !== undefined) return '"porosity" sets the "level". Give only one of them';
  if (porosity !== undefined) return undefined;
  if (sheet && !(level !== undefined && level > 0))
    return 'a sheet is where |f| < level. Give a positive "level", or a "porosity"';
  const { greatest } = MINIMAL_SURFACES[shape];
  if (Math.abs(level ?? 0) < greatest) return undefined;
  return `the function of a ${shape} stays within ±${roundedText(greatest, 4)}. Give a "level" in that range`;
}

/** The condition in a formula. Throws an ExpressionError unless it marks some of the cell, and has a value in all of it. */
export function parseCondition(text: string, size: Triple): Expression {
  const condition = parseExpression(text, 3);
  const comparisons = comparisonsOf(condition);
  if (!comparisons) {
    throw new ExpressionError(
      'it must be a condition on x, y and z that holds in the solid, such as "cos(2*pi*x) + cos(2*pi*y) > 1". ' +
        'Join conditions in brackets with * for "and", and + for "or"',
    );
  }
  const points = probeLines(size, 0).map((point, k) => point.with(0, ((k * Math.SQRT2) % 1) * size[0]));
  for (const comparison of comparisons) {
    const difference = evaluator(differenceOf(comparison));
    const point = points.find((place) => Number.isNaN(difference(place)));
    if (point) throw new ExpressionError(`it has no value at ${pointText(point)}`);
  }
  if (isFound(formulaGrain(condition, size))) return condition;
  throw new ExpressionError(`it was not found to hold in the cell, which reaches from (0, 0, 0) to ${pointText(size)}`);
}

/** Says so if a solid that was cut to the cell does not go on across its faces. `subject` names the solid. */
export function seamWarnings(grain: Grain, subject: string): string[] {
  const seams = faceMismatches(grain).flatMap((fraction, axis) =>
    fraction > MATCHING_FACES ? [`${Math.round(100 * fraction)}% of their area along ${'xyz'[axis]}`] : [],
  );
  if (seams.length === 0) return [];
  return [
    `${subject} is not periodic: opposite faces of the cell differ in ${seams.join(', ')}. ` +
      'The cell is repeated all the same, and K includes the steps where it meets its copies.',
  ];
}
