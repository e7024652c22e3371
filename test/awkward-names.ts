/** Text that would act as markup, a formula, or a new line of code. */
export const AWKWARD_NAMES = [
  '</script><b>',
  '=1+1',
  'two\nlines\rPERMX\u2028x = 1 */ "; \\',
  '$a_b^c$ & {100%} \\input ~#',
];
