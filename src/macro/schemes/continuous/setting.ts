import type { Element } from '../../../fem/elements.js';
import { createSpace, type Field, type Space } from '../../../fem/space.js';
import type { Cell } from '../../../mesh/mesh.js';
import { isBrinkman } from '../../../model/case.js';
import type { MacroBed } from '../../bed.js';
import { inBed, type CoupledMesh } from '../../meshes/coupled-mesh.js';
import { withBrinkmanAsFluid } from '../../physics/brinkman.js';
import type { Problem, OnMesh } from '../../problem.js';
import type { Pressures } from '../parts/system.js';

/** What stands in for the problem's own K and law, where those vary within a cell. */
export interface Upscaling extends Pick<Problem, 'fluxesAt'> {
  /** The upscaled K in a cell, row by row. It need not be symmetric. */
  permeabilityIn(cell: Cell): readonly number[];
}

/** A problem on a mesh, with its fields. */
export interface Setting extends OnMesh {
  space: Space;
  /** The velocity in the fluid and in the Brinkman beds. */
  velocity: Field;
  /** The pressure in the fluid. */
  pressure: Field;
  /** The pressure in all Darcy beds. It is continuous where they touch. */
  bedPressure: Field;
  /** The pressure in the matrix of all dual-porosity beds. */
  rockPressure?: Field;
  /** The pressure of each Brinkman bed, by its number. Each has its own, since it jumps with the viscosity. */
  brinkmanPressures?: ReadonlyMap<number, Field>;
  upscaling?: Upscaling;
}

export type Elements = Record<'velocity' | 'pressure' | 'bedPressure', Element>;

export function continuousSetting(problem: Problem, coupled: CoupledMesh, elements: Elements): Setting {
  const { mesh, cells } = coupled;
  const sorted = withBrinkmanAsFluid(coupled, problem.beds).cells;
  const cellsOf = ({ number }: MacroBed): number[] => inBed(mesh, number, cells.bed);
  const [brinkmanBeds, rockBeds] = [problem.beds.filter(isBrinkman), problem.beds.filter(({ matrix }) => matrix)];
  const space = createSpace(mesh, [
    { element: elements.velocity, components: mesh.dimension, cells: sorted.fluid },
    { element: elements.pressure, cells: cells.fluid },
    { element: elements.bedPressure, cells: sorted.bed },
    ...brinkmanBeds.map((bed) => ({ element: elements.pressure, cells: cellsOf(bed) })),
    ...(rockBeds.length > 0 ? [{ element: elements.bedPressure, cells: rockBeds.flatMap(cellsOf) }] : []),
  ]);
  const [velocity, pressure, bedPressure, ...others] = space.fields;
  const brinkmanPressures = new Map(brinkmanBeds.map(({ number }, k) => [number, others[k]]));
  const rockPressure = others.at(brinkmanBeds.length);
  return { ...coupled, problem, space, velocity, pressure, bedPressure, rockPressure, brinkmanPressures };
}

/** The setting as its equations see it: its fluid is wherever the velocity lives, and its bed wherever Darcy's law holds. */
export const byEquations = (setting: Setting): Setting => withBrinkmanAsFluid(setting, setting.problem.beds);

export function pressureOfBed({ brinkmanPressures, bedPressure }: Setting, bed: number): Field {
  return brinkmanPressures?.get(bed) ?? bedPressure;
}

/** One bed, with its cells and the field of its pressure. */
export interface BedOnMesh {
  bed: MacroBed;
  cells: number[];
  pressure: Field;
}

export function bedsOf(setting: Setting): BedOnMesh[] {
  const { problem, mesh, cells } = setting;
  return problem.beds.map((bed) => ({
    bed,
    cells: inBed(mesh, bed.number, cells.bed),
    pressure: pressureOfBed(setting, bed.number),
  }));
}

export function pressuresOf({ pressure, bedPressure, rockPressure, brinkmanPressures }: Setting): Pressures {
  return { fluid: pressure, bed: [bedPressure, ...(brinkmanPressures?.values() ?? [])], others: [rockPressure] };
}
