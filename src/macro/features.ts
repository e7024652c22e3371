// What a case may hold that not every scheme, solver or law takes. A feature that is added here is taken by the
// recommended methods, and refused by name by all others until they list it.
import { isBrinkman, listsBeds } from '../model/case.js';
import type { MacroBed } from './bed.js';
import { isNonMatching } from './meshes/non-matching.js';
import type { Problem } from './problem.js';

export interface Feature {
  /** What messages and the manual call it. */
  label: string;
  /** The key of the case file that asks for it. */
  key: string;
  /**
   * It is asked before any cell is solved. Undefined for a feature that the problem does not show.
   * It is asked for each bed in turn, or once with none.
   */
  isIn?(problem: Problem, bed?: MacroBed): boolean;
  /** Set if every method takes it, except those that say that they lack it. */
  common?: boolean;
  /** The names of the features that no method takes together with it. */
  without?: readonly string[];
}

const TABLE = {
  inertia: { label: 'inertia', key: 'fluid.inertia', isIn: ({ flowCase }) => flowCase.fluid.inertia },
  forchheimer: {
    label: "Forchheimer's law",
    key: 'bed.forchheimer',
    isIn: (_, bed) => Boolean(bed?.forchheimer),
    without: ['rheology'],
  },
  time: { label: 'a flow in time', key: 'time', isIn: ({ flowCase }) => flowCase.time !== undefined },
  brinkman: { label: 'a Brinkman bed', key: 'bed.model', isIn: (_, bed) => isBrinkman(bed ?? {}) },
  inviscid: {
    label: 'an effective viscosity of 0',
    key: 'bed.effectiveViscosity',
    isIn: (_, bed) => bed?.effectiveViscosity === 0,
  },
  'dual-porosity': {
    label: 'a dual-porosity bed',
    key: 'bed.model',
    isIn: (_, bed) => bed?.matrix !== undefined,
  },
  beds: { label: 'a list of beds', key: 'beds', isIn: ({ flowCase }) => listsBeds(flowCase) },
  'several-beds': { label: 'several beds', key: 'beds', isIn: ({ beds }) => beds.length > 1, common: true },
  rheology: {
    label: 'a non-Newtonian fluid',
    key: 'fluid.rheology',
    isIn: ({ flowCase }) => flowCase.fluid.rheology !== undefined,
    without: ['inertia', 'time', 'brinkman', 'dual-porosity', '3d', 'several-beds'],
  },
  '3d': {
    label: 'a 3D domain',
    key: 'domain',
    isIn: ({ flowCase }) => flowCase.dimension === 3,
  },
  axisymmetric: {
    label: 'a case around an axis',
    key: 'domain.axisymmetric',
    isIn: ({ flowCase }) => flowCase.sweep?.axis !== undefined,
    without: ['rheology', 'transport'],
  },
  depth: {
    label: 'a thin layer',
    key: 'domain.depth',
    isIn: ({ flowCase }) => flowCase.sweep?.depth !== undefined,
    without: ['rheology', 'transport'],
  },
  rate: {
    label: 'a rate at an inlet',
    key: 'boundary',
    isIn: ({ flowCase }) => flowCase.boundary.some(({ rate }) => rate),
    without: ['rheology'],
  },
  'non-matching': {
    label: 'meshes that do not share their nodes on the interface',
    key: 'domain.mesh',
    isIn: ({ coarseMesh }) => isNonMatching(coarseMesh),
  },
  mesh: {
    label: 'a mesh file',
    key: 'domain.mesh',
    isIn: ({ flowCase }) => flowCase.domain.kind === 'mesh',
    common: true,
  },
  darcy: {
    label: 'a Darcy bed',
    key: 'bed.model',
    isIn: (_, bed) => bed !== undefined && !isBrinkman(bed),
    common: true,
  },
  'no-cell': {
    label: 'a bed that has no cell',
    key: 'bed',
    isIn: (_, bed) => bed?.kind === 'permeability',
    common: true,
  },
  'no-bed': { label: 'a case with no bed', key: 'bed', isIn: (_, bed) => !bed, common: true },
  'no-interface': {
    label: 'a case with no interface',
    key: 'bed',
    isIn: ({ coarseMesh }) => coarseMesh.interface.length === 0,
    common: true,
  },
  'dynamic-pressure': {
    label: 'a dynamic pressure on the interface',
    key: 'interface.balance',
    isIn: (_, bed) => bed !== undefined && bed.balance !== 'static',
    common: true,
  },
  transport: {
    label: 'a solute',
    key: 'transport',
    common: true,
    without: ['dual-porosity', '3d', 'non-matching', 'beds'],
  },
} satisfies Record<string, Feature>;

export type FeatureName = keyof typeof TABLE;

export const FEATURES: Record<FeatureName, Feature> = TABLE;
export const FEATURE_NAMES = Object.keys(FEATURES) as FeatureName[];

export const featuresOf = (problem: Problem, bed?: MacroBed): FeatureName[] =>
  FEATURE_NAMES.filter((name) => FEATURES[name].isIn?.(problem, bed));

/** The kinds of interface law that some method lacks. */
export type LawKind = 'oneWay' | 'fixesBedPressure' | 'fluxJump' | 'asymmetric';

/** What the table entry of a scheme or a solver says of the cases that it takes. */
export interface MethodTraits {
  /** A recommended method takes every feature but those that it `lacks`. New physics is owed to no other. */
  role: 'recommended' | 'reproduces a paper';
  /** The features, beyond the common ones, that a method takes which reproduces a paper. */
  takes?: readonly FeatureName[];
  lacks?: readonly FeatureName[];
  lacksLaws?: readonly LawKind[];
}

export function takesFeature({ role, takes = [], lacks = [] }: MethodTraits, name: FeatureName): boolean {
  if (lacks.includes(name)) return false;
  return role === 'recommended' || takes.includes(name) || Boolean(FEATURES[name].common);
}
