export interface PointData {
  name: string;
  components: number;
  values: Float64Array;
}

/** Fields at the points of a mesh of straight triangles, as plots and other programs take them. */
export interface SampledFields {
  /** x, y and z of each point. */
  points: Float64Array;
  triangles: Int32Array;
  /** The cells of a 3D mesh, with ten points each: the corners, then the midpoints of the edges. Undefined in 2D. */
  tetrahedra?: Int32Array;
  data: PointData[];
}
