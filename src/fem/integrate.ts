import type { Workspace } from '../kernels/dense.js';
import { integrals } from './assemble.js';
import type { Domain } from './domains.js';
import { brokenPolynomials } from './elements.js';
import { load } from './forms.js';
import { value, type Coefficient } from './operators.js';
import { Field } from './space.js';

/** The integral of a function over each item of a domain. Its rule is of degree 2, unless the domain has its own. */
export function integrate(workspace: Workspace, domain: Domain, integrand: Coefficient): Float64Array {
  const { mesh } = domain;
  const numbers = new Int32Array(mesh.cells.length);
  const constant = new Field(mesh, { element: brokenPolynomials(mesh.dimension, 0), numbers }, 0);
  return integrals(workspace, load(domain, value(constant), [integrand]), Float64Array.of(1));
}
