"""read-vtk.py FILE X Y Z: prints, as JSON, each field's integral and its value at the point, as VTK finds them."""
import json
import math
import sys

import vtk

reader = vtk.vtkXMLGenericDataObjectReader()
reader.SetFileName(sys.argv[1])
reader.Update()

point = vtk.vtkPolyData()
point.SetPoints(vtk.vtkPoints())
point.GetPoints().InsertNextPoint([float(coordinate) for coordinate in sys.argv[2:]])
probe = vtk.vtkProbeFilter()
probe.SetInputData(point)
probe.SetSourceData(reader.GetOutput())
integrator = vtk.vtkIntegrateAttributes()
integrator.SetInputData(reader.GetOutput())


def values(algorithm):
    algorithm.Update()
    output = algorithm.GetOutput()
    groups = [output.GetPointData(), output.GetCellData()]
    arrays = [group.GetArray(i) for group in groups for i in range(group.GetNumberOfArrays())]
    return {array.GetName(): [None if math.isnan(x) else x for x in array.GetTuple(0)] for array in arrays}


print(json.dumps({"at": values(probe), "integral": values(integrator)}))
