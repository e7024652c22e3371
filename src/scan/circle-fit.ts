// The circle on which the outline of a section lies, where pores dent that outline and specks lie beyond it.

export type Point = [u: number, v: number];

export interface Circle {
  centre: Point;
  radius: number;
}

const [TRIALS, REFINEMENTS] = [300, 6];
/** A point beyond a circle counts against it as much as this many points on it count for it. */
const OUTLIER_WEIGHT = 2;

/** How far a point may lie from a circle and still be on it: a voxel, or more on a large core, which is never true. */
export const toleranceOf = (radius: number): number => Math.max(1, 0.01 * radius);

/** Positive outside the circle. */
export function distanceFrom({ centre, radius }: Circle, point: Point): number {
  return Math.sqrt((point[0] - centre[0]) ** 2 + (point[1] - centre[1]) ** 2) - radius;
}

/** The algebraic least-squares circle (Kåsa, 1976). Its radius is not finite if the points lie on a line. */
function leastSquaresCircle(points: Point[]): Circle {
  const mean = [0, 1].map((k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);
  let [uu, uv, vv, ur, vr] = [0, 0, 0, 0, 0];
  for (const point of points) {
    const u = point[0] - mean[0];
    const v = point[1] - mean[1];
    uu += u * u;
    uv += u * v;
    vv += v * v;
    ur += (u * (u * u + v * v)) / 2;
    vr += (v * (u * u + v * v)) / 2;
  }
  const determinant = uu * vv - uv * uv;
  const [du, dv] = [(ur * vv - vr * uv) / determinant, (vr * uu - ur * uv) / determinant];
  return { centre: [mean[0] + du, mean[1] + dv], radius: Math.sqrt(du * du + dv * dv + (uu + vv) / points.length) };
}

function scoreOf(circle: Circle, points: Point[]): number {
  const tolerance = toleranceOf(circle.radius);
  let score = 0;
  for (let k = 0; k < points.length; k++) {
    const distance = distanceFrom(circle, points[k]);
    if (distance > tolerance) score -= OUTLIER_WEIGHT;
    else if (distance >= -tolerance) score += 1 - (distance / tolerance) ** 2 / 2;
  }
  return score;
}

/** Random sample consensus (Fischler and Bolles, 1981), and then least squares on the points that agree. */
export function fitCircle(points: Point[], largestRadius: number): Circle | undefined {
  let best: { circle?: Circle; score: number } = { score: 0 };
  for (let trial = 1; trial <= TRIALS && points.length >= 8 && best.score < 0.8 * points.length; trial++) {
    // Multiples of irrational numbers choose the points, so that every run finds the same circle.
    const chosen = [2, 3, 5].map((prime) => points[Math.floor(((trial * Math.sqrt(prime)) % 1) * points.length)]);
    const circle = leastSquaresCircle(chosen);
    const score = circle.radius <= largestRadius ? scoreOf(circle, points) : 0;
    if (score > best.score) best = { circle, score };
  }
  let { circle } = best;
  for (let round = 0; round < REFINEMENTS && circle; round++) {
    const last = circle;
    // Dents lie only inside the circle, so less is allowed on that side.
    const agrees = (point: Point): boolean => {
      const distance = distanceFrom(last, point) / toleranceOf(last.radius);
      return distance >= -0.5 && distance <= 1.5;
    };
    const refined = leastSquaresCircle(points.filter(agrees));
    circle = refined.radius <= largestRadius ? refined : undefined;
  }
  return circle;
}
