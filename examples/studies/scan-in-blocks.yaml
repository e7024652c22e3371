# Copy this file beside your scan, name the scan as the input, and choose the largest size that one machine can solve.
# Run it by "interstice study" with "--out scan", and on a cluster with "--on slurm". Then give scan/blocks.grdecl to
# "interstice upscale". The joined K is an approximation: see docs/upscaling.md.
description: The permeability of a scan that is too large for one solve, from its blocks
run: cell
input: rock.tif
options: { pore: dark, voxel: 5.3um }
subvolumes: { sizes: [500], cover: true }
outputs: [porosity, permeability.mD.0.0, permeability.mD.1.1, permeability.mD.2.2]
