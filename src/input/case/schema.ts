// The keys of a case file. Units and formulas stay text here, and are read where the constants are known.
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import { rheologyKeys } from './rheology-schema.js';
import { expecting, flag, keys, limited, oneOf, text, whole, numberOrText, quantity } from '../../io/schema.js';
import { sideNames } from '../../model/domain.js';
import { length, pressure, vector, point, interval, name, loads, schedule } from './schema-parts.js';
import { bed, coupling, listedBed } from './bed-schema.js';
import { method } from './method-schema.js';
import { transport } from './transport-schema.js';

const axis = z.enum(['x', 'y', 'z']);

const domain = keys({
  /** The range of a box along x. */
  x: optional(interval),
  /** Its range along y, which points up in 2D. */
  y: optional(interval),
  /** Its range along z, which makes the case 3D, and then points up. */
  z: optional(interval),
  /** In place of one box, a union of boxes. */
  boxes: optional(
    limited(
      keys({
        /** The range along x. */
        x: interval,
        /** The range along y. */
        y: interval,
        /** The range along z, in 3D. */
        z: optional(interval),
      }),
      'a list of boxes',
      'boxes',
    ),
  ),
  /** In place of boxes, a Gmsh file with tagged regions and boundaries. One with tetrahedra makes a 3D case. */
  mesh: optional(text),
  /** What 1 in the mesh file measures; 1 by default. */
  length: optional(length),
  /** Joins the two ends of these axes. A mesh then needs the same nodes on both. */
  periodic: optional(z.union([axis, z.array(axis)], expecting('an axis (x, y or z) or a list of axes'))),
  /**
   * Makes a 2D domain a body of revolution about this axis. The other coordinate is the radius, and is not
   * negative. The flow has no swirl, gravity lies along the axis, and the axis needs no boundary piece.
   */
  axisymmetric: optional(z.enum(['x', 'y'], expecting('the axis of symmetry, x or y'))),
  /** Makes a 2D domain a thin layer between two walls this far apart. Velocities are means over the depth. */
  depth: optional(length),
});

const fluid = keys({
  /** The dynamic viscosity μ. */
  viscosity: quantity('viscosity'),
  /** ρ. Inertia, gravity, Forchheimer's law and a flow in time need it. */
  density: optional(quantity('density')),
  /** Whether the free fluid obeys the Navier–Stokes equations; false by default. */
  inertia: optional(flag),
  /** Makes the fluid non-Newtonian. */
  rheology: optional(rheologyKeys),
  /**
   * `gradient` is T = μ∇v − pI, and `symmetric` is T = 2μD − pI. By default the law chooses. It is `gradient` with
   * no bed, or if any bed that meets the fluid has that default.
   */
  stress: optional(oneOf('stress', ['gradient', 'symmetric'])),
  ...loads,
});

const piece = keys({
  /** Labels its flux in the result. By default its side or tag. */
  name: optional(name),
  /** All of the boundary that faces this way. In 3D the sides across y are `front` and `back`. */
  side: optional(z.union([z.enum(sideNames(3).flat()), text], expecting('the name of a side'))),
  /** On a mesh, in place of `side`: the name or number of a physical group. */
  tag: optional(name),
  /** Only this stretch of the side. In 3D it is two ranges, in the order x, y, z. */
  range: optional(z.union([interval, z.tuple([interval, interval])], expecting('a range [from, to]; in 3D, two'))),
  /** Only the part of the side at this coordinate, where a union of boxes has several. */
  at: optional(length),
  /** v is given in the fluid, and v·n in a Darcy bed. */
  velocity: optional(vector('velocity')),
  /** v = qn with the outward normal, so a positive q leaves. */
  flux: optional(quantity('velocity')),
  /**
   * The volume that enters in unit time, with the profile of a developed flow. In plain 2D it is per unit depth. A
   * negative one leaves.
   */
  rate: optional(quantity('volume rate')),
  /** In the fluid, n·Tn = −p with no flow along the boundary. In a bed, p is given. */
  pressure: optional(pressure),
  /**
   * The pressure of this head, p/(ρg) plus the height above the origin. With no `gravity` the case is a plan view:
   * the height is 0, and g is 9.80665 m/s². The bed is saturated.
   */
  head: optional(quantity('head')),
  /** Opens the matrix of a dual-porosity bed, which is otherwise sealed. For it alone, add `flux: 0`. */
  matrixPressure: optional(pressure),
  /** Tn is given in the fluid, and p = −n·Tn in a bed. */
  traction: optional(vector('pressure')),
  /** v·n = 0, and no shear. */
  slip: optional(z.literal(true, expecting('true'))),
});

const time = keys({
  ...schedule,
  /** Formulas for the state at t = 0. Each is 0 by default, under gravity too. */
  initial: optional(
    keys({
      /** Of the fluid. */
      velocity: optional(vector('velocity')),
      /** Of the bed. */
      pressure: optional(pressure),
      /** In place of `pressure`. */
      head: optional(quantity('head')),
      /** Of the matrix of a dual-porosity bed. */
      matrixPressure: optional(pressure),
    }),
  ),
});

const profile = keys({
  /** Its name in the results; by default its number. */
  name: optional(name),
  /** The first point. */
  from: point,
  /** The last point. */
  to: point,
  /** The number of points; 101 by default. */
  points: optional(whole(2, 100_000)),
});

export const caseFile = keys({
  /** For editors. The program ignores it. */
  $schema: optional(text),
  /** Free text. */
  description: optional(text),
  /** Names for use in formulas, such as `{ U: 1 mm/s, H: 2 mm, half: H / 2 }`. */
  constants: optional(z.record(z.string(), numberOrText, expecting('a set of names with their values'))),
  /** A box, a union of boxes, or a mesh. */
  domain,
  /** The fluid, and the loads on it outside the beds. */
  fluid,
  /**
   * An acceleration, such as [0, -9.81]. The pressure includes its hydrostatic part, which is exact on any mesh.
   */
  gravity: optional(vector('acceleration')),
  /** One porous bed. Without it, the fluid fills the domain. */
  bed: optional(bed),
  /** In place of `bed`: any number of beds, anywhere. */
  beds: optional(limited(listedBed, 'a list of beds', 'beds')),
  /** The law that couples the fluid to a bed. */
  interface: optional(coupling),
  /**
   * Pieces of the boundary, each with a place and one condition, which must not overlap. What is not listed is a
   * wall. If none gives a pressure or a traction, the mean pressure over the fluid is zero, and the fluxes must
   * balance: an excess above 0.5% is refused, and a smaller one is spread evenly, with a warning.
   */
  boundary: optional(limited(piece, 'a list of boundary pieces', 'pieces')),
  /** Makes the flow depend on time. Boundary data, forces and sources may then be formulas in t. */
  time: optional(time),
  /** A solute that the flow carries. */
  transport: optional(transport),
  /** How the case is solved. Any key but `tol` and `nonlinear` keeps one mesh, unless `tol` is given too. */
  method: optional(method),
  /** Points at which the flow is reported, with errors. On the interface they give the fluid's values. */
  probes: optional(z.array(point, expecting('a list of points'))),
  /** Lines along which the flow is reported. */
  profiles: optional(z.array(profile, expecting('a list of lines'))),
});

/** What a case file holds. */
export type CaseDescription = z.input<typeof caseFile>;
