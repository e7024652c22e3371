export const CIRCLE = { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] };

/** A name that a shell, or Slurm's patterns for file names, would take apart. */
export const AWKWARD_FOLDER = `it's a "study" $(false) \`false\`; 100%a \\ *`;

export const SMALL_STUDY = {
  run: 'cell',
  input: CIRCLE,
  options: { tol: 0.1 },
  vary: { 'solids.0.radius': { uniform: [0.2, 0.3] } },
  outputs: ['porosity', 'permeability.value.0.0'],
  samples: 8,
  seed: 7,
} as const;

/** Darcy flow down through a unit square under a unit drop of pressure: the flux is K/μ. */
export const COLUMN = {
  constants: { a: 1, b: 1 },
  domain: { x: [0, 1], y: [0, 1] },
  fluid: { viscosity: 1 },
  bed: { permeability: 'a*b', top: 1 },
  boundary: [
    { side: 'top', pressure: 1 },
    { side: 'bottom', pressure: 0 },
  ],
  method: { resolution: 2, estimate: false },
};
export const FLUX = 'fluxes.boundary.bottom.value';
