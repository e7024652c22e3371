import type { MeshDomain } from '../../model/domain.js';
import { boxAround } from '../../geometry/box.js';
import type { Point } from '../../geometry/plane/point.js';
import { naming } from '../../io/disk/bytes.js';
import { readGmsh } from '../../io/gmsh/read.js';
import { shown, unknownWord } from '../../io/schema.js';
import { readPeriodic } from './domain.js';
import type { CaseDescription } from './schema.js';
import type { Path, Values } from './values.js';
import { bedEntries } from './bed-list.js';

/** Refuses a physical name that the mesh does not have. */
export function checkTag(tag: string, known: string[], kind: 'curve' | 'surface', path: Path, values: Values): void {
  if (known.includes(tag)) return;
  const none =
    `the mesh has no physical ${kind} at all, so none called ${shown(tag)}. Define one in Gmsh. ` +
    'If it has one, save it as version 4.1: in version 2.2, Mesh.SaveAll (-save_all) drops all physical groups';
  throw values.error(path, known.length > 0 ? unknownWord(`physical ${kind}`, tag, known) : none);
}

export async function readMesh(path: string, description: CaseDescription, values: Values): Promise<MeshDomain> {
  const { domain } = description;
  const stray = (['x', 'y', 'z', 'boxes'] as const).find((key) => domain[key]);
  if (stray) throw values.error(['domain', stray], 'the mesh gives the shape. Leave it out');
  const { nodes, triangles, edges } = await naming(`${values.source}: domain.mesh: ${path}`, () => readGmsh(path));
  const unit = values.positive(domain.length ?? 1, ['domain', 'length'], 'length');
  const points = nodes.map(([x, y]): Point => [unit * x, unit * y]);

  const beds = bedEntries(description, values);
  const surfaces = [...new Set(triangles.flatMap(({ tags }) => tags))];
  for (const bed of beds) for (const tag of bed.tags) checkTag(tag, surfaces, 'surface', ['bed', 'tag'], bed.values);
  function bedOf(tags: string[]): number | undefined {
    const [first, second] = [...beds.keys()].filter((k) => beds[k].tags.some((tag) => tags.includes(tag)));
    if (second === undefined) return first;
    throw beds[second].values.error(
      ['bed', 'tag'],
      `it shares triangles with beds[${first}]. Give each surface to one bed`,
    );
  }
  return {
    kind: 'mesh',
    nodes: points,
    triangles: triangles.map(({ nodes, tags, polygon }) => ({ nodes, bed: bedOf(tags), polygon })),
    edges,
    bounds: boxAround(points),
    periodic: readPeriodic(domain, values),
  };
}
