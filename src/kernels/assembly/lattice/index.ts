// Lattice Boltzmann on pore nodes. Populations are f64, in one array a direction, and are taken two nodes at a time.
// Direction 0 is at rest, and directions 2k − 1 and 2k are opposite. Every kernel works on a range, for threads.
export { applySources, interpolateWalls, rememberWalls } from './boundary';
export { addEquilibria, compareParts, sumMoments } from './moments';
export { stream, sweep } from './sweep';
export { average, mixChanges, recordChange } from './vector';
