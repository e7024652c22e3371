// The suites of `npm run verify`, in the order of docs/verification.md.
import { annulusChecks } from './annulus.js';
import type { Suite } from './check.js';
import { eclipseDecks } from './decks.js';
import { exportFiles } from './exports.js';
import { forchheimerFromCell } from './forchheimer.js';
import { hardCells } from './hard-cells.js';
import { hybridSchemes } from './hybrid.js';
import { implicitSolids } from './implicit-solids.js';
import { imageWriters } from './image-writers.js';
import { imageFiles } from './images.js';
import { knownCases } from './known-cases.js';
import { bereaLaws, ellipsoidLaws, solidFlows } from './lattice-3d.js';
import { latticeFlows } from './lattice.js';
import { latticeDenseBeds, latticePaperFlows } from './lattice-beds.js';
import { latticeErrors } from './lattice-errors.js';
import { macroFlows, macroOrders } from './macro.js';
import { manualCommands } from './manual.js';
import { meshFiles } from './meshes.js';
import { multigridSolver } from './multigrid.js';
import { multiscaleBases, resonance } from './multiscale.js';
import { brinkman, dualPorosity, inertia } from './physics.js';
import { planeCells } from './plane-cells.js';
import { periodicCells } from './periodic-cells.js';
import { nonNewtonianFluids } from './rheology.js';
import { scanFindings } from './scans.js';
import { schemePapers } from './schemes.js';
import { slurmCluster } from './slurm.js';
import { solverCases, solverPapers } from './solvers.js';
import { tetrahedralMeshes } from './tetrahedra.js';
import { modelProblems, transportPapers } from './transport.js';
import { coupledSensitivity, randomConductivity } from './uncertain-flows.js';
import { chaosIndices, sparseGrids } from './uncertainty.js';
import { scanBlocks, upscaledGrids } from './upscaling.js';
import { arbitraryFlows, denseBeds, doubleLid, pressureDriven } from './validation.js';
import { exampleVerdicts, rankings } from './verdicts.js';
import { voxelCoefficients } from './voxel-coefficients.js';
import { imageErrors, interfaceErrors } from './voxel-errors.js';
import { voxelFlows } from './voxel-flows.js';
import { vtkFiles } from './vtk-files.js';

