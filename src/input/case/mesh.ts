// The mesh file of a case, with its cells given to the beds by their physical names.
import { memo } from '../../base/memo.js';
import type { MeshDomain } from '../../model/domain.js';
import { boxAround } from '../../geometry/box.js';
import { naming } from '../../io/disk/bytes.js';
import { readGmsh } from '../../io/gmsh/read.js';
import { errorAt, shown, unknownWord } from '../../io/schema.js';
import { readPeriodic } from './domain.js';
import type { CaseDescription } from './schema.js';
import { Values, type Path } from './values.js';
import { bedEntries } from './bed-list.js';

/** What Gmsh calls a physical group of each dimension. */
export const GROUP_KINDS = ['point', 'curve', 'surface', 'volume'];

/** Refuses a physical name that the mesh does not have among its groups of a dimension. */
export function checkTag(tag: string, known: string[], dimension: number, path: Path, values: Values): void {
  if (known.includes(tag)) return;
  const kind = GROUP_KINDS[dimension];
  const none =
    `the mesh has no physical ${kind} at all, so none called ${shown(tag)}. Define one in Gmsh. ` +
    'If it has one, save it as version 4.1: in version 2.2, Mesh.SaveAll (-save_all) drops all physical groups';
  throw values.error(path, known.length > 0 ? unknownWord(`physical ${kind}`, tag, known) : none);
}

/** The number of each cell's bed, from its physical names; −1 in the fluid. */
function bedsOfCells(tagsOfCells: string[][], description: CaseDescription, values: Values): Int32Array {
  const { dimension } = values;
  const beds = bedEntries(description, values);
  const known = [...new Set([...new Set(tagsOfCells)].flat())];
  for (const bed of beds) for (const tag of bed.tags) checkTag(tag, known, dimension, ['bed', 'tag'], bed.values);
  function bedOf(tags: string[]): number {
    const [first = -1, second] = [...beds.keys()].filter((k) => beds[k].tags.some((tag) => tags.includes(tag)));
    if (second === undefined) return first;
    const cells = dimension === 3 ? 'tetrahedra' : 'triangles';
    throw beds[second].values.error(
      ['bed', 'tag'],
      `it shares ${cells} with beds[${first}]. Give each ${GROUP_KINDS[dimension]} to one bed`,
    );
  }
  const found = new Map<string[], number>();
  return Int32Array.from(tagsOfCells, (tags) => memo(found, tags, () => bedOf(tags)));
}

/** The file sets the case's dimension. `source` is what messages call the case. */
export async function readMesh(path: string, description: CaseDescription, source: string): Promise<MeshDomain> {
  const { domain, constants } = description;
  const stray = (['x', 'y', 'z', 'boxes'] as const).find((key) => domain[key]);
  if (stray) throw errorAt(source, ['domain', stray], 'the mesh gives the shape. Leave it out');
  const mesh = await naming(`${source}: domain.mesh: ${path}`, () => readGmsh(path));
  const values = new Values(source, 'tetrahedra' in mesh ? 3 : 2, constants);
  const unit = values.positive(domain.length ?? 1, ['domain', 'length'], 'length');
  const nodes = unit === 1 ? mesh.nodes : mesh.nodes.map((point) => point.map((place) => unit * place));
  const common = { kind: 'mesh', nodes, bounds: boxAround(nodes), periodic: readPeriodic(domain, values) } as const;

  if ('tetrahedra' in mesh) {
    const { tags, ...cells } = mesh.tetrahedra;
    const tetrahedra = { ...cells, beds: bedsOfCells(tags, description, values) };
    return { ...common, triangles: [], tetrahedra, facets: mesh.faces };
  }
  const tags = mesh.triangles.map((triangle) => triangle.tags);
  const beds = bedsOfCells(tags, description, values);
  const triangles = mesh.triangles.map(({ nodes, polygon }, k) => ({
    nodes,
    bed: beds[k] < 0 ? undefined : beds[k],
    polygon,
  }));
  return { ...common, triangles, facets: mesh.edges };
}
