# For your own scan, choose the largest size that one machine can solve, and on a cluster add "--on slurm".
# "interstice upscale" then joins the blocks.grdecl that "--out" holds. The joined K is an approximation.
description: The permeability of a scan that is too large for one solve, from its blocks
run: cell
input: ../sand-core.tif
options: { pore: dark, denoise: true, crop: '20:92,20:92,0:72' }
subvolumes: { sizes: [36], cover: true }
outputs: [porosity, permeability.mD.0.0, permeability.mD.1.1, permeability.mD.2.2]
