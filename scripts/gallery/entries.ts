// What the gallery shows, by subject. A new example needs one line here.

export interface Entry {
  /** A case or a study in examples/, or a cell. */
  file: string;
  /** The path in the result of the number that is shown. For a study, it is the first output by default. */
  number?: string;
  /** The plot of the report that is shown; by default the speed. */
  plot?: string;
  /** If its report has no plot, the entry whose picture stands in. */
  pictureOf?: string;
  /** The command, if it is not `solve` for a case, `study` for a study, or `cell` for anything else. */
  command?: string;
  flags?: string;
  /** For a file that has no description of its own. */
  description?: string;
}

const K = 'permeability.value.0.0';
const [U, P] = ['probes.0.velocity.0', 'probes.0.pressure'];
const INFILTRATION = 'fluxes.infiltration.value';
const fluxThrough = (boundary: string | number): string => `fluxes.boundary.${boundary}.value`;

// prettier-ignore
export const SUBJECTS: Record<string, Entry[]> = {
  'Cells and scans': [
    { file: 'examples/sand-core.tif', number: 'permeability.mD.2.2', plot: 'sample', flags: '--pore dark --mask cylinder --denoise', description: 'A generated scan of a round core of sand, in noisy grey values' },
    { file: 'cells/ellipse.json', number: 'interface.N.value', plot: 'shear-flow' },
    { file: 'cells/random-pack.json', number: K, plot: 'flow-x', flags: '--tol 1e-4' },
    { file: 'cells/circle.json', number: 'dispersion.3.value.0.0', plot: 'dispersion', flags: '--peclet 1,3,10,30' },
    { file: 'cells/fibres.json', number: K, plot: 'sample' },
    { file: 'cells/spheres-body-centred.json', number: K, plot: 'sample' },
  ],
  'Flow over a bed of grains': [
    { file: 'examples/water.yaml', number: U },
    { file: 'examples/double-lid.yaml', number: U },
    { file: 'examples/double-lid-ellipses.yaml', number: U, plot: 'pressure' },
    { file: 'examples/pressure-driven.yaml', number: 'probes.1.velocity.0', plot: 'profile-1-velocity' },
    { file: 'examples/lid-driven-cavity.yaml', number: 'probes.1.velocity.0' },
    { file: 'examples/ripple.yaml', number: INFILTRATION },
    { file: 'examples/box.yaml', number: 'probes.1.velocity.0' },
    { file: 'examples/double-lid-ellipsoids.yaml', number: U },
  ],
  'Flow into a bed': [
    { file: 'examples/forced-infiltration.yaml', number: P },
    { file: 'examples/general-filtration.yaml', number: INFILTRATION },
    { file: 'examples/general-filtration-ellipses.yaml', number: INFILTRATION },
    { file: 'examples/t-shaped.yaml', number: P },
  ],
  'Filters, membranes and wells': [
    { file: 'examples/membrane.yaml', number: fluxThrough('permeate') },
    { file: 'examples/hollow-fibre.yaml', number: fluxThrough('permeate') },
    { file: 'examples/filter-plug.yaml', number: P, plot: 'pressure' },
    { file: 'examples/fuel-cell.yaml', number: 'probes.2.pressure' },
    { file: 'examples/cartridge.yaml', number: P, plot: 'speed-z' },
    { file: 'examples/horizontal-well.yaml', number: fluxThrough('well') },
  ],
  'Beds that vary': [
    { file: 'examples/grids/layers.grdecl', command: 'upscale', number: 'permeability.mD.2.2', plot: 'grid-xz', description: 'Three layers of unequal thickness, of which the middle one is a shale with a window of sand' },
    { file: 'examples/graded-bed.yaml', number: fluxThrough(1) },
    { file: 'examples/oscillating-bed.yaml', number: U },
    { file: 'examples/partitioned.yaml', number: fluxThrough('permeate') },
  ],
  'More physics': [
    { file: 'examples/brinkman.yaml', number: 'probes.1.velocity.0' },
    { file: 'examples/inertia.yaml', number: U },
    { file: 'examples/bingham-bars.yaml', number: P },
    { file: 'examples/pulsating.yaml', number: U, plot: 'flux-in-time' },
    { file: 'examples/dual-porosity.yaml', number: fluxThrough('well'), plot: 'pressure' },
    { file: 'examples/tracer.yaml', number: fluxThrough('outlet'), plot: 'breakthrough' },
  ],
  Studies: [
    { file: 'examples/studies/radius-sweep.yaml', number: K, plot: 'output-2-curve' },
    { file: 'examples/studies/random-packs.yaml', plot: 'output-1-curve' },
    { file: 'examples/studies/grain-sensitivity.yaml', plot: 'sensitivity-1-1' },
    { file: 'examples/studies/random-conductivity.yaml', plot: 'field-1-2' },
    { file: 'examples/studies/outlet-sensitivity.yaml', plot: 'sensitivity-1-1' },
    { file: 'examples/studies/scan-in-blocks.yaml', pictureOf: 'sand-core' },
  ],
};

/** Pictures for other pages, by their names in docs/pictures: plots of one entry, side by side. */
export const LARGE_PICTURES = {
  'sand-core': { entry: 'sand-core', plots: ['sample'], width: 800 },
  'boundary-layer': { entry: 'ellipse', plots: ['shear-flow', 'boundary-layer'], width: 1100 },
};
