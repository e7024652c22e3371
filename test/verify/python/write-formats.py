"""Saves one volume with each format's own writer, and prints as JSON what its own reader finds in each file."""
import json
import os
import subprocess
import sys

import h5py
import mrcfile
import netCDF4
import numpy
import scipy.io
from PIL import Image

os.chdir(sys.argv[1])
random = numpy.random.default_rng(1)
volume = random.integers(0, 120, (5, 9, 7)).astype("u1")
reals = random.normal(size=volume.shape)
files = []


def expect(writer, name, values, options={}, edges=None, allowed=0):
    """`values` are indexed [z, y, x], and `edges` are metres along x, y and z."""
    values = numpy.ma.filled(numpy.ma.asarray(values).astype(float), numpy.nan)
    listed = [None if numpy.isnan(value) else value for value in values.ravel()]
    files.append(dict(writer=writer, name=name, shape=values.shape[::-1], values=listed, options=options, edges=edges, allowed=allowed))


def hdf5(name, values, libver=None, **settings):
    with h5py.File(name, "w", libver=libver) as file:
        file.create_dataset("entry/data", data=values, **settings)
        file["angles"] = numpy.arange(4.0)
        file["title"] = "rock"
    expect("h5py", name, values.squeeze())


for number, dtype in enumerate(["u1", "i1", "<u2", ">i2", ">u4", "<i8"]):
    hdf5(f"whole{number}.h5", (volume - 60.0 * ("i" in dtype)).astype(dtype))
hdf5("single.h5", reals.astype(">f4"), chunks=(2, 4, 3), compression="gzip", shuffle=True, fletcher32=True)
hdf5("double.h5", reals, "latest", chunks=True, compression="gzip")
hdf5("boolean.h5", volume > 50)
hdf5("offset.h5", volume.astype("i4"), scaleoffset=0)
hdf5("batch.h5", volume[None, :, :, :, None])
hdf5("picture.h5", volume[0])

# The layout of MATLAB 7.3: a user's block, and the sizes reversed.
with h5py.File("v73.mat", "w", userblock_size=512) as file:
    file.create_dataset("im", data=volume.T, compression="gzip").attrs["MATLAB_class"] = numpy.bytes_("uint8")
    file["#refs#/a"] = volume
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
expect("h5py", "v73.mat", volume)

for label, values in dict(bytes=volume, logical=volume > 50, double=reals, short=volume.astype("i2") - 60, picture=volume[0], tiny=volume[0, :2, :2]).items():
    for packed in [False, True]:
        name = f"{label}-{'v7' if packed else 'v6'}.mat"
        scipy.io.savemat(name, dict(note="rock", info=dict(a=1), size=2.5, im=values), do_compression=packed)
        expect("scipy.io", name, scipy.io.loadmat(name)["im"])


def netcdf(name, order, dtype, values, fill=None, **attributes):
    with netCDF4.Dataset(name, "w") as file:
        file.createDimension("time", None)
        for axis, size, step in zip("zyx", volume.shape, [4, 3, 2]):
            file.createDimension(axis, size)
            coordinates = file.createVariable(axis, "f4", axis)
            coordinates[:] = 10 + step * numpy.arange(size)
            coordinates.units = "um"
        variable = file.createVariable("rock", dtype, ("time", *order), zlib=True, fill_value=fill)
        variable.setncatts(attributes)
        variable[0] = values.transpose(["zyx".index(axis) for axis in order])
    with netCDF4.Dataset(name) as file:
        expect("netCDF4", name, file["rock"][0].transpose([order.index(axis) for axis in "zyx"]), edges=[2e-6, 3e-6, 4e-6])


netcdf("plain.nc", "zyx", "u1", volume)
netcdf("xyz.nc", "xyz", "f4", reals)
netcdf("yxz.nc", "yxz", "i2", volume, valid_range=numpy.int16([5, 100]))
netcdf("packed.nc", "zyx", "i2", numpy.ma.masked_less(reals, -1), -9999, scale_factor=0.001, add_offset=0.5)
netcdf("unsigned.nc", "zyx", "i1", volume + 100, _Unsigned="true")
with netCDF4.Dataset("bare.nc", "w") as file:
    names = [file.createDimension(f"tomo_{axis}dim", size).name for axis, size in zip("zyx", volume.shape)]
    file.createVariable("tomo", "u2", names)[:] = volume
expect("netCDF4", "bare.nc", volume)

for number, values in enumerate([volume, volume.astype("i1") - 60, volume.astype(">i2"), reals.astype("f4"), volume[0]]):
    name = f"mode{number}.mrc"
    with mrcfile.new(name) as file:
        file.set_data(values)
        file.set_extended_header(numpy.zeros(12, "V1"))
        file.voxel_size = (2e4, 3e4, 4e4)
    expect("mrcfile", name, values, edges=[2e-6, 3e-6, 4e-6])
with mrcfile.new("packed.mrc.gz", compression="gzip") as file:
    file.set_data(volume)
expect("mrcfile", "packed.mrc.gz", volume)

# The standard of JPEG leaves the rounding of the inverse cosine transform open, by one level.
picture = Image.fromarray(random.integers(0, 256, (37, 53)).astype("u1"))
for name, image, settings in [("grey.jpg", picture, {}), ("progressive.jpg", picture, dict(progressive=True)), ("colour.jpg", picture.convert("RGB"), {})]:
    image.save(name, quality=85, **settings)
    expect("Pillow", name, numpy.asarray(Image.open(name).convert("L")), allowed=1)

numpy.savetxt("column.txt", reals.ravel())
expect("NumPy", "column.txt", reals, dict(shape=[7, 9, 5]))
numpy.savetxt("rows.csv", volume[0], "%d", ",", header="labels")
expect("NumPy", "rows.csv", volume[0])
numpy.save("batch.npy", numpy.asfortranarray(volume[None, :, None]))
expect("NumPy", "batch.npy", volume)

folder = "slices-" + "of-a-long-name-" * 8
os.mkdir(folder)
for z, values in enumerate(volume):
    Image.fromarray(values).save(f"{folder}/slice{z + 8}.tif")
volume.tofile("rock_7x9x5.raw")
for name, command in {
    "rock_7x9x5.raw.gz": "gzip -k rock_7x9x5.raw",
    "rock_7x9x5.raw.bz2": "bzip2 -k rock_7x9x5.raw",
    "rock_7x9x5.raw.xz": "xz -k rock_7x9x5.raw",
    "rock_7x9x5.raw.zst": "zstd -q rock_7x9x5.raw",
    "parts_7x9x5.raw.gz": "(head -c 99 rock_7x9x5.raw | gzip; tail -c +100 rock_7x9x5.raw | gzip) > parts_7x9x5.raw.gz",
    "slices.zip": f"zip -qr slices.zip {folder}",
    "wide.zip": f"zip -qr -fz wide.zip {folder}",
    "piped.zip": f"zip -qr - {folder} | cat > piped.zip",
    "gnu.tar": f"tar --format=gnu -cf gnu.tar {folder}",
    "pax.tar.gz": f"tar --format=pax -czf pax.tar.gz {folder}",
    "here.tar.xz": f"tar -C {folder} -cJf here.tar.xz .",
}.items():
    subprocess.run(command, shell=True, check=True)
    expect("gzip, zip, tar and the like", name, volume)

print(json.dumps(files))
