"""Saves one volume in the given folder, in each way that VTK and NumPy can."""
import os
import sys

import numpy
import vtk
from vtk.util.numpy_support import numpy_to_vtk

os.chdir(sys.argv[1])
values = (numpy.arange(315) % 251).astype(numpy.uint8).reshape(5, 9, 7)
image = vtk.vtkImageData()
image.SetDimensions(7, 9, 5)
image.GetPointData().SetScalars(numpy_to_vtk(values.ravel(), deep=True))
image.GetPointData().GetScalars().SetName("phase")


def save(writer, name, *settings):
    writer.SetInputData(image)
    if name.startswith("slices"):
        os.mkdir(name)
        writer.SetFileDimensionality(2)
        writer.SetFilePrefix(name)
        writer.SetFilePattern("%s/slice%d." + name.split("-")[1])
    else:
        writer.SetFileName(name)
    for setting in settings:
        getattr(writer, setting)()
    writer.Write()


for mode in ["Ascii", "Binary", "Appended"]:
    for packing in ["None", "ZLib", "LZ4", "LZMA"]:
        save(vtk.vtkXMLImageDataWriter(), f"{mode}-{packing}.vti", f"SetDataModeTo{mode}", f"SetCompressorTypeTo{packing}")
save(vtk.vtkXMLImageDataWriter(), "unencoded.vti", "EncodeAppendedDataOff", "SetHeaderTypeToUInt64", "SetByteOrderToBigEndian")
save(vtk.vtkStructuredPointsWriter(), "binary.vtk", "SetFileTypeToBinary")
save(vtk.vtkMetaImageWriter(), "detached.mhd")
save(vtk.vtkMetaImageWriter(), "whole.mha")
save(vtk.vtkPNGWriter(), "slices-png")
save(vtk.vtkBMPWriter(), "slices-bmp")
save(vtk.vtkPNMWriter(), "slices-pgm")
save(vtk.vtkStructuredPointsWriter(), "text.vtk")
numpy.save("plain.npy", values)
numpy.save("fortran.npy", numpy.asfortranarray(values.astype(">f8")))
numpy.savez_compressed("packed.npz", values)