export const SUITES: Record<string, [checks: Suite, about: string]> = {
  'plane-cells': [planeCells, '2D constants against fundamental solutions, Eggenweiler (2022) and Rybak et al. (2021)'],
  'hard-cells': [
    hardCells,
    '1,000 random cells with tiny grains and near contacts, against shifted copies. `HARD_CELLS=100` takes fewer',
  ],
  'periodic-cells': [
    periodicCells,
    'Diffusion, conduction, dispersion, inertia and porous grains of 2D cells, and their use by OpenFOAM and the transport',
  ],
  'image-files': [imageFiles, 'Every image and STL sample, and files that VTK and NumPy wrote'],
  'image-writers': [imageWriters, 'Files of h5py, SciPy, netCDF4, mrcfile, Pillow, NumPy, gzip, zip and tar'],
  'scan-findings': [scanFindings, 'The findings on clean and on spoilt scans, and the change of K with the threshold'],
  'voxel-flows': [voxelFlows, 'Berea, Zick and Homsy (1982), ducts, and 2D cells as pictures and extruded'],
  'implicit-solids': [implicitSolids, 'The gyroid, Schwarz P, and solids that formulas give'],
  'voxel-coefficients': [
    voxelCoefficients,
    'Conduction, dispersion, inertia and surface of images and 3D shapes, and their errors',
  ],
  'image-errors': [imageErrors, 'How often the stated error of K covers the true one, by family of shapes and method'],
  'voxel-errors': [interfaceErrors, 'The same for the interface constants of pictures, and for 3D cells'],
  'macro-flows': [
    macroFlows,
    'The double lid in closed form, the cases of Eggenweiler (2022), and the error estimates',
  ],
  'known-cases': [
    knownCases,
    'How often the stated error of a case covers the true one, on 200 seeded cases; and SPE10',
  ],
  'macro-orders': [macroOrders, 'Orders of convergence of each law'],
  'mesh-files': [meshFiles, 'Gmsh files'],
  tetrahedra: [tetrahedralMeshes, "3D cases on Gmsh's meshes against closed forms, and their errors"],
  decks: [eclipseDecks, 'Whole Eclipse decks against OPM: random ones, and SPE10'],
  upscaling: [upscaledGrids, 'The effective K of SPE10 and of random grids, and coarse decks as OPM reads them'],
  'scan-blocks': [scanBlocks, 'Scans that are solved in blocks and joined, against the whole'],
  lattice: [latticeFlows, 'Lattice Boltzmann against closed forms and the cell references'],
  'lattice-errors': [latticeErrors, "How often the lattice's stated errors cover the true ones, on 48 seeded beds"],
  'lattice-dense-beds': [
    latticeDenseBeds,
    'The lattice against elements, on the two examples with the narrowest throats',
  ],
  'lattice-paper': [latticePaperFlows, 'The three flows of Rybak et al. (2021), on the lattice'],
  'lattice-3d': [solidFlows, 'Resolved 3D flows and their stated errors'],
  'laws-3d': [ellipsoidLaws, 'The laws over tilted ellipsoids'],
  'laws-berea': [bereaLaws, 'The laws over a crop of Berea'],
  'double-lid': [doubleLid, 'Resolved elements and the higher-order law against FreeFEM'],
  'pressure-driven': [pressureDriven, 'The best α and the errors of Eggenweiler (2022), on six geometries'],
  'arbitrary-flows': [arbitraryFlows, 'The double lid and filtration of Eggenweiler (2022) and Rybak et al. (2021)'],
  'dense-beds': [denseBeds, 'The lid and the infiltration of Rybak et al. (2021)'],
  rankings: [rankings, 'The ranking of the laws on two lids, by elements and by a coarse lattice'],
  verdicts: [exampleVerdicts, 'A verdict, with no options, on every example that has a bed of cells'],
  exports: [exportFiles, 'OpenFOAM, OPM, FreeFEM, Python and LaTeX read the exports'],
  'vtk-files': [vtkFiles, 'VTK reads the fields'],
  multiscale: [multiscaleBases, 'MsFEM against Hong et al. (2024)'],
  resonance: [resonance, 'The errors of MsFEM with and without oversampling'],
  'solver-papers': [solverPapers, 'The solvers against their papers'],
  multigrid: [multigridSolver, 'The multigrid solver as K and the mesh change'],
  'solver-cases': [solverCases, "The solvers against the direct solution, on users' cases"],
  annulus: [() => annulusChecks(), 'The Stokes modes of an annulus, from Liu et al. (2022)'],
  'hybrid-schemes': [hybridSchemes, 'The HDG schemes and `staggered-dg` against their papers'],
  'scheme-papers': [schemePapers, 'The other schemes against their papers'],
  inertia: [inertia, 'Navier–Stokes over a bed, against closed forms and the lattice'],
  forchheimer: [forchheimerFromCell, "Forchheimer's law with β from the cell"],
  brinkman: [brinkman, 'Brinkman beds'],
  'dual-porosity': [dualPorosity, 'Dual porosity'],
  'non-newtonian': [nonNewtonianFluids, 'Bingham cells, and the two-scale flow against the resolved one'],
  transport: [transportPapers, 'Solute transport and its splittings'],
  'model-problems': [modelProblems, 'The scripts in `examples/`'],
  'sparse-grids': [sparseGrids, 'Node counts and moments'],
  chaos: [chaosIndices, 'Sobol indices of the Ishigami function'],
  'random-conductivity': [randomConductivity, 'Flow over a random K'],
  'coupled-sensitivity': [coupledSensitivity, 'Sobol indices of the coupled flow of Kröker et al. (2023)'],
  manual: [manualCommands, 'Every command of a help, an example, or a page that the tests do not run'],
  slurm: [slurmCluster, 'A study on a real Slurm, with a cancelled task'],
};
