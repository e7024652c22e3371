/** Apart from the writers, so that the command's help can list them without loading those. */
export const TARGET_NAMES = [
  'openfoam',
  'openfoam-org',
  'openfoam-org-10',
  'dumux',
  'grdecl',
  'moose',
  'freefem',
  'python',
  'csv',
  'latex',
] as const;

export type TargetName = (typeof TARGET_NAMES)[number];
