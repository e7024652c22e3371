export { InputError, ComputationError } from './base/errors.js';
