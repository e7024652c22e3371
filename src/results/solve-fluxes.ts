// The fluxes of a solve's result, from the flow's balance of mass.
import { unreachable } from '../base/errors.js';
import { infiltrationOf } from '../macro/schemes/parts/outflows.js';
import { total } from '../linalg/vector.js';
import type { ErrorEstimate } from '../macro/accuracy/estimate.js';
import type { MacroSolution } from '../macro/solve.js';
import { imbalanceOf } from '../macro/schemes/continuous/balance.js';
import type { Balance, BedBalance } from '../macro/schemes/scheme.js';
import type { BedFluxes, Flux, SolveResult } from './solve.js';

type FluxOf = (measure: Parameters<ErrorEstimate['of']>[0]) => Flux;

/** `partOf` picks the interface of all beds, or of one. */
function interfaceFluxes(
  own: Balance,
  flux: FluxOf,
  partOf: (balance: Balance) => Balance | BedBalance,
): Pick<BedFluxes, 'interface' | 'infiltration'> {
  if (partOf(own).interface.length === 0) return { interface: null, infiltration: null };
  return {
    interface: flux((balance) => total(partOf(balance).interface)),
    infiltration: flux((balance) => infiltrationOf(partOf(balance))),
  };
}

function inflowFrom({ contacts, contactCounterflows }: BedBalance, other: number): number {
  return Math.max(0, -(contacts.get(other) ?? 0)) + (contactCounterflows.get(other) ?? 0);
}

function bedFluxes({ problem, balance }: Pick<MacroSolution, 'problem' | 'balance'>, flux: FluxOf): BedFluxes[] {
  return problem.beds.map(({ name, number }) => {
    const partOf = ({ beds }: Balance): BedBalance => beds?.[number] ?? unreachable('a balance lacks its beds');
    const own = partOf(balance);
    const touched = [...own.contacts.keys()].sort((a, b) => a - b);
    return {
      name,
      ...interfaceFluxes(balance, flux, partOf),
      boundary: flux((one) => partOf(one).boundary),
      contacts: touched.map((other) => ({
        name: problem.beds[other].name,
        ...flux((one) => partOf(one).contacts.get(other) ?? 0),
        inflow: flux((one) => inflowFrom(partOf(one), other)),
      })),
      sources: own.sources,
      ...(own.stored !== undefined && { stored: flux((one) => partOf(one).stored ?? 0) }),
      massDefect: Math.abs(imbalanceOf(own)),
    };
  });
}

export function fluxesOf(
  solution: Pick<MacroSolution, 'problem' | 'balance'>,
  estimate?: ErrorEstimate,
): SolveResult['fluxes'] {
  const flux: FluxOf = (measure) => ({
    value: measure(solution.balance),
    error: estimate ? estimate.of(measure) : null,
  });
  return {
    boundary: solution.problem.flowCase.boundary.map(({ name }, k) => ({ name, ...flux(({ pieces }) => pieces[k]) })),
    ...interfaceFluxes(solution.balance, flux, (balance) => balance),
    sources: solution.balance.sources,
    ...(solution.balance.exchange !== undefined && { exchange: flux(({ exchange = 0 }) => exchange) }),
    ...(solution.balance.stored !== undefined && { stored: flux(({ stored = 0 }) => stored) }),
    ...(solution.balance.beds && { beds: bedFluxes(solution, flux) }),
  };
}
