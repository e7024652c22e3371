export { solveBound as default } from './bracket.js';
