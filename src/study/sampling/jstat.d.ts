declare module 'jstat' {
  interface Family {
    cdf(x: number, first: number, second: number): number;
    inv(probability: number, first: number, second: number): number;
  }
  const jStat: { normal: Family; beta: Family };
  export default jStat;
}
