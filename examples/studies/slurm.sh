#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
#SBATCH --job-name=gr-coop
#SBATCH --ntasks=64
#SBATCH --time=04:00:00
#SBATCH --requeue
#
# Use: sbatch slurm.sh STUDY.yml
# At the time limit the result is saved. Submit the same line again to continue.
set -eu
study=${1:?name a study file}
name=${study%.*}

# The same counts on every node, whatever its processor. Leave it out if all are alike.
export COOP_SIMD="${COOP_SIMD:-avx2}"

# Where Slurm is built with PMIx, `srun --mpi=pmix` can take the place of mpirun.
exec mpirun -n "$SLURM_NTASKS" gr_coop study "$study" --mpi --resume \
    --out "$name.json" --plot "$name.pdf"
