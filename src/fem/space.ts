import { memo } from '../base/memo.js';
import type { Entities, Facet, Mesh } from '../mesh/mesh.js';
import type { Element } from './elements.js';

export interface FieldDescription {
  element: Element;
  /** The number of components; 1 by default. Those of a vector element share their coefficients. */
  components?: number;
  /** The cells on which it lives; all by default. */
  cells?: readonly number[];
  /** A numbering of its own, in place of the mesh's and of `cells`. See `Field.numbers`. */
  numbers?: Int32Array;
  /** How many coefficients a component has, if it shares them with a field that uses more. */
  count?: number;
}

/** A vertex, edge, face or interior of the reference cell that owns modes. */
interface Owner {
  entities: Entities;
  place: number;
  ownModes: number[];
  /** For each such entity of the mesh, the number of its first coefficient, or −1. */
  firstNumbers: Int32Array;
}

function ownersOf(mesh: Mesh, { modes }: Element): Owner[] {
  const owners = new Map<string, Owner>();
  const numbering = new Map<Entities, Int32Array>();
  modes.forEach(({ owner, place }, mode) => {
    const entities = mesh.entities(owner.length - 1);
    const firstNumbers = memo(numbering, entities, () => new Int32Array(entities.count).fill(-1));
    memo(owners, String(owner), (): Owner => ({ entities, place, ownModes: [], firstNumbers })).ownModes.push(mode);
  });
  return [...owners.values()];
}

function numbered(mesh: Mesh, element: Element, cells: Iterable<number>): Int32Array {
  const { modes } = element;
  const owners = ownersOf(mesh, element);
  const numbers = new Int32Array(mesh.cells.length * modes.length).fill(-1);
  let count = 0;
  for (const cell of cells) {
    for (const { entities, place, ownModes, firstNumbers } of owners) {
      const entity = entities.ofCell[cell * entities.perCell + place];
      if (firstNumbers[entity] < 0) {
        firstNumbers[entity] = count;
        count += ownModes.length;
      }
      for (let k = 0; k < ownModes.length; k++) numbers[cell * modes.length + ownModes[k]] = firstNumbers[entity] + k;
    }
  }
  return numbers;
}

/** One unknown function of a system, and where its coefficients lie in the system's vectors. */
export class Field {
  readonly element: Element;
  readonly components: number;
  readonly end: number;
  /** The distance from the coefficients of one component to those of the next. */
  private readonly stride: number;
  /** Entry `mode + modes × cell`: its number within a component, or −1 where the field does not live. */
  private readonly numbers: Int32Array;

  constructor(
    readonly mesh: Mesh,
    { element, components = 1, cells, numbers, count: shared }: FieldDescription,
    readonly start: number,
  ) {
    this.element = element;
    this.components = element.piola ? mesh.dimension : components;
    this.numbers = numbers ?? numbered(mesh, element, cells ?? mesh.cells.keys());
    const count = shared ?? 1 + this.numbers.reduce((last, number) => Math.max(last, number), -1);
    this.stride = element.piola ? 0 : count;
    this.end = start + count + (this.components - 1) * this.stride;
  }

  livesOn(cell: number): boolean {
    return this.numbers[cell * this.element.modes.length] >= 0;
  }

  unknown(cell: number, mode: number, component = 0): number {
    return this.start + component * this.stride + this.numbers[cell * this.element.modes.length + mode];
  }

  /** Writes the unknowns of one component on a cell into `list`, from `offset` on. */
  writeUnknowns(cell: number, component: number, list: Int32Array, offset: number): void {
    const { numbers } = this;
    const modes = this.element.modes.length;
    const first = this.start + component * this.stride;
    for (let mode = 0; mode < modes; mode++) list[offset + mode] = first + numbers[cell * modes + mode];
  }

  /** The unknowns that make up the field's values on these facets, with repeats. */
  unknownsOn(facets: readonly Facet[], components = [...Array(this.components).keys()]): number[] {
    const { modes } = this.element;
    const modesOnFacet = Array.from({ length: this.mesh.dimension + 1 }, (_, index) =>
      [...modes.keys()].filter((mode) => !modes[mode].owner.includes(index)),
    );
    const unknowns: number[] = [];
    for (const { cell, index } of facets) {
      if (!this.livesOn(cell)) continue;
      for (const component of components) {
        for (const mode of modesOnFacet[index]) unknowns.push(this.unknown(cell, mode, component));
      }
    }
    return unknowns;
  }
}

/** The fields of a system, one after another. */
export interface Space {
  fields: Field[];
  size: number;
}

export function createSpace(mesh: Mesh, descriptions: readonly FieldDescription[]): Space {
  const fields: Field[] = [];
  for (const description of descriptions) fields.push(new Field(mesh, description, fields.at(-1)?.end ?? 0));
  return { fields, size: fields.at(-1)?.end ?? 0 };
}

/**
 * Writes a function from one space into `result`, in another with the same fields of no lower degree and hierarchical
 * bases. Cell c of `to` takes the values of cell `sourceOf(c)` of `from`, where that is defined.
 */
export function transfer(
  values: Float64Array,
  from: Space,
  result: Float64Array,
  to: Space,
  sourceOf = (cell: number): number | undefined => cell,
): void {
  from.fields.forEach((source, index) => {
    const target = to.fields[index];
    const [sources, targets] = [source, target].map(({ element }) => new Int32Array(element.modes.length));
    for (let cell = 0; cell < target.mesh.cells.length; cell++) {
      const sourceCell = sourceOf(cell);
      for (let component = 0; sourceCell !== undefined && component < source.components; component++) {
        source.writeUnknowns(sourceCell, component, sources, 0);
        target.writeUnknowns(cell, component, targets, 0);
        for (let mode = 0; mode < sources.length; mode++) result[targets[mode]] = values[sources[mode]];
      }
    }
  });
}
