import type { Facet, Mesh } from '../mesh/mesh.js';
import type { Element } from './elements.js';

export interface FieldDescription {
  element: Element;
  /** 1 by default. */
  components?: number;
  /** The cells on which it lives; all by default. */
  cells?: readonly number[];
}

/** One unknown function of a system, and where its coefficients lie in the system's vectors. */
export class Field {
  readonly element: Element;
  readonly components: number;
  /** Coefficients of one component. */
  private readonly count: number;
  /** Entry `mode + modes × cell`: its number within a component, or −1 where the field does not live. */
  private readonly numbers: Int32Array;

  constructor(
    readonly mesh: Mesh,
    { element, components = 1, cells }: FieldDescription,
    readonly start: number,
  ) {
    this.element = element;
    this.components = components;
    const { modes } = element;
    const isSibling = (a: number, b: number): boolean =>
      modes[a].place === modes[b].place && modes[a].owner.length === modes[b].owner.length;
    const siblings = modes.map((_, mode) => [...modes.keys()].filter((other) => isSibling(mode, other)));
    const ranks = siblings.map((family, mode) => family.indexOf(mode));
    const entities = modes.map(({ owner }) => mesh.entities(owner.length - 1));
    const firstByEntities = new Map([...new Set(entities)].map((kind) => [kind, new Int32Array(kind.count).fill(-1)]));
    const firsts = entities.flatMap((kind) => [firstByEntities.get(kind) ?? new Int32Array(0)]);

    const numbers = new Int32Array(mesh.cells.length * modes.length).fill(-1);
    let count = 0;
    for (const cell of cells ?? mesh.cells.keys()) {
      for (let mode = 0; mode < modes.length; mode++) {
        const entity = entities[mode].ofCell[cell * entities[mode].perCell + modes[mode].place];
        if (firsts[mode][entity] < 0) {
          firsts[mode][entity] = count;
          count += siblings[mode].length;
        }
        numbers[cell * modes.length + mode] = firsts[mode][entity] + ranks[mode];
      }
    }
    this.numbers = numbers;
    this.count = count;
  }

  get end(): number {
    return this.start + this.components * this.count;
  }

  livesOn(cell: number): boolean {
    return this.numbers[cell * this.element.modes.length] >= 0;
  }

  unknown(cell: number, mode: number, component = 0): number {
    return this.start + component * this.count + this.numbers[cell * this.element.modes.length + mode];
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
 * Writes a function from one space into another with the same fields of no lower degree, in hierarchical bases.
 * Cell c of `to` takes the values of cell `sourceOf(c)` of `from`; the result is zero where that is undefined.
 */
export function transfer(
  values: Float64Array,
  from: Space,
  to: Space,
  sourceOf = (cell: number): number | undefined => cell,
): Float64Array {
  const result = new Float64Array(to.size);
  from.fields.forEach((source, index) => {
    const target = to.fields[index];
    const modes = source.element.modes.length;
    for (let cell = 0; cell < target.mesh.cells.length; cell++) {
      const sourceCell = sourceOf(cell);
      if (sourceCell === undefined) continue;
      for (let component = 0; component < source.components; component++) {
        for (let mode = 0; mode < modes; mode++) {
          result[target.unknown(cell, mode, component)] = values[source.unknown(sourceCell, mode, component)];
        }
      }
    }
  });
  return result;
}
