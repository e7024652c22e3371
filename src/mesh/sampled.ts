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
  /** In 3D, in their place: ten points for each tetrahedron, its corners and then the middles of its edges. */
  tetrahedra?: Int32Array;
  data: PointData[];
}
