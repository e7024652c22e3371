# Put your scan in place of rock.tif, and choose the largest size that one machine can solve. Then:
#   interstice study scan-in-blocks.yaml --out scan      (on a cluster, add --on slurm)
#   interstice upscale scan/blocks.grdecl
description: The permeability of a scan that is too large for one solve, from its blocks
run: cell
input: rock.tif
options: { pore: dark, voxel: 5.3um }
subvolumes: { sizes: [500], cover: true }
outputs: [porosity, permeability.mD.0.0, permeability.mD.1.1, permeability.mD.2.2]
